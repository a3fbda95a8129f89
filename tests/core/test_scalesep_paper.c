/* The paper's filters against its equations, and its detectors against its figures. */
#include "scalesep_fixture.h"
#include "support/testing.h"

#include <complex.h>

static const double RATE = 22050;
static const double RHO = 0.9995;
enum { HARMONICS = 5, C3 = 48, D3 = 50, F3 = 53, G3 = 55, C4 = 60, G4 = 67 };

/* Eq. 9, with `delay` for 1 / z. */
static double complex notch(double hz, double complex delay) {
    const double alpha = 2 * cos(NEIRO_TWO_PI * hz / RATE);
    return (1 - alpha * delay + delay * delay) /
           (1 - RHO * alpha * delay + RHO * RHO * delay * delay);
}

static double paper_gain(neiro_scalesep_filter filter, double note_hz, double hz) {
    const double complex delay = cexp(-I * NEIRO_TWO_PI * hz / RATE);
    double complex sum = 0;
    double complex product = 1;
    for (int number = 1; number <= HARMONICS; number++) {
        sum += 1 - notch(number * note_hz, delay);
        product *= notch(number * note_hz, delay);
    }
    const double period = RATE / note_hz;
    const double feedback = pow(RHO, period);
    const double whole = floor(period);
    const double lambda = (whole + 1) * (1 - whole / period);
    const double complex fractional = cpow(delay, whole) * (1 - lambda + lambda * delay);
    const double complex gains[] = {
        [NEIRO_SCALESEP_PARALLEL] = sum,
        [NEIRO_SCALESEP_CASCADE] = 1 - product,
        [NEIRO_SCALESEP_COMB] = (1 - feedback) / (1 - feedback * cpow(delay, round(period))),
        [NEIRO_SCALESEP_FRACTIONAL_COMB] = (1 - feedback) / (1 - feedback * fractional)};
    return cabs(gains[filter]);
}

static double measured_gain(neiro_scalesep_filter filter, int pitch, double hz, double rate,
                            double seconds) {
    scalesep_take *take = scalesep_take_begin(rate, seconds);
    take->settings.filter = filter;
    take->settings.detector = NEIRO_SCALESEP_LEVEL;
    take->settings.selected = (neiro_list){1, {pitch}};
    for (int index = 0; index < take->length; index++) {
        take->input[index] = (float)sin(NEIRO_TWO_PI * hz * index / rate);
    }
    scalesep_take_play(take);
    const int settled = take->length / 2;
    return measure_partial(take->selected + settled, take->length - settled, hz / rate);
}

TEST(the_four_filters_have_the_responses_of_their_equations) {
    const double note_hz = neiro_midi_to_hz(C3);
    const double multiples[] = {1, 1.0134, 1.5, 3, 5.01, 6};
    for (int filter = 0; filter < NEIRO_SCALESEP_ADAPTIVE; filter++) {
        for (int index = 0; index < NEIRO_COUNT(multiples); index++) {
            const double hz = multiples[index] * note_hz;
            assert_near(measure_db(measured_gain(filter, C3, hz, RATE, 1.2)),
                        measure_db(paper_gain(filter, note_hz, hz)), 0.02);
        }
    }
}

/* The half-power points lie (1 - rho) * 22050 / 2 pi = 1.755 Hz to either side. */
TEST(the_lowest_key_keeps_its_tuning_and_bandwidth_at_a_high_rate) {
    const double above = measured_gain(NEIRO_SCALESEP_PARALLEL, 21, 5 * 27.5 + 1.755, 96000, 1.3);
    const double below = measured_gain(NEIRO_SCALESEP_PARALLEL, 21, 27.5 - 1.755, 96000, 1.3);
    assert_near(above, paper_gain(NEIRO_SCALESEP_PARALLEL, 27.5, 5 * 27.5 + 1.755), 0.005);
    assert_near(below, paper_gain(NEIRO_SCALESEP_PARALLEL, 27.5, 27.5 - 1.755), 0.005);
}

