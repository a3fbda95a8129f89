/* The oversampler, its controls and the DC blocker. */
#include "core/dsp/control.h"
#include "core/dsp/dc_blocker.h"
#include "core/dsp/oversampler.h"
#include "core/dsp/random.h"
#include "support/testing.h"

enum { RATE = 44100, LENGTH = 40000, SETTLED = 512, CHANGING = -1 };

static neiro_oversampler oversampler;
static neiro_upsampler upsampler;
static int rises, falls;
static float input[LENGTH], output[LENGTH], expected[LENGTH];

static void render_power(void *context, int phase, float *values, int count) {
    const float *signal = neiro_upsampler_phase(&upsampler, phase);
    for (int sample = 0; sample < count; sample++) {
        values[sample] = powf(signal[sample], *(const float *)context);
    }
}

/* Raises a cosine to a power. With CHANGING, each few ticks take a factor at random. */
static void run(double hz, float power, int doublings, int block) {
    neiro_random random = {1};
    int wanted = 0;
    rises = falls = 0;
    neiro_oversampler_init(&oversampler);
    neiro_upsampler_reset(&upsampler);
    for (int sample = 0; sample < LENGTH; sample++) {
        input[sample] = (float)cos(NEIRO_TWO_PI * hz * sample / RATE);
    }
    for (int at = 0, count = 0; at < LENGTH; at += count) {
        count = neiro_oversampler_span(&oversampler, neiro_min(block, LENGTH - at));
        if (neiro_oversampler_at_tick(&oversampler) && doublings != CHANGING) {
            neiro_oversampler_aim(&oversampler, doublings, NEIRO_AT_ONCE);
        } else if (neiro_oversampler_at_tick(&oversampler)) {
            wanted = neiro_random_index(&random, 16) == 0 ? neiro_random_index(&random, 6) : wanted;
            neiro_oversampler_aim(&oversampler, wanted, NEIRO_GLIDE);
            rises += oversampler.doublings > oversampler.old_doublings;
            falls += oversampler.doublings < oversampler.old_doublings;
        }
        neiro_upsampler_write(&upsampler, &oversampler, input + at, count);
        neiro_oversampler_process(&oversampler, render_power, &power, output + at, count);
    }
}

static double error_against_cosine(double hz, double amplitude, double offset) {
    for (int sample = 0; sample < LENGTH; sample++) {
        const double time = (double)(sample - NEIRO_OVERSAMPLER_LATENCY) / RATE;
        expected[sample] = (float)(offset + amplitude * cos(NEIRO_TWO_PI * hz * time));
    }
    return measure_error_db(output + SETTLED, expected + SETTLED, LENGTH - SETTLED);
}

TEST(every_factor_is_the_same_pure_delay) {
    for (int doublings = 0; doublings <= NEIRO_MAX_DOUBLINGS; doublings++) {
        run(4321, 1, doublings, NEIRO_MAX_BLOCK);
        assert_at_most(error_against_cosine(4321, 1, 0), -125);
        run(19900, 1, doublings, 37);
        assert_at_most(error_against_cosine(19900, 1, 0), -90);
    }
}

/* cos^3 t = 3/4 cos t + 1/4 cos 3t, and here 3t is out of the band. */
TEST(what_lies_above_the_band_is_removed) {
    for (int doublings = 1; doublings <= NEIRO_MAX_DOUBLINGS; doublings++) {
        run(11000, 3, doublings, NEIRO_MAX_BLOCK);
        assert_at_most(error_against_cosine(11000, 0.75, 0), -110);
    }
}

TEST(changing_factor_leaves_no_trace) {
    const int blocks[] = {1, 23, NEIRO_MAX_BLOCK};
    for (int index = 0; index < NEIRO_COUNT(blocks); index++) {
        run(2500, 2, CHANGING, blocks[index]);
        assert_at_most(error_against_cosine(5000, 0.5, 0.5), -100);
        assert_true(rises >= 4 && falls >= 4);
    }
}

