/* How the estimator is asked: the spectrum, the cost curve, live analysis and refusals. */
#include "core/dsp/random.h"
#include "core/supersaw/analysis.h"
#include "core/supersaw/spectrum.h"
#include "supersaw_fixture.h"
#include "support/testing.h"

#include <string.h>

enum { RATE = SUPERSAW_FIXTURE_RATE };

static supersaw_sound seven_voices(double seconds) {
    return supersaw_fixture_sound(
        &(supersaw_recipe){{1, {69}}, supersaw_fixture_even(7, 0.25), .seconds = seconds});
}

static neiro_estimator *new_estimator(void) {
    const neiro_estimator_settings settings = supersaw_fixture_defaults();
    return neiro_estimator_create(RATE, &settings, NULL);
}

/* Plays samples `first` to `end`, and returns how many results came. */
static int play(neiro_estimator *estimator, supersaw_sound sound, int first, int end, int block,
                supersaw_result *last) {
    int results = 0;
    for (int start = first; start < end; start += block) {
        const float *input = sound.samples + start;
        neiro_estimator_process(estimator, &input, NULL, neiro_min(block, end - start));
        if (neiro_estimator_has_result(estimator)) {
            *last = neiro_estimator_take_result(estimator);
            results++;
        }
    }
    return results;
}

TEST(the_nonuniform_transform_equals_the_direct_sum) {
    enum { LENGTH = 8191, MIDDLE = LENGTH / 2 };
    static float sound[LENGTH];
    static supersaw_spectrum spectrum;
    neiro_random random = {1};
    for (int index = 0; index < LENGTH; index++) {
        sound[index] = (float)neiro_random_normal(&random);
    }
    neiro_pool pool = {0};
    supersaw_spectrum_init(&spectrum, &pool, LENGTH);
    supersaw_spectrum_begin(&spectrum, sound, LENGTH, RATE);
    supersaw_task task = {0};
    while (!supersaw_spectrum_transform(&spectrum, &task)) {
        task.piece++;
    }
    for (task.piece = 0; !supersaw_spectrum_merge(&spectrum, &task);) {
        task.piece++;
    }
    for (int trial = 0; trial < 40; trial++) {
        const double hertz = neiro_random_between(&random, 20, 22000);
        const neiro_complex value =
            supersaw_spectrum_at(&spectrum, hertz * spectrum.cells_per_hertz);
        double real = -value.real;
        double imaginary = -value.imaginary;
        for (int index = 0; index < LENGTH; index++) {
            real += sound[index] * cos(NEIRO_TWO_PI * hertz / RATE * (index - MIDDLE));
            imaginary -= sound[index] * sin(NEIRO_TWO_PI * hertz / RATE * (index - MIDDLE));
        }
        assert_at_most(measure_db(hypot(real, imaginary) / sqrt(LENGTH)), -55);
    }
    neiro_pool_free(&pool);
}

/* Figure 2: with seven voices at 0.25, the cost is lowest wherever every trial voice lies on a real
 * one. */
TEST(the_cost_curve_has_the_papers_valleys) {
    enum { POINTS = 661, STEP = 100 }; /* a twelfth of a semitone */
    static float curve[POINTS];
    const supersaw_sound sound = seven_voices(0.5);
    const neiro_view view = neiro_view_of(sound.samples, sound.length);
    const neiro_view drawn = neiro_view_of(curve, POINTS);
    neiro_estimator *estimator = new_estimator();
    neiro_error error;
    supersaw_result result;
    assert_false(neiro_estimator_draw_cost(estimator, 2, &drawn, &error));
    assert_non_null(strstr(error.text, "needs an analysis"));
    assert_true(neiro_estimator_analyze(estimator, &view, 0, 0, &result, NULL));
    assert_true(neiro_estimator_draw_cost(estimator, 2, &drawn, NULL));
    const double depth = curve[3 * STEP];
    assert_near(depth, -0.05 * 2 / NEIRO_PI, 1e-3); /* harmonic k of each saw, times k */
    assert_near(curve[STEP] / depth, 1, 0.05);
    assert_near(curve[2 * STEP] / depth, 1, 0.05);
    assert_at_most(curve[4 * STEP] / depth, 0.3);
    assert_true(neiro_estimator_draw_cost(estimator, 7, &drawn, NULL));
    assert_near(curve[3 * STEP] / depth, 1, 0.05);
    assert_at_most(curve[2 * STEP] / depth, 0.6);
    neiro_estimator_destroy(estimator);
}

TEST(a_live_analysis_gives_the_arrays_answer_at_any_block_size) {
    enum { ASKED = 400 * 64, WINDOW = RATE / 2 };
    const supersaw_sound sound = seven_voices(1);
    const neiro_estimator_settings settings = supersaw_fixture_defaults();
    const supersaw_result expected = supersaw_fixture_estimate(
        (supersaw_sound){sound.samples + ASKED + 64 - WINDOW, WINDOW}, &settings);
    for (int block = 1; block <= 64; block += 21) {
        neiro_estimator *estimator = new_estimator();
        supersaw_result result = {0};
        assert_int_equal(play(estimator, sound, 0, ASKED, block, &result), 0);
        neiro_estimator_request(estimator);
        assert_int_equal(play(estimator, sound, ASKED, ASKED + 640, block, &result), 0);
        assert_int_equal(play(estimator, sound, ASKED + 640, RATE, block, &result), 1);
        assert_int_equal(result.stack.voices, 7);
        assert_true(result.detune == expected.detune);
        neiro_estimator_destroy(estimator);
    }
}

