/* What the estimator answers. */
#include "core/dsp/random.h"
#include "core/supersaw/chord.h"
#include "core/supersaw/stack.h"
#include "supersaw_fixture.h"
#include "support/testing.h"

#include <string.h>

#define RUN_STAGE(stage, ...)                                                                      \
    for (supersaw_task task = {0}; !stage(__VA_ARGS__, &task); task.piece++) {                     \
    }

static const double CENT = 0.01;

static supersaw_result estimate_given(const supersaw_recipe *recipe, supersaw_method method) {
    neiro_estimator_settings settings = supersaw_fixture_defaults();
    settings.notes = recipe->notes;
    settings.method = method;
    return supersaw_fixture_estimate(supersaw_fixture_sound(recipe), &settings);
}

static supersaw_result estimate_unaided(supersaw_sound sound) {
    const neiro_estimator_settings settings = supersaw_fixture_defaults();
    return supersaw_fixture_estimate(sound, &settings);
}

/* Every oscillator within a cent, and every gain within 2 dB. */
static void assert_matches(supersaw_result result, const supersaw_recipe *recipe) {
    assert_int_equal(result.notes.count, recipe->notes.count);
    assert_int_equal(result.stack.voices, recipe->offsets.count);
    for (int voice = 0; voice < result.stack.voices; voice++) {
        const double gain = recipe->gains.count > 0 ? recipe->gains.values[voice] : 1.0;
        assert_near(measure_db(result.gains[voice] / gain), 0, 2);
        for (int note = 0; note < result.notes.count; note++) {
            assert_near(result.notes.pitches[note] + result.stack.offsets[voice],
                        recipe->notes.values[note] + recipe->offsets.values[voice], CENT);
        }
    }
}

static void add_noise(supersaw_sound sound, double level) {
    neiro_random random = {5};
    for (int index = 0; index < sound.length; index++) {
        sound.samples[index] += (float)(level * neiro_random_normal(&random));
    }
}

TEST(both_methods_find_the_papers_seven_voices_at_a_quarter_semitone) {
    const supersaw_recipe recipe = {{1, {69}}, supersaw_fixture_even(7, 0.25), .seconds = 0.5};
    const supersaw_result paper = estimate_given(&recipe, SUPERSAW_METHOD_PAPER);
    const supersaw_result fit = estimate_given(&recipe, SUPERSAW_METHOD_FIT);
    assert_matches(paper, &recipe);
    assert_matches(fit, &recipe);
    assert_near(paper.detune, 0.25, 2.6e-4);
    assert_near(fit.detune, 0.25, 1e-5);
    assert_at_least(fit.confidence, 0.9);
}

TEST(the_papers_method_takes_a_chord) {
    const supersaw_recipe recipe = {
        {4, {60, 64, 67, 71}}, supersaw_fixture_even(6, 0.3), .seconds = 0.5};
    const supersaw_result result = estimate_given(&recipe, SUPERSAW_METHOD_PAPER);
    assert_int_equal(result.stack.voices, 6);
    assert_near(result.detune, 0.3, 2.6e-4);
}

TEST(the_fit_counts_the_grids_narrowest_and_most_crowded_corners) {
    for (int trial = 0; trial < 12; trial++) {
        const double root = trial % 2 ? 81 : 57;
        const double detune = trial % 4 < 2 ? 0.05 : 0.5;
        const int voices = 16 - trial / 4;
        const supersaw_recipe recipe = {{4, {root, root + 3, root + 7, root + 10}},
                                        supersaw_fixture_even(voices, detune),
                                        .seconds = 0.3,
                                        .seed = trial};
        const supersaw_result result = estimate_given(&recipe, SUPERSAW_METHOD_FIT);
        assert_int_equal(result.stack.voices, voices);
        assert_near(result.detune, detune, 2.6e-4);
    }
}

/* At these phases the true count ranks under several sparse ones until the least squares have been
 * done, or the first guess at the detune is far from their peak. */
TEST(the_densest_chords_are_counted_and_measured_at_awkward_phases) {
    static const struct {
        neiro_list notes;
        int voices, seed;
    } cases[] = {{{4, {57, 60, 64, 67}}, 15, 75},   {{4, {57, 60, 64, 67}}, 15, 921},
                 {{4, {57, 61, 64, 68}}, 16, 1774}, {{4, {57, 61, 64, 68}}, 16, 1783},
                 {{4, {57, 61, 64, 68}}, 14, 1564}, {{4, {57, 61, 64, 68}}, 16, 5446}};
    for (int index = 0; index < NEIRO_COUNT(cases); index++) {
        const supersaw_recipe recipe = {cases[index].notes,
                                        supersaw_fixture_even(cases[index].voices, 0.05),
                                        .seconds = 0.3, .seed = cases[index].seed};
        const supersaw_result result = estimate_given(&recipe, SUPERSAW_METHOD_FIT);
        assert_int_equal(result.stack.voices, cases[index].voices);
        assert_near(result.detune, 0.05, 2.6e-4); /* the paper's worst error */
    }
}

