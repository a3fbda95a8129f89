/* xsynth~ as a filter: true convolution, no sidebands, and an exact latency. */
#include "core/xsynth_rig.h"
#include "support/testing.h"

#include <string.h>

enum { MOST_POINTS = 5000, COMPARED = 8000 };

static float points[MOST_POINTS];
static float expected[XSYNTH_RIG_LENGTH];

static void draw_response(xsynth_rig *rig, int count, double (*gain_at)(double radians)) {
    for (int point = 0; point < count; point++) {
        points[point] = (float)gain_at(NEIRO_PI * point / (count - 1));
    }
    rig->settings.response = neiro_view_of(points, count);
}

static double steps(double radians) {
    return radians < 0.4 ? 1 : radians < 2 ? 0.1 : 0.6;
}

static double slope(double radians) {
    return 1 - radians / NEIRO_PI;
}

/* The magnitude of 1 + z^-1 / 2. */
static double one_zero(double radians) {
    return sqrt(1.25 + cos(radians));
}

/* Figure 8 by the definition of the transform. */
static double impulse_at(int lag, int size, double (*gain_at)(double radians)) {
    double sum = 0;
    for (int bin = 1 - size / 2; bin <= size / 2; bin++) {
        const double radians = NEIRO_TWO_PI * bin / size;
        sum += gain_at(fabs(radians)) * cos(radians * lag);
    }
    return sum / size * (0.5 + 0.5 * cos(2 * NEIRO_TWO_PI * lag / size));
}

static double error_against_convolution(int size, int count, double (*gain_at)(double radians)) {
    static double sums[COMPARED];
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_noise(rig->source, 0.3);
    rig->settings.size = size;
    draw_response(rig, count, gain_at);
    xsynth_rig_play(rig, COMPARED);
    memset(sums, 0, sizeof sums);
    for (int lag = -size / 4; lag <= size / 4; lag++) {
        const double tap = impulse_at(lag, size, gain_at);
        for (int index = size + lag; index < COMPARED; index++) {
            sums[index] += tap * rig->source[index - size - lag];
        }
    }
    for (int index = 0; index < COMPARED; index++) {
        expected[index] = (float)sums[index];
    }
    return measure_error_db(rig->output, expected, COMPARED);
}

TEST(a_fixed_response_is_direct_convolution) {
    assert_at_most(error_against_convolution(64, 33, steps), -120);
    assert_at_most(error_against_convolution(2048, 1025, steps), -120);
}

TEST(an_array_of_any_length_spans_the_spectrum) {
    assert_at_most(error_against_convolution(512, 2, slope), -120);
    assert_at_most(error_against_convolution(512, 100, slope), -120);
    assert_at_most(error_against_convolution(512, 4097, steps), -120);
    assert_at_most(error_against_convolution(512, MOST_POINTS, slope), -60);
}

TEST(minimum_phase_finds_the_zero_inside_the_circle) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_noise(rig->source, 0.3);
    rig->settings.phase = NEIRO_XSYNTH_MINIMUM_PHASE;
    draw_response(rig, 1025, one_zero);
    xsynth_rig_play(rig, 2 * COMPARED);
    for (int index = COMPARED; index < 2 * COMPARED; index++) {
        expected[index] = rig->source[index - 64] + rig->source[index - 65] / 2;
    }
    assert_at_most(measure_error_db(rig->output + COMPARED, expected + COMPARED, COMPARED), -90);
}

static double magnitude_at(const float *taps, int count, double radians) {
    double real = 0;
    double imaginary = 0;
    for (int lag = 0; lag < count; lag++) {
        real += taps[lag] * cos(radians * lag);
        imaginary += taps[lag] * sin(radians * lag);
    }
    return hypot(real, imaginary);
}

static void check_magnitude_of_steps(const float *taps, int size) {
    for (int lag = 0; lag < size / 2; lag++) {
        expected[lag] = (float)impulse_at(lag - size / 4, size, steps);
    }
    for (int bin = 0; bin <= size / 2; bin += 3) {
        const double radians = NEIRO_TWO_PI * bin / size;
        assert_near(magnitude_at(taps, size / 2, radians),
                    magnitude_at(expected, size / 2, radians), 0.005);
    }
}

