/* Transforms, windows, linear prediction and minimum phase, against their definitions. */
#include "support/testing.h"

#include "core/dsp/lpc.h"
#include "core/dsp/minimum_phase.h"
#include "core/dsp/random.h"
#include "core/dsp/window.h"

#include <complex.h>

enum { SIZE = 256, BINS = SIZE / 2 + 1 };

static double complex plain_transform(const float *samples, int count, double frequency) {
    double complex sum = 0;
    for (int index = 0; index < count; index++) {
        sum += samples[index] * cexp(-I * NEIRO_TWO_PI * frequency * index);
    }
    return sum;
}

/* Odd sizes, halves that fill no whole vector, and both sides of the limit for halving. */
TEST(real_transforms_work_at_any_size) {
    static const int sizes[] = {1, 2, 4, 6, 8, 10, 15, 16, 18, 30, 100, 8192, 16384};
    for (int which = 0; which < NEIRO_COUNT(sizes); which++) {
        const int size = sizes[which];
        neiro_pool pool = {0};
        neiro_random random = {3};
        const neiro_fft *fft = neiro_fft_create(&pool, size);
        float *samples = neiro_pool_floats(&pool, size);
        float *back = neiro_pool_floats(&pool, size);
        neiro_complex *bins = neiro_pool_complex(&pool, size / 2 + 1);
        for (int index = 0; index < size; index++) {
            samples[index] = (float)(neiro_random_normal(&random) / sqrt(size));
        }
        neiro_fft_forward(fft, samples, bins);
        for (int bin = size / 2; bin >= 0; bin -= 1 + size / 128) {
            const double complex expected = plain_transform(samples, size, (double)bin / size);
            assert_near(bins[bin].real, creal(expected), 2e-6);
            assert_near(bins[bin].imaginary, cimag(expected), 2e-6);
        }
        neiro_fft_inverse(fft, bins, back);
        neiro_scale(back, back, 1 / (float)size, size);
        assert_at_most(measure_error_db(back, samples, size), -125);
        neiro_pool_free(&pool);
    }
}

TEST(transforms_match_the_plain_sum_and_invert) {
    neiro_pool pool = {0};
    neiro_random random = {2};
    const neiro_fft *fft = neiro_fft_create(&pool, SIZE);
    const neiro_fft *complex_fft = neiro_fft_create_complex(&pool, SIZE);
    float *samples = neiro_pool_floats(&pool, SIZE);
    float *back = neiro_pool_floats(&pool, SIZE);
    neiro_complex *bins = neiro_pool_complex(&pool, SIZE);
    neiro_complex *turned = neiro_pool_complex(&pool, SIZE);
    neiro_complex *turned_bins = neiro_pool_complex(&pool, SIZE);
    for (int index = 0; index < SIZE; index++) {
        samples[index] = turned[index].imaginary = (float)neiro_random_normal(&random);
    }
    neiro_fft_forward(fft, samples, bins);
    neiro_fft_forward_complex(complex_fft, turned, turned_bins);
    for (int bin = 0; bin < BINS; bin++) {
        const double complex expected = plain_transform(samples, SIZE, (double)bin / SIZE);
        assert_near(bins[bin].real, creal(expected), 2e-5);
        assert_near(bins[bin].imaginary, cimag(expected), 2e-5);
        assert_near(turned_bins[bin].real, -cimag(expected), 2e-5);
    }
    neiro_fft_inverse(fft, bins, back);
    neiro_fft_inverse_complex(complex_fft, turned_bins, turned);
    for (int index = 0; index < SIZE; index++) {
        assert_near(back[index] / SIZE, samples[index], 1e-6);
        assert_near(turned[index].imaginary / SIZE, samples[index], 1e-6);
    }
    neiro_pool_free(&pool);
}

TEST(windows_overlap_to_their_mean) {
    static const double means[] = {[NEIRO_WINDOW_TRIANGLE] = 0.5,
                                   [NEIRO_WINDOW_HANN] = 0.5,
                                   [NEIRO_WINDOW_SINE] = 0.5, /* of its square */
                                   [NEIRO_WINDOW_HAMMING] = 0.54,
                                   [NEIRO_WINDOW_BLACKMAN_HARRIS] = 0.35875};
    float window[SIZE];
    for (int kind = 0; kind < NEIRO_COUNT(means); kind++) {
        neiro_window_fill(window, SIZE, kind);
        assert_near(window[SIZE / 2], 1, 1e-7);
        for (int start = 0; start < SIZE / 4; start++) {
            double sum = 0;
            for (int index = start; index < SIZE; index += SIZE / 4) {
                sum += pow(window[index], kind == NEIRO_WINDOW_SINE ? 2 : 1);
            }
            assert_near(sum / 4, means[kind], 1e-7);
        }
    }
}

