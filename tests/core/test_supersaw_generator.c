#include "core/supersaw/generator.h"
#include "supersaw_fixture.h"
#include "support/testing.h"

enum { RATE = SUPERSAW_FIXTURE_RATE, SETTLING = 128 };

static float left[RATE], right[RATE];

static void play(neiro_supersaw *generator, float hertz, int first, int end) {
    float frequency[NEIRO_MAX_BLOCK];
    for (int index = 0; index < NEIRO_MAX_BLOCK; index++) {
        frequency[index] = hertz;
    }
    for (int start = first; start < end; start += NEIRO_MAX_BLOCK) {
        neiro_supersaw_process(generator, (const float *[]){frequency},
                               (float *[]){left + start, right + start},
                               neiro_min(NEIRO_MAX_BLOCK, end - start));
    }
}

static void render(neiro_supersaw_settings settings, float hertz) {
    neiro_supersaw *generator = neiro_supersaw_create(RATE, &settings, NULL);
    play(generator, hertz, 0, SETTLING);
    play(generator, hertz, 0, RATE);
    neiro_supersaw_destroy(generator);
}

static double partial_db(const float *side, double hertz) {
    return measure_db(measure_partial(side, RATE, hertz / RATE));
}

TEST(one_voice_has_the_harmonics_of_equation_2) {
    render((neiro_supersaw_settings){.voices = 1}, 440);
    for (int harmonic = 1; harmonic * 440 < 18500; harmonic++) {
        assert_near(partial_db(left, harmonic * 440), measure_db(0.25 * 2 / NEIRO_PI / harmonic),
                    0.01);
    }
    assert_memory_equal(left, right, sizeof left);
}

TEST(aliasing_is_under_minus_90_db_at_any_pitch_and_in_reverse) {
    static const float tones[] = {55, 1760, 3520, -4999, 11987, 17011};
    for (int tone = 0; tone < NEIRO_COUNT(tones); tone++) {
        render((neiro_supersaw_settings){.voices = 1}, tones[tone]);
        assert_at_most(measure_inharmonic_db(left, RATE, fabsf(tones[tone]) / RATE, 20000.0 / RATE),
                       -90);
    }
    render((neiro_supersaw_settings){.voices = 7, .detune = 0.25}, 1e6F);
    assert_at_most(measure_db(measure_peak(left, RATE)), -90);
}

TEST(voices_lie_where_equation_3_puts_them_and_share_the_power) {
    render((neiro_supersaw_settings){.voices = 5, .detune = 0.5}, 2000);
    for (int voice = 0; voice < 5; voice++) {
        assert_near(partial_db(left, 2000 * pow(2, 0.5 / 12 * (voice / 2.0 - 1))),
                    measure_db(0.25 * 2 / NEIRO_PI / sqrt(5)), 0.01);
    }
}

TEST(full_width_puts_the_outer_voices_on_opposite_sides) {
    render((neiro_supersaw_settings){.voices = 2, .detune = 12, .width = 1}, 700);
    assert_near(partial_db(left, 350), measure_db(0.25 * 2 / NEIRO_PI), 0.01);
    assert_near(partial_db(right, 1400), measure_db(0.25 * 2 / NEIRO_PI), 0.01);
    assert_at_most(partial_db(right, 350), -120);
}

TEST(detune_stretches_offsets_and_another_count_forgets_them) {
    neiro_supersaw_settings settings = {
        .voices = 7, .offsets = {3, {0.5, 0.6, 1.5}}, .gains = {3, {1, 0.5, 1}}};
    neiro_supersaw_follow_offsets(&settings);
    assert_int_equal(settings.voices, 3);
    assert_near(settings.detune, 0.5, 1e-12);
    settings.detune = 1;
    render(settings, 3000);
    assert_near(partial_db(left, 3000 * pow(2, 0.2 / 12)) - partial_db(left, 3000), measure_db(0.5),
                0.01);
    settings.voices = 4;
    neiro_supersaw_follow_voices(&settings);
    assert_int_equal(settings.offsets.count + settings.gains.count, 0);
}

/* At 0 Hz the saws stand still, so any step comes from the change alone. */
TEST(changes_glide) {
    neiro_supersaw_settings settings = {.voices = 2, .detune = 0.1};
    neiro_supersaw *generator = neiro_supersaw_create(RATE, &settings, NULL);
    play(generator, 0, 0, 1000);
    settings = (neiro_supersaw_settings){.voices = 9, .gains = {1, {0}}, .width = 1};
    neiro_supersaw_set(generator, &settings, NEIRO_GLIDE, NULL);
    play(generator, 0, 1000, 3000);
    assert_at_least(fabsf(left[2999] - left[999]), 0.02);
    assert_at_most(measure_jump(left + SETTLING, 3000 - SETTLING),
                   0.1 * fabsf(left[2999] - left[999]));
    neiro_supersaw_destroy(generator);
}

TEST(an_estimate_played_and_estimated_again_is_the_same) {
    const supersaw_recipe recipe = {
        {1, {57.3}}, {5, {-0.3, -0.1, 0, 0.22, 0.4}}, {5, {0.5, 0.8, 1, 0.18, 0.7}}, .seconds = 1};
    const neiro_estimator_settings question = supersaw_fixture_defaults();
    const supersaw_result first =
        supersaw_fixture_estimate(supersaw_fixture_sound(&recipe), &question);
    neiro_supersaw_settings settings = {.offsets.count = first.stack.voices,
                                        .gains.count = first.stack.voices};
    for (int voice = 0; voice < first.stack.voices; voice++) {
        settings.offsets.values[voice] = first.stack.offsets[voice];
        settings.gains.values[voice] = first.gains[voice];
    }
    neiro_supersaw_follow_offsets(&settings);
    render(settings, (float)neiro_midi_to_hz(first.notes.pitches[0]));
    const supersaw_result second =
        supersaw_fixture_estimate((supersaw_sound){left, RATE}, &question);
    assert_int_equal(second.stack.voices, 5);
    for (int voice = 0; voice < 5; voice++) {
        assert_near(second.notes.pitches[0] + second.stack.offsets[voice],
                    57.3 + recipe.offsets.values[voice], 1e-3);
        assert_near(measure_db(second.gains[voice] / recipe.gains.values[voice]), 0, 0.3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_voice_has_the_harmonics_of_equation_2),
        cmocka_unit_test(aliasing_is_under_minus_90_db_at_any_pitch_and_in_reverse),
        cmocka_unit_test(voices_lie_where_equation_3_puts_them_and_share_the_power),
        cmocka_unit_test(full_width_puts_the_outer_voices_on_opposite_sides),
        cmocka_unit_test(detune_stretches_offsets_and_another_count_forgets_them),
        cmocka_unit_test(changes_glide),
        cmocka_unit_test(an_estimate_played_and_estimated_again_is_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