TEST(a_crowded_steady_chord_is_not_answered_from_a_blurrier_part) {
    for (int seed = 0; seed < 8; seed++) {
        const supersaw_recipe recipe = {
            {4, {57, 60, 64, 67}}, supersaw_fixture_even(16, 0.05), .seconds = 0.5, .seed = seed};
        assert_int_equal(estimate_given(&recipe, SUPERSAW_METHOD_FIT).stack.voices, 16);
    }
}

TEST(a_stack_too_dense_for_its_length_is_not_confidently_miscounted) {
    for (int seed = 0; seed < 8; seed++) {
        const supersaw_recipe recipe = {
            {3, {57, 61, 64}}, supersaw_fixture_even(16, 0.05), .seconds = 0.25, .seed = seed};
        const supersaw_result result = estimate_given(&recipe, SUPERSAW_METHOD_FIT);
        assert_true(result.stack.voices == 16 || result.confidence < 0.5);
    }
}

TEST(a_sub_bass_two_octaves_down_does_not_take_the_chords_voices) {
    const supersaw_recipe recipe = {
        {4, {64, 67, 71, 74}}, supersaw_fixture_even(4, 0.466), .seconds = 1};
    const supersaw_sound sound = supersaw_fixture_sound(&recipe);
    const double angle = NEIRO_TWO_PI * neiro_midi_to_hz(40.3) / SUPERSAW_FIXTURE_RATE;
    for (int index = 0; index < sound.length; index++) {
        sound.samples[index] += (float)(0.3 * sin(angle * index));
    }
    assert_matches(estimate_unaided(sound), &recipe);
}

TEST(a_wide_stack_does_not_pass_for_a_confident_cluster) {
    const supersaw_recipe recipe = {{1, {57}}, supersaw_fixture_even(7, 0.7), .seconds = 0.5};
    const supersaw_sound sound = supersaw_fixture_sound(&recipe);
    assert_at_most(estimate_unaided(sound).confidence, 0.3);
    neiro_estimator_settings settings = supersaw_fixture_defaults();
    settings.max_detune = 2;
    assert_matches(supersaw_fixture_estimate(sound, &settings), &recipe);
}

TEST(a_semitone_is_trusted_only_if_the_stacks_have_a_break_between_them) {
    const supersaw_recipe wide = {{2, {55, 62}}, supersaw_fixture_even(7, 1), .seconds = 0.5};
    assert_at_most(estimate_unaided(supersaw_fixture_sound(&wide)).confidence, 0.3);
    const supersaw_recipe pair = {{2, {60, 61}}, supersaw_fixture_even(5, 0.3), .seconds = 0.5};
    const supersaw_result result = estimate_unaided(supersaw_fixture_sound(&pair));
    assert_matches(result, &pair);
    assert_true(result.confidence > 0.9);
}

TEST(notes_are_found_between_the_keys_in_clusters_and_on_each_others_harmonics) {
    static const neiro_list chords[] = {{1, {36.3}},
                                        {1, {95.6}},
                                        {4, {45.2, 52.2, 61.2, 88.2}},
                                        {3, {59.7, 60.7, 62.7}},
                                        {3, {48.4, 60.4, 72.4}},
                                        {2, {46.4, 65.4}}};
    for (int chord = 0; chord < NEIRO_COUNT(chords); chord++) {
        const supersaw_recipe recipe = {chords[chord], supersaw_fixture_even(3 + chord, 0.3),
                                        .seconds = 1};
        assert_matches(estimate_unaided(supersaw_fixture_sound(&recipe)), &recipe);
    }
}

