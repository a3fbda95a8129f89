/* The shared kernels on every path, against the C library in double precision. */
#include "support/testing.h"

#include "core/dsp/random.h"
#include "core/dsp/vector.h"
#include "core/dsp/view.h"

#include <complex.h>
#include <string.h>

enum { LONGEST = 70, GUARD = 12345 };

static float first[LONGEST], second[LONGEST], result[LONGEST + 1];

/* Calls `check` for each length on each path, and sees that it wrote no further. */
static void for_all_lengths(void (*check)(int count)) {
    const neiro_simd chosen = neiro_simd_path();
    neiro_random random = {1};
    for (neiro_simd path = NEIRO_SIMD_PLAIN; path <= NEIRO_SIMD_AVX2; path++) {
        neiro_simd_select(path);
        for (int count = 0; count <= LONGEST; count++) {
            for (int index = 0; index < LONGEST; index++) {
                first[index] = (float)neiro_random_between(&random, -30, 30);
                second[index] = (float)neiro_random_uniform(&random);
            }
            result[count] = GUARD;
            check(count);
            assert_true(result[count] == GUARD);
        }
    }
    neiro_simd_select(chosen);
}

static void check_arithmetic(int count) {
    double dot = 0;
    neiro_multiply(result, first, second, count);
    neiro_add_scaled(result, first, 3, count);
    neiro_add_product(result, second, second, count);
    neiro_scale(result, result, 0.5F, count);
    neiro_blend(result, first, result, second, count);
    for (int index = 0; index < count; index++) {
        const double a = first[index];
        const double b = second[index];
        assert_near(result[index], a * (1 - b) + b * (a * b + 3 * a + b * b) / 2, 2e-5);
        dot += a * b;
    }
    assert_near(neiro_dot(first, second, count), dot, 1e-4);
    assert_near(neiro_peak(first, count), measure_peak(first, count), 0);
}

static void check_functions(int count) {
    neiro_exp2(result, first, count);
    for (int index = 0; index < count; index++) {
        assert_near(result[index] / exp2((double)first[index]), 1, 4e-7);
    }
    neiro_square_root(result, result, count);
    neiro_log2(result, result, count);
    for (int index = 0; index < count; index++) {
        assert_near(result[index], first[index] / 2.0, 2e-6);
    }
}

static void check_complex(int count) {
    neiro_complex values[LONGEST];
    for (int bin = 0; bin < count; bin++) {
        values[bin] = (neiro_complex){second[bin], first[bin]};
    }
    neiro_exp2_complex(values, count);
    neiro_multiply_complex(values, values, values, count);
    neiro_weigh(values, values, second, count);
    neiro_power(result, values, count);
    for (int bin = 0; bin < count; bin++) {
        const double complex expected = second[bin] * cpow(4, second[bin] + I * (double)first[bin]);
        assert_near(values[bin].real, creal(expected), 3e-5);
        assert_near(values[bin].imaginary, cimag(expected), 3e-5);
        assert_near(result[bin], pow(cabs(expected), 2), 3e-5);
    }
}

static void check_screening(int count) {
    static const float unusable[] = {NAN, INFINITY, -INFINITY, 1e30F, -1e7F, 1e-40F, 1e-20F};
    for (int index = 0; index < count; index += 2) {
        first[index] = unusable[index % NEIRO_COUNT(unusable)];
    }
    neiro_screen(result, first, count);
    for (int index = 0; index < count; index++) {
        assert_near(result[index], index % 2 ? first[index] : 0, 0);
    }
}

TEST(arithmetic_is_right) {
    for_all_lengths(check_arithmetic);
}

TEST(elementary_functions_are_right) {
    for_all_lengths(check_functions);
}

TEST(complex_arithmetic_is_right) {
    for_all_lengths(check_complex);
}

TEST(unusable_samples_become_zero) {
    for_all_lengths(check_screening);
}

TEST(views_read_zero_outside_and_for_nan) {
    float spaced[] = {1, 9, NAN, 9, 3, 9};
    double doubles[] = {1, 1e300, 3};
    const neiro_view views[] = {{spaced, 3, 2, .is_double = false},
                                {doubles, 3, 1, .is_double = true}};
    const float expected[] = {0, 0, 1, 0, 5, 0};
    for (int index = 0; index < NEIRO_COUNT(views); index++) {
        neiro_view_put(&views[index], 2, 5);
        neiro_view_put(&views[index], 3, 7);
        neiro_view_read(&views[index], -2, result, NEIRO_COUNT(expected));
        assert_memory_equal(result, expected, sizeof expected);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_is_right),
        cmocka_unit_test(elementary_functions_are_right),
        cmocka_unit_test(complex_arithmetic_is_right),
        cmocka_unit_test(unusable_samples_become_zero),
        cmocka_unit_test(views_read_zero_outside_and_for_nan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