/* Kaiser's formulas: beta 8.96 gives 90 dB, and over 65 taps a transition 0.09 wide. */
TEST(lowpass_meets_kaisers_figures) {
    enum { HALF = 32 };
    float taps[2 * HALF + 1];
    for (int tap = 0; tap < NEIRO_COUNT(taps); tap++) {
        taps[tap] = (float)neiro_lowpass_at(tap - HALF, 0.25, HALF, 8.96);
    }
    for (int step = 0; step < 200; step++) {
        assert_near(cabs(plain_transform(taps, NEIRO_COUNT(taps), step / 1000.0)), 1, 4e-5);
        assert_at_most(cabs(plain_transform(taps, NEIRO_COUNT(taps), 0.5 - step / 1000.0)), 4e-5);
    }
}

TEST(levinson_recovers_a_known_model) {
    /* x[n] = 1.2 x[n-1] - 0.5 x[n-2] + e[n] */
    double correlation[5] = {1, 1.2 / 1.5};
    double polynomial[5];
    for (int lag = 2; lag < 5; lag++) {
        correlation[lag] = 1.2 * correlation[lag - 1] - 0.5 * correlation[lag - 2];
    }
    assert_near(neiro_levinson(correlation, 4, polynomial),
                1 - 1.2 * correlation[1] + 0.5 * correlation[2], 1e-12);
    const double expected[] = {1, -1.2, 0.5, 0, 0};
    for (int index = 0; index < 5; index++) {
        assert_near(polynomial[index], expected[index], 1e-12);
    }
    const double constant[] = {1, 1, 1};
    assert_near(neiro_levinson(constant, 2, polynomial), 1, 0);
    assert_near(polynomial[1], 0, 0);
}

TEST(minimum_phase_mirrors_a_zero_into_the_circle) {
    neiro_pool pool = {0};
    const neiro_fft *fft = neiro_fft_create(&pool, SIZE);
    neiro_complex *bins = neiro_pool_complex(&pool, BINS);
    float *taps = neiro_pool_floats(&pool, SIZE);
    const float late[] = {0.5F, 1};
    float magnitude[BINS];
    for (int bin = 0; bin < BINS; bin++) {
        magnitude[bin] = (float)log2(cabs(plain_transform(late, 2, (double)bin / SIZE)));
    }
    neiro_minimum_phase(fft, magnitude, bins, taps);
    neiro_fft_inverse(fft, bins, taps);
    for (int tap = 0; tap < SIZE; tap++) {
        assert_near(taps[tap] / SIZE, tap < 2 ? late[1 - tap] : 0, 1e-6);
    }
    neiro_pool_free(&pool);
}

TEST(the_measures_read_a_known_signal) {
    enum { COUNT = 8000 };
    static float samples[COUNT];
    for (int index = 0; index < COUNT; index++) {
        samples[index] = (float)(0.5 * sin(NEIRO_TWO_PI * 0.0123 * index) +
                                 0.0005 * cos(NEIRO_TWO_PI * 0.03 * index));
    }
    assert_near(measure_partial(samples, COUNT, 0.0123), 0.5, 1e-6);
    assert_near(measure_strongest(samples, COUNT), 0.0123, 1e-9);
    assert_near(measure_inharmonic_db(samples, COUNT, 0.0123, 0.5), -60, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_transforms_work_at_any_size),
        cmocka_unit_test(transforms_match_the_plain_sum_and_invert),
        cmocka_unit_test(windows_overlap_to_their_mean),
        cmocka_unit_test(lowpass_meets_kaisers_figures),
        cmocka_unit_test(levinson_recovers_a_known_model),
        cmocka_unit_test(minimum_phase_mirrors_a_zero_into_the_circle),
        cmocka_unit_test(the_measures_read_a_known_signal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
