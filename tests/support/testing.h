/* cmocka, with assertions on real numbers that print their values and fail on NaN. */
#ifndef NEIRO_TESTS_TESTING_H
#define NEIRO_TESTS_TESTING_H

#include "support/measure.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

static inline void check_between(double value, double low, double high, const char *expression,
                                 const char *file, int line) {
    if (!(value >= low && value <= high)) {
        print_error("%s is %.9g, outside %.9g to %.9g\n", expression, value, low, high);
        _fail(file, line);
    }
}

#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_at_most(value, high) assert_between(value, -INFINITY, high)
#define assert_at_least(value, low) assert_between(value, low, INFINITY)
#define assert_near(value, expected, tolerance)                                                    \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))

/* Begins a test that has no use for cmocka's state. */
#define TEST(name) static void name(void **unused_state __attribute__((unused)))

#endif
