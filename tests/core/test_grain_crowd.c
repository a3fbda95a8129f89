/* Both ways through a dense cloud, against Lagrange's formula in double precision. */
#include "core/grain/crowd_kernels.h"
#include "core/grain/wide_kernels.h"
#include "support/testing.h"

#include <string.h>

enum { RATE = 8000, LENGTH = 4096, GRAIN_LENGTH = 4410, BUSES = 2, VOICES = 300 };

/* The wide way ends at a step of 2, and a fraction just under 1 is its hardest case. */
static const double steps[] = {2, -2, 1.9999999, -1.9999999, 1, -1, 0.0625, 1.37, -0.6, 2.01, -7};
static const double fractions[] = {0, 0.9999995, 0.99999, 0.5, 1e-7, 0.25, 0.77};

static float samples[LENGTH];                      /* as they must be heard */
static float spaced[GRAIN_PACKED_STRIDE * LENGTH]; /* as in a 64-bit Pd */
static grain_sound sound;
static grain_voice voices[VOICES];
static grain_bus expected[BUSES];

static void make_sound(bool has_bad_samples) {
    static const float bad[] = {NAN, INFINITY, -2e6F};
    neiro_random random = {3};
    for (int at = 0; at < LENGTH; at++) {
        const bool is_bad = has_bad_samples && at % 397 == 0;
        samples[at] = is_bad ? 0 : (float)neiro_random_between(&random, -1, 1);
        samples[at] = has_bad_samples && at % 1013 == 1 ? 3 : samples[at];
        spaced[2 * at] = is_bad ? bad[at % NEIRO_COUNT(bad)] : samples[at];
        spaced[2 * at + 1] = NAN;
    }
    grain_sound_init(&sound, RATE);
    sound.array = neiro_view_of(spaced, LENGTH);
    sound.array.stride = GRAIN_PACKED_STRIDE;
    assert_true(grain_recorder_resize(&sound.recorder, RATE, 100, NULL));
    for (int at = 0; at < LENGTH; at += GRAIN_BLOCK) {
        grain_recorder_write(&sound.recorder, samples + at);
    }
}

static double lagrange(double position) {
    const int first = (int)floor(position) - 1;
    double sum = 0;
    for (int at = first; at < first + 4; at++) {
        double term = at >= 0 && at < LENGTH ? samples[at] : 0;
        for (int other = first; other < first + 4; other++) {
            term *= other == at ? 1 : (position - other) / (at - other);
        }
        sum += term;
    }
    return sum;
}

static void expect(const grain_voice *voice) {
    grain_bus *bus = &expected[voice->bus];
    for (int at = 0; at < GRAIN_BLOCK; at++) {
        const double phase = fmin(voice->phase + voice->phase_step * at, 1);
        const double value = lagrange(voice->position + voice->step * at) * voice->stroke.weight *
                             (1 + cos(phase * NEIRO_TWO_PI / 2)) / 2;
        const double left = value * voice->stroke.left;
        const double right = value * voice->stroke.right;
        bus->left[at] += (float)left;
        bus->right[at] += (float)right;
        bus->energy[0] += (float)(left * left + right * right);
    }
}

/* Every fifth voice ends in the coming block. */
static void make_voices(void) {
    neiro_random random = {5};
    memset(expected, 0, sizeof expected);
    for (int index = 0; index < VOICES; index++) {
        const float pan = (float)neiro_random_uniform(&random);
        voices[index] = (grain_voice){
            .position = floor(neiro_random_between(&random, 0, LENGTH)) +
                        fractions[index % NEIRO_COUNT(fractions)],
            .step = steps[index % NEIRO_COUNT(steps)],
            .phase = index % 5 == 0 ? 0.99 : neiro_random_between(&random, -0.9, 0.9),
            .phase_step = 2.0 / GRAIN_LENGTH,
            .stroke = {NULL, NEIRO_GRAIN_HANN, 2.0F / GRAIN_LENGTH, 0, 0.5F, pan, 1 - pan},
            .access.origin = index % 3 == 0 ? GRAIN_FROM_INPUT : GRAIN_FROM_ARRAY,
            .bus = (uint8_t)(index % BUSES)};
        expect(&voices[index]);
    }
}

static void check_crowd(bool tries_wide, bool has_bad_samples) {
    static float staging[2 * GRAIN_LONGEST_EXTENT];
    grain_bus buses[BUSES] = {0};
    make_sound(has_bad_samples);
    make_voices();
    const grain_crowd_split split =
        tries_wide ? neiro_wide_kernels()->render(voices, VOICES, &sound, buses)
                   : (grain_crowd_split){0, VOICES};
    const int left =
        split.played + neiro_crowd_kernels()->render(voices + split.played, split.declined, &sound,
                                                     buses, staging);
    grain_recorder_free(&sound.recorder);

    assert_int_equal(left, VOICES - VOICES / 5);
    for (int index = 0; index < left; index++) {
        assert_near(voices[index].last_sample,
                    lagrange(voices[index].position - voices[index].step), 1e-3);
    }
    for (int bus = 0; bus < BUSES; bus++) {
        assert_at_most(measure_error_db(buses[bus].left, expected[bus].left, GRAIN_BLOCK), -80);
        assert_at_most(measure_error_db(buses[bus].right, expected[bus].right, GRAIN_BLOCK), -80);
        double energy = 0;
        for (int lane = 0; lane < NEIRO_MAX_LANES; lane++) {
            energy += buses[bus].energy[lane];
        }
        assert_near(energy / expected[bus].energy[0], 1, 1e-4);
    }
}

TEST(a_crowd_is_interpolated_at_any_step) {
    check_crowd(false, false);
    check_crowd(true, false);
}

TEST(bad_samples_count_as_zero_and_loud_ones_do_not) {
    check_crowd(false, true);
    check_crowd(true, true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crowd_is_interpolated_at_any_step),
        cmocka_unit_test(bad_samples_count_as_zero_and_loud_ones_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