TEST(notes_that_slipped_opposite_ways_are_lined_up) {
    const supersaw_recipe recipe = {{2, {60, 67}}, supersaw_fixture_even(5, 0.2), .seconds = 0.5};
    const supersaw_sound sound = supersaw_fixture_sound(&recipe);
    neiro_pool pool = {0};
    static supersaw_spectrum spectrum;
    supersaw_contrast contrast;
    supersaw_extent extent;
    supersaw_chord chord;
    supersaw_spectrum_init(&spectrum, &pool, sound.length);
    supersaw_contrast_init(&contrast, &pool, supersaw_spectrum_cells(sound.length));
    for (int index = 0; index < sound.length; index++) {
        sound.samples[index] *= (float)(0.5 - 0.5 * cos(NEIRO_TWO_PI * index / sound.length));
    }
    supersaw_spectrum_begin(&spectrum, sound.samples, sound.length, SUPERSAW_FIXTURE_RATE);
    supersaw_notes notes = {2, {59.95, 67.05}};
    const supersaw_stack widened = supersaw_stack_even(6, 0, 0.25);
    RUN_STAGE(supersaw_spectrum_transform, &spectrum);
    RUN_STAGE(supersaw_spectrum_merge, &spectrum);
    RUN_STAGE(supersaw_contrast_survey, &contrast, &spectrum);
    RUN_STAGE(supersaw_contrast_measure, &contrast);
    RUN_STAGE(supersaw_extent_measure, &extent, &contrast, &notes, &widened);
    for (int voice = 0; voice < widened.voices; voice++) {
        supersaw_contrast_claim(&contrast, notes.pitches[0] + widened.offsets[voice], 1);
        supersaw_contrast_claim(&contrast, notes.pitches[1] + widened.offsets[voice], 1);
    }
    RUN_STAGE(supersaw_chord_prune, &chord, &contrast, &extent, &widened, &notes);
    assert_near(notes.pitches[1] - notes.pitches[0], 7, CENT);
    neiro_pool_free(&pool);
}

TEST(plain_saws_a_semitone_apart_are_notes_and_not_voices) {
    const supersaw_recipe recipe = {
        {3, {53.7, 69.7, 70.7}}, supersaw_fixture_even(1, 0), .seconds = 1};
    const supersaw_result result = estimate_unaided(supersaw_fixture_sound(&recipe));
    assert_matches(result, &recipe);
    assert_true(result.detune == 0);
}

TEST(a_plain_saw_is_one_voice_by_either_method) {
    const supersaw_recipe recipe = {{1, {57}}, supersaw_fixture_even(1, 0), .seconds = 0.5};
    assert_matches(estimate_given(&recipe, SUPERSAW_METHOD_FIT), &recipe);
    assert_matches(estimate_given(&recipe, SUPERSAW_METHOD_PAPER), &recipe);
}

TEST(an_uneven_stack_off_its_note_keeps_a_voice_15_db_down) {
    const supersaw_recipe recipe = {{3, {52, 55, 59}},
                                    {5, {-0.21, -0.16, 0.02, 0.29, 0.47}},
                                    {5, {0.7, 1, 0.8, 0.14, 0.9}},
                                    .seconds = 1};
    const supersaw_result result = estimate_given(&recipe, SUPERSAW_METHOD_FIT);
    assert_matches(result, &recipe);
    assert_near(result.detune, 0.34, CENT);
    assert_near(result.notes.pitches[0], 52, 0);
    assert_matches(estimate_unaided(supersaw_fixture_sound(&recipe)), &recipe);
}

TEST(a_quiet_voice_is_kept_among_thirty_six_low_saws) {
    for (int seed = 0; seed < 6; seed++) {
        const supersaw_recipe recipe = {
            {4, {46.1, 49.1, 53.1, 56.1}},
            {9, {-0.172, -0.075, -0.039, 0, 0.075, 0.11, 0.19, 0.264, 0.347}},
            {9, {0.16, 0.76, 1, 0.95, 0.98, 0.94, 0.8, 0.9, 0.93}},
            .seconds = 1,
            .seed = seed};
        assert_matches(estimate_given(&recipe, SUPERSAW_METHOD_FIT), &recipe);
    }
}

TEST(the_aliases_of_naive_saws_are_neither_voices_nor_notes) {
    const supersaw_recipe recipes[] = {
        {{1, {60.4}}, supersaw_fixture_even(1, 0), .seconds = 1},
        {{1, {76.1}}, supersaw_fixture_even(7, 0.2), .seconds = 1},
        {{2, {63, 91}}, supersaw_fixture_even(3, 0.3), .seconds = 1}};
    for (int index = 0; index < NEIRO_COUNT(recipes); index++) {
        supersaw_recipe recipe = recipes[index];
        recipe.aliased = true;
        const supersaw_result result = estimate_unaided(supersaw_fixture_sound(&recipe));
        assert_matches(result, &recipe);
        assert_true(result.confidence > 0.5);
    }
}