/* Steps ring for long, so every partition counts. */
TEST(minimum_phase_is_a_fixed_filter_of_the_same_magnitude) {
    enum { START = 4096, TAPS = 1024, END = START + COMPARED };
    static float taps[TAPS];
    xsynth_rig *rig = xsynth_rig_fresh();
    rig->settings.phase = NEIRO_XSYNTH_MINIMUM_PHASE;
    draw_response(rig, 1025, steps);
    rig->source[START] = 1;
    xsynth_rig_play(rig, END);
    memcpy(taps, rig->output + START + 64, sizeof taps);
    check_magnitude_of_steps(taps, 2 * TAPS);
    xsynth_rig_add_noise(rig->source, 0.3);
    xsynth_rig_play(rig, END);
    for (int index = START; index < END; index++) {
        double sum = 0;
        for (int lag = 0; lag < TAPS; lag++) {
            sum += (double)taps[lag] * rig->source[index - 64 - lag];
        }
        expected[index] = (float)sum;
    }
    assert_at_most(measure_error_db(rig->output + START, expected + START, COMPARED), -120);
}

static double sidebands(neiro_xsynth_method method, int pulse_period, double sine_period) {
    enum { SETTLED = 20000, COUNT = 65536 };
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_pulses(rig->source, pulse_period, 1);
    xsynth_rig_add_sine(rig->filter, sine_period, 1);
    rig->settings.method = method;
    xsynth_rig_play(rig, SETTLED + COUNT);
    assert_at_least(xsynth_rig_level(rig->output, SETTLED, SETTLED + COUNT), -45);
    return measure_inharmonic_db(rig->output + SETTLED, COUNT, 1.0 / pulse_period, 0.5);
}

TEST(only_the_crossfade_has_sidebands) {
    assert_at_most(sidebands(NEIRO_XSYNTH_LINEAR, 500, 510), -110);
    assert_between(sidebands(NEIRO_XSYNTH_CROSSFADE, 500, 510), -45, -15);
}

TEST(other_periods_are_as_clean) {
    static const int periods[][2] = {{100, 103}, {300, 310}, {500, 77}, {700, 710}, {1500, 1510}};
    for (int pair = 0; pair < NEIRO_COUNT(periods); pair++) {
        assert_at_most(sidebands(NEIRO_XSYNTH_LINEAR, periods[pair][0], periods[pair][1]), -110);
    }
}

/* Half wet and half dry, so that both paths must have the delay that is reported. */
static void check_latency(int size, neiro_xsynth_method method, neiro_xsynth_phase phase,
                          int latency) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_noise(rig->source, 0.3);
    xsynth_rig_add_saw(rig->filter, 200, 0.1);
    rig->settings = (neiro_xsynth_settings){method, phase, size, .order = 32, .mix = 0.5};
    xsynth_rig_play(rig, size + latency + COMPARED);
    assert_int_equal(neiro_xsynth_latency(rig->xsynth), latency);
    assert_at_most(measure_error_db(rig->output + size + latency, rig->source + size, COMPARED),
                   -110);
}

TEST(amount_0_is_the_source_after_the_reported_latency) {
    for (int size = NEIRO_XSYNTH_MIN_SIZE; size <= NEIRO_XSYNTH_MAX_SIZE; size *= 2) {
        check_latency(size, NEIRO_XSYNTH_LINEAR, NEIRO_XSYNTH_LINEAR_PHASE, size);
        check_latency(size, NEIRO_XSYNTH_CROSSFADE, NEIRO_XSYNTH_MINIMUM_PHASE, size / 4 * 5);
        check_latency(size, NEIRO_XSYNTH_LPC, NEIRO_XSYNTH_MINIMUM_PHASE, neiro_min(size / 4, 64));
    }
}

TEST(amount_scales_decibels) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_sine(rig->source, 6, 1);
    draw_response(rig, 1025, steps);
    rig->settings.amount = 0.5;
    xsynth_rig_play(rig, 2 * COMPARED);
    assert_near(measure_db(measure_partial(rig->output + COMPARED, COMPARED, 1.0 / 6)), -10, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fixed_response_is_direct_convolution),
        cmocka_unit_test(an_array_of_any_length_spans_the_spectrum),
        cmocka_unit_test(minimum_phase_finds_the_zero_inside_the_circle),
        cmocka_unit_test(minimum_phase_is_a_fixed_filter_of_the_same_magnitude),
        cmocka_unit_test(only_the_crossfade_has_sidebands),
        cmocka_unit_test(other_periods_are_as_clean),
        cmocka_unit_test(amount_0_is_the_source_after_the_reported_latency),
        cmocka_unit_test(amount_scales_decibels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
