/* The sinc resampler, against the sinusoids that it reads. */
#include "support/testing.h"

#include "core/dsp/base.h"
#include "core/dsp/resampler.h"

enum { LENGTH = 1000, MARGIN = 100 };

static float source[LENGTH + 2 * MARGIN], actual[LENGTH], expected[LENGTH];

static void read_sinusoid(double frequency, double position, double step) {
    neiro_pool pool = {0};
    neiro_resampler resampler;
    neiro_resampler_init(&resampler, &pool);
    for (int index = 0; index < NEIRO_COUNT(source); index++) {
        source[index] = (float)sin(NEIRO_TWO_PI * frequency * (index - MARGIN) + 1);
    }
    for (int index = 0; index < LENGTH; index++) {
        expected[index] = (float)sin(NEIRO_TWO_PI * frequency * (position + index * step) + 1);
    }
    neiro_resample(&resampler, source + MARGIN, position, step, actual, LENGTH);
    neiro_pool_free(&pool);
}

TEST(the_pass_band_is_read_to_80_db_at_any_position) {
    for (int percent = 0; percent <= 40; percent += 2) {
        read_sinusoid(percent / 100.0, -20.37, 0.3337);
        assert_at_most(measure_error_db(actual, expected, LENGTH), -80);
        read_sinusoid(percent / 100.0, 0.5, 1);
        assert_at_most(measure_error_db(actual, expected, LENGTH), -80);
    }
}

TEST(whole_positions_give_the_samples_themselves) {
    read_sinusoid(0.499, -3, 1);
    assert_memory_equal(actual, source + MARGIN - 3, sizeof actual);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pass_band_is_read_to_80_db_at_any_position),
        cmocka_unit_test(whole_positions_give_the_samples_themselves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