TEST(the_jp8000s_spacing_is_recovered) {
    /* Adam Szabo's measurements at full detune, as frequency ratios less 1. */
    static const double spread[] = {-0.11002313, -0.06288439, -0.01952356, 0,
                                    0.01991221,  0.06216538,  0.10745242};
    supersaw_recipe recipe = {
        {1, {62}}, {.count = 7}, {7, {0.6, 0.6, 0.6, 1, 0.6, 0.6, 0.6}}, .seconds = 0.5};
    for (int voice = 0; voice < 7; voice++) {
        recipe.offsets.values[voice] = 12 * log2(1 + 0.2 * spread[voice]);
    }
    assert_matches(estimate_unaided(supersaw_fixture_sound(&recipe)), &recipe);
}

TEST(a_dull_decaying_noisy_chord_is_counted) {
    const supersaw_recipe recipe = {
        {3, {50.3, 57.3, 65.3}}, supersaw_fixture_even(8, 0.2), .seconds = 1};
    const supersaw_sound sound = supersaw_fixture_sound(&recipe);
    double poles[4] = {0};
    for (int index = 0; index < sound.length; index++) {
        double value = sound.samples[index];
        for (int pole = 0; pole < NEIRO_COUNT(poles); pole++) {
            value = poles[pole] += 0.35 * (value - poles[pole]);
        }
        sound.samples[index] = (float)(value * exp(-3.0 * index / sound.length));
    }
    add_noise(sound, 0.0316 * measure_rms(sound.samples, sound.length));
    const supersaw_result result = estimate_unaided(sound);
    assert_matches(result, &recipe);
    assert_at_least(result.confidence, 0.5);
}

TEST(silence_a_constant_and_noise_give_nothing) {
    for (int kind = 0; kind < 3; kind++) {
        const supersaw_sound sound = supersaw_fixture_sound(&(supersaw_recipe){.seconds = 0.5});
        for (int index = 0; kind == 1 && index < sound.length; index++) {
            sound.samples[index] = 0.3F;
        }
        add_noise(sound, kind == 2 ? 0.1 : 0);
        neiro_estimator_settings settings = supersaw_fixture_defaults();
        assert_int_equal(supersaw_fixture_estimate(sound, &settings).stack.voices, 0);
        settings.notes = (neiro_list){1, {57}};
        settings.method = SUPERSAW_METHOD_PAPER;
        assert_int_equal(supersaw_fixture_estimate(sound, &settings).stack.voices, 0);
    }
}

TEST(a_stiff_string_is_not_a_confident_supersaw) {
    const supersaw_sound sound = supersaw_fixture_sound(&(supersaw_recipe){.seconds = 1});
    for (int partial = 1; partial <= 24; partial++) {
        const double cycles =
            partial * 220 * sqrt(1 + 4e-4 * partial * partial) / SUPERSAW_FIXTURE_RATE;
        for (int index = 0; index < sound.length; index++) {
            sound.samples[index] += (float)(0.2 / partial * sin(NEIRO_TWO_PI * cycles * index));
        }
    }
    assert_at_most(estimate_unaided(sound).confidence, 0.3);
}

TEST(a_stack_beyond_the_limits_scores_low_until_they_are_raised) {
    const supersaw_recipe recipe = {{1, {69}}, supersaw_fixture_even(20, 0.9), .seconds = 0.5};
    const supersaw_sound sound = supersaw_fixture_sound(&recipe);
    neiro_estimator_settings settings = supersaw_fixture_defaults();
    settings.notes = recipe.notes;
    const supersaw_result cramped = supersaw_fixture_estimate(sound, &settings);
    assert_at_most(cramped.stack.voices, 16);
    assert_at_most(cramped.confidence, 0.3);
    settings.max_voices = 32;
    settings.max_detune = 1;
    assert_matches(supersaw_fixture_estimate(sound, &settings), &recipe);
}

TEST(the_answer_does_not_depend_on_rate_or_level) {
    static const double rates[] = {22050, 48000, 192000};
    static const float levels[] = {1e-4F, 1, 3e4F};
    for (int trial = 0; trial < NEIRO_COUNT(rates); trial++) {
        const supersaw_recipe recipe = {
            {2, {64, 68}}, supersaw_fixture_even(5, 0.2), .seconds = 0.5, .rate = rates[trial]};
        const supersaw_sound sound = supersaw_fixture_sound(&recipe);
        for (int index = 0; index < sound.length; index++) {
            sound.samples[index] *= levels[trial];
        }
        neiro_estimator_settings settings = supersaw_fixture_defaults();
        settings.array_rate = rates[trial];
        assert_matches(supersaw_fixture_estimate(sound, &settings), &recipe);
    }
}