static scalesep_take *hear(neiro_scalesep_detector detector, int pitch, int other) {
    scalesep_take *take = scalesep_take_begin(RATE, 0.5);
    take->settings.detector = detector;
    scalesep_take_add(take, (scalesep_tone){pitch, .length_s = 1, .amplitude = 0.3});
    if (other) {
        scalesep_take_add(take, (scalesep_tone){other, .length_s = 1, .amplitude = 0.3});
    }
    scalesep_take_play(take);
    return take;
}

static double level_against_c3(const scalesep_take *take, int pitch) {
    float levels[SCALESEP_KEYS];
    const neiro_view view = neiro_view_of(levels, SCALESEP_KEYS);
    assert_true(neiro_scalesep_draw_levels(take->object, &view, NULL));
    return levels[pitch - take->settings.range[0]] / levels[C3 - take->settings.range[0]];
}

/* Figures 6 and 8: G3 and F3 share the third and fourth partials of C3, at 0.24 and 0.16. */
TEST(the_product_removes_the_false_levels_of_the_plain_detector) {
    const scalesep_take *take = hear(NEIRO_SCALESEP_LEVEL, C3, 0);
    assert_between(level_against_c3(take, G3), 0.1, 0.3);
    assert_between(level_against_c3(take, F3), 0.05, 0.2);
    take = hear(NEIRO_SCALESEP_PRODUCT, C3, 0);
    assert_at_most(pow(level_against_c3(take, G3), 2), 0.01);
    assert_at_most(pow(level_against_c3(take, F3), 2), 0.01);
    assert_between(pow(level_against_c3(take, C4), 2), 0.05, 0.5);
    assert_between(pow(level_against_c3(take, G4), 2), 0.01, 0.5);
}

/* Figures 8 to 10. */
TEST(the_product_tells_the_four_cases_of_the_paper_apart) {
    assert_string_equal(scalesep_take_pitches(hear(NEIRO_SCALESEP_PRODUCT, C3, 0)), "48");
    assert_string_equal(scalesep_take_pitches(hear(NEIRO_SCALESEP_PRODUCT, C3, D3)), "48 50");
    assert_string_equal(scalesep_take_pitches(hear(NEIRO_SCALESEP_PRODUCT, C4, 0)), "60");
    assert_string_equal(scalesep_take_pitches(hear(NEIRO_SCALESEP_PRODUCT, C3, C4)), "48 60");
}

/* A resonator and a meter in a row, with time constants of 1 / (1 - 0.9995) and 1 / (1 - 0.999)
 * samples at 22.05 kHz: after the first of those, the level is (1 - 1 / e) squared. */
TEST(the_level_rises_in_the_same_time_at_every_rate) {
    const double rates[] = {22050, 48000, 192000};
    for (int index = 0; index < NEIRO_COUNT(rates); index++) {
        scalesep_take *take = scalesep_take_begin(rates[index], 2000 / RATE);
        take->settings.detector = NEIRO_SCALESEP_LEVEL;
        take->settings.range[0] = take->settings.range[1] = 81;
        for (int sample = 0; sample < take->length; sample++) {
            take->input[sample] = (float)sin(NEIRO_TWO_PI * 880 * sample / take->rate);
        }
        scalesep_take_play(take);
        float level = 0;
        const neiro_view view = neiro_view_of(&level, 1);
        assert_true(neiro_scalesep_draw_levels(take->object, &view, NULL));
        assert_near(level, pow(1 - exp(-1), 2), 0.005);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_four_filters_have_the_responses_of_their_equations),
        cmocka_unit_test(the_lowest_key_keeps_its_tuning_and_bandwidth_at_a_high_rate),
        cmocka_unit_test(the_product_removes_the_false_levels_of_the_plain_detector),
        cmocka_unit_test(the_product_tells_the_four_cases_of_the_paper_apart),
        cmocka_unit_test(the_level_rises_in_the_same_time_at_every_rate)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