TEST(every_repeats_and_reset_forgets) {
    const supersaw_sound sound = seven_voices(2.2);
    neiro_estimator_settings settings = supersaw_fixture_defaults();
    settings.every_ms = 500;
    neiro_estimator *estimator = neiro_estimator_create(RATE, &settings, NULL);
    supersaw_result result = {0};
    assert_int_equal(play(estimator, sound, 0, sound.length, 64, &result), 4);
    assert_int_equal(result.stack.voices, 7);
    neiro_estimator_reset(estimator);
    neiro_estimator_request(estimator);
    memset(sound.samples, 0, RATE * sizeof(float));
    assert_int_equal(play(estimator, sound, 0, RATE / 4, 64, &result), 1);
    assert_int_equal(result.stack.voices, 0);
    neiro_estimator_destroy(estimator);
}

TEST(a_request_survives_an_array_analysis_and_a_longer_window) {
    const supersaw_sound sound = seven_voices(2);
    const neiro_view view = neiro_view_of(sound.samples, sound.length);
    neiro_estimator_settings settings = supersaw_fixture_defaults();
    neiro_estimator *estimator = new_estimator();
    supersaw_result result = {0};
    play(estimator, sound, 0, RATE, 64, &result);
    neiro_estimator_request(estimator);
    play(estimator, sound, RATE, RATE + 256, 64, &result);
    assert_true(neiro_estimator_analyze(estimator, &view, 0, RATE / 2, &result, NULL));
    play(estimator, sound, RATE + 256, RATE + 512, 64, &result);
    settings.window_ms = 1500;
    assert_true(neiro_estimator_set(estimator, &settings, NEIRO_GLIDE, NULL));
    result.stack.voices = 0;
    assert_int_equal(play(estimator, sound, RATE + 512, 2 * RATE, 64, &result), 1);
    assert_int_equal(result.stack.voices, 7);
    neiro_estimator_destroy(estimator);
}

/* Prices are in nanoseconds; a quarter of a 64-sample block at 48 kHz is 333,000. */
TEST(no_piece_of_work_is_large) {
    const supersaw_recipe recipe = {
        {4, {36, 39, 43, 46}}, supersaw_fixture_even(16, 0.4), .seconds = 2};
    const supersaw_sound sound = supersaw_fixture_sound(&recipe);
    const supersaw_question question = {SUPERSAW_METHOD_PAPER, .max_voices = 16, .max_detune = 0.55,
                                        .threshold = 0.9};
    supersaw_analysis *analysis = supersaw_analysis_create(sound.length, NULL);
    memcpy(supersaw_analysis_begin(analysis, &question, sound.length, RATE), sound.samples,
           sound.length * sizeof(float));
    const supersaw_result *result = NULL;
    while (!result) {
        long credit = 1;
        result = supersaw_analysis_advance(analysis, &credit);
        assert_at_most(-credit, 120000);
    }
    assert_int_equal(result->notes.count, 4);
    supersaw_analysis_destroy(analysis);
}

TEST(refusals_say_what_is_needed) {
    const supersaw_sound sound = seven_voices(0.5);
    const neiro_view view = neiro_view_of(sound.samples, sound.length);
    neiro_estimator_settings settings = supersaw_fixture_defaults();
    neiro_estimator *estimator = new_estimator();
    neiro_error error;
    supersaw_result result;
    assert_false(neiro_estimator_analyze(estimator, &view, 0, 2204, &result, &error));
    assert_non_null(strstr(error.text, "at least 2205 samples"));
    assert_false(neiro_estimator_analyze(estimator, &view, RATE, 0, &result, &error));
    assert_non_null(strstr(error.text, "has 0"));
    settings.array_rate = 500;
    assert_false(neiro_estimator_set(estimator, &settings, NEIRO_GLIDE, &error));
    settings.array_rate = 8000;
    settings.notes = (neiro_list){1, {110}};
    assert_true(neiro_estimator_set(estimator, &settings, NEIRO_GLIDE, NULL));
    assert_false(neiro_estimator_analyze(estimator, &view, 0, 0, &result, &error));
    assert_non_null(strstr(error.text, "note 110 is too high"));
    neiro_estimator_destroy(estimator);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nonuniform_transform_equals_the_direct_sum),
        cmocka_unit_test(the_cost_curve_has_the_papers_valleys),
        cmocka_unit_test(a_live_analysis_gives_the_arrays_answer_at_any_block_size),
        cmocka_unit_test(every_repeats_and_reset_forgets),
        cmocka_unit_test(a_request_survives_an_array_analysis_and_a_longer_window),
        cmocka_unit_test(no_piece_of_work_is_large),
        cmocka_unit_test(refusals_say_what_is_needed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