TEST(a_late_start_in_a_long_array_is_found) {
    const supersaw_recipe recipe = {{1, {60}}, supersaw_fixture_even(5, 0.2), .seconds = 0.6};
    supersaw_sound sound = supersaw_fixture_sound(&recipe);
    memcpy(sound.samples + 3 * SUPERSAW_FIXTURE_RATE, sound.samples, sound.length * sizeof(float));
    memset(sound.samples, 0, sound.length * sizeof(float));
    sound.length = SUPERSAW_FIXTURE_ROOM;
    assert_matches(estimate_unaided(sound), &recipe);
}

/* For the sanitizers, above all: odd sounds at the ends of every range give answers in range. */
TEST(extreme_questions_get_sane_answers) {
    static const double rates[] = {1000, 8000, 44100, 768000};
    neiro_random random = {11};
    for (int trial = 0; trial < 60; trial++) {
        neiro_estimator_settings settings = supersaw_fixture_defaults();
        settings.array_rate = rates[trial % 4];
        settings.method = (supersaw_method)(trial % 5 != 0);
        settings.max_voices = trial % 3 ? 32 : 2;
        settings.max_detune = trial % 7 < 3 ? 3 : neiro_random_between(&random, 0.01, 0.6);
        const double highest = fmin(120, neiro_hz_to_midi(settings.array_rate / 2) - 3.1);
        supersaw_recipe recipe = {.rate = settings.array_rate, .seed = trial};
        recipe.seconds = fmax(0.05, 1024 / recipe.rate) * neiro_random_between(&random, 1, 2);
        recipe.offsets = supersaw_fixture_even(1 + trial % 4, neiro_random_uniform(&random));
        recipe.notes = (neiro_list){2, {highest, highest - neiro_random_between(&random, 0, 30)}};
        settings.notes = recipe.notes;
        settings.notes.count = trial % 9;
        for (int note = 2; note < settings.notes.count; note++) {
            settings.notes.values[note] =
                note == 2 ? 12 : neiro_random_between(&random, 12, highest);
        }
        const supersaw_result result =
            supersaw_fixture_estimate(supersaw_fixture_sound(&recipe), &settings);
        assert_between(result.stack.voices, 0, settings.max_voices);
        assert_between(result.confidence, 0, 1);
        assert_between(result.detune, 0, 12);
        for (int voice = 0; voice < result.stack.voices; voice++) {
            assert_between(result.stack.offsets[voice], -24, 24);
            assert_between(result.gains[voice], 0, 1);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_methods_find_the_papers_seven_voices_at_a_quarter_semitone),
        cmocka_unit_test(the_papers_method_takes_a_chord),
        cmocka_unit_test(the_fit_counts_the_grids_narrowest_and_most_crowded_corners),
        cmocka_unit_test(the_densest_chords_are_counted_and_measured_at_awkward_phases),
        cmocka_unit_test(a_semitone_is_trusted_only_if_the_stacks_have_a_break_between_them),
        cmocka_unit_test(a_crowded_steady_chord_is_not_answered_from_a_blurrier_part),
        cmocka_unit_test(a_stack_too_dense_for_its_length_is_not_confidently_miscounted),
        cmocka_unit_test(a_sub_bass_two_octaves_down_does_not_take_the_chords_voices),
        cmocka_unit_test(a_wide_stack_does_not_pass_for_a_confident_cluster),
        cmocka_unit_test(notes_that_slipped_opposite_ways_are_lined_up),
        cmocka_unit_test(notes_are_found_between_the_keys_in_clusters_and_on_each_others_harmonics),
        cmocka_unit_test(plain_saws_a_semitone_apart_are_notes_and_not_voices),
        cmocka_unit_test(a_plain_saw_is_one_voice_by_either_method),
        cmocka_unit_test(an_uneven_stack_off_its_note_keeps_a_voice_15_db_down),
        cmocka_unit_test(a_quiet_voice_is_kept_among_thirty_six_low_saws),
        cmocka_unit_test(the_aliases_of_naive_saws_are_neither_voices_nor_notes),
        cmocka_unit_test(the_jp8000s_spacing_is_recovered),
        cmocka_unit_test(a_dull_decaying_noisy_chord_is_counted),
        cmocka_unit_test(silence_a_constant_and_noise_give_nothing),
        cmocka_unit_test(a_stiff_string_is_not_a_confident_supersaw),
        cmocka_unit_test(a_stack_beyond_the_limits_scores_low_until_they_are_raised),
        cmocka_unit_test(the_answer_does_not_depend_on_rate_or_level),
        cmocka_unit_test(a_late_start_in_a_long_array_is_found),
        cmocka_unit_test(extreme_questions_get_sane_answers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