TEST(the_factor_is_the_least_that_keeps_aliases_out_of_the_band) {
    assert_int_equal(neiro_oversampler_doublings_for(24000, RATE), 0);
    assert_int_equal(neiro_oversampler_doublings_for(24200, RATE), 1);
    assert_int_equal(neiro_oversampler_doublings_for(320000, RATE), 3);
    assert_int_equal(neiro_oversampler_doublings_for(320000, 192000), 1);
    assert_int_equal(neiro_oversampler_doublings_for(1e30, RATE), NEIRO_MAX_DOUBLINGS);
}

TEST(the_bandwidth_of_a_full_scale_tone_is_its_frequency) {
    run(3001, 1, 0, 7);
    assert_near(
        neiro_bandwidth_hz(neiro_upsampler_past(&upsampler, NEIRO_BANDWIDTH_SAMPLES), 1, RATE),
        3001, 10);
}

TEST(a_control_follows_a_line_between_its_samples) {
    const float line[] = {1, 2, 3, 4, 5, 6};
    neiro_control control = {0};
    neiro_control_reset(&control, 0);
    neiro_control_write(&control, line, 4);
    neiro_control_write(&control, line + 4, 2);
    assert_near(neiro_control_phase(&control, 8, NEIRO_THROUGH_SAMPLES)[0], 3.25, 1e-6);
    assert_near(neiro_control_phase(&control, 24, NEIRO_WITHIN_SAMPLES)[1], 4.75, 1e-6);
    assert_near(neiro_control_phase(&control, 0, NEIRO_THROUGH_SAMPLES)[1], 4, 0);
}

TEST(the_dc_blocker_has_butterworths_response) {
    static float samples[2 * RATE];
    const double frequencies[] = {6, 20, 47, RATE / 4.0, 15000};
    for (int index = 0; index < NEIRO_COUNT(frequencies); index++) {
        const double hz = frequencies[index];
        neiro_dc_blocker blocker;
        neiro_dc_blocker_init(&blocker, RATE);
        neiro_dc_blocker_set(&blocker, true, NEIRO_AT_ONCE);
        for (int sample = 0; sample < 2 * RATE; sample++) {
            samples[sample] = (float)(1 + cos(NEIRO_TWO_PI * hz * sample / RATE));
        }
        for (int at = 0; at < 2 * RATE; at += 21) {
            neiro_dc_blocker_process(&blocker, samples + at, 21);
        }
        assert_near(measure_db(measure_partial(samples + RATE, RATE, hz / RATE)),
                    -10 * log10(1 + pow(6 / hz, 4)), 0.001);
        assert_near(measure_mean(samples + RATE, RATE), 0, 1e-6);
    }
}

/* Rounding that stuck in the lanes of a vector would whistle at an eighth of the rate. */
TEST(the_dc_blocker_leaves_nothing_of_a_constant) {
    const int counts[] = {NEIRO_MAX_BLOCK, 21};
    for (int index = 0; index < NEIRO_COUNT(counts); index++) {
        float samples[NEIRO_MAX_BLOCK];
        neiro_dc_blocker blocker;
        neiro_dc_blocker_init(&blocker, RATE);
        neiro_dc_blocker_set(&blocker, true, NEIRO_AT_ONCE);
        for (int done = 0; done < RATE; done += counts[index]) {
            for (int sample = 0; sample < counts[index]; sample++) {
                samples[sample] = 0.9F;
            }
            neiro_dc_blocker_process(&blocker, samples, counts[index]);
        }
        assert_at_most(measure_peak(samples, counts[index]), 1e-6);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_factor_is_the_same_pure_delay),
        cmocka_unit_test(what_lies_above_the_band_is_removed),
        cmocka_unit_test(changing_factor_leaves_no_trace),
        cmocka_unit_test(the_factor_is_the_least_that_keeps_aliases_out_of_the_band),
        cmocka_unit_test(the_bandwidth_of_a_full_scale_tone_is_its_frequency),
        cmocka_unit_test(a_control_follows_a_line_between_its_samples),
        cmocka_unit_test(the_dc_blocker_has_butterworths_response),
        cmocka_unit_test(the_dc_blocker_leaves_nothing_of_a_constant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
