/* Changes while it plays, and independence from how the samples are cut up. */
#include "cellofy_fixture.h"

#include <string.h>

#define SINE_HZ 440.0
#define SINE_AMPLITUDE 0.2

enum { START = RATE_HZ / 2, TWENTY_MS = RATE_HZ / 50 };

static void set(neiro_cellofy *cellofy, const neiro_cellofy_settings *settings) {
    assert_true(neiro_cellofy_set(cellofy, settings, NEIRO_GLIDE, NULL));
}

/* A click shows in the second difference, which for a sine is its amplitude times omega squared. */
static void check_smooth(int end) {
    const double omega = NEIRO_TWO_PI * SINE_HZ / RATE_HZ;
    for (int index = START; index < end; index++) {
        const double bend =
            cellofy_out[index] - 2 * cellofy_out[index - 1] + cellofy_out[index - 2];
        assert_at_most(fabs(bend), 1.5 * SINE_AMPLITUDE * omega * omega);
    }
}

static neiro_cellofy *start_sine(const neiro_cellofy_settings *settings) {
    cellofy_silence();
    cellofy_add_tone(SINE_HZ, 1, 1);
    neiro_cellofy *cellofy = neiro_cellofy_create(RATE_HZ, settings, NULL);
    cellofy_play(cellofy, 0, START, NEIRO_MAX_BLOCK);
    return cellofy;
}

TEST(transposition_glides_without_a_click_and_returns_to_the_input_itself) {
    neiro_cellofy_settings settings = cellofy_bare;
    EACH_MODE(settings) {
        settings.transpose = -12;
        neiro_cellofy *cellofy = start_sine(&settings);
        settings.transpose = -24;
        set(cellofy, &settings);
        cellofy_play(cellofy, START, START + 5 * TWENTY_MS, NEIRO_MAX_BLOCK);
        settings.transpose = 0;
        set(cellofy, &settings);
        cellofy_play(cellofy, START + 5 * TWENTY_MS, LENGTH, NEIRO_MAX_BLOCK);
        check_smooth(LENGTH);
        for (int index = START; index < SETTLED; index += TWENTY_MS) {
            assert_near(measure_peak(cellofy_out + index, TWENTY_MS), SINE_AMPLITUDE, 0.03);
        }
        const float *delayed = cellofy_in + SETTLED - neiro_cellofy_latency(cellofy);
        assert_at_most(measure_error_db(cellofy_out + SETTLED, delayed, TAIL), -100);
        neiro_cellofy_destroy(cellofy);
    }
}

TEST(a_change_of_mode_leaves_no_gap_and_moves_the_dry_path_too) {
    neiro_cellofy_settings settings = cellofy_defaults;
    EACH_MODE(settings) {
        neiro_cellofy *cellofy = start_sine(&settings);
        neiro_cellofy_settings other = settings;
        other.mode =
            settings.mode == NEIRO_CELLOFY_LIVE ? NEIRO_CELLOFY_STUDIO : NEIRO_CELLOFY_LIVE;
        set(cellofy, &other);
        cellofy_play(cellofy, START, SETTLED - TWENTY_MS, NEIRO_MAX_BLOCK);
        other.mix = 0;
        set(cellofy, &other);
        cellofy_play(cellofy, SETTLED - TWENTY_MS, LENGTH, NEIRO_MAX_BLOCK);
        check_smooth(LENGTH);
        for (int index = START; index < SETTLED; index += TWENTY_MS / 2) {
            assert_at_least(measure_peak(cellofy_out + index, TWENTY_MS), SINE_AMPLITUDE / 3);
        }
        const float *delayed = cellofy_in + SETTLED - neiro_cellofy_latency(cellofy);
        assert_at_most(measure_error_db(cellofy_out + SETTLED, delayed, TAIL), -120);
        neiro_cellofy_destroy(cellofy);
    }
}

TEST(a_reset_object_repeats_itself_at_any_block_size) {
    static float first[LENGTH];
    neiro_cellofy_settings settings = cellofy_defaults;
    cellofy_silence();
    cellofy_add_tone(277, 5, 2);
    memset(cellofy_in, 0, sizeof(float) * START); /* one note, whose colour is heard; then two */
    cellofy_add_tone(220, 20, 1);
    cellofy_add_noise(0.01);
    EACH_MODE(settings) {
        neiro_cellofy *cellofy = neiro_cellofy_create(RATE_HZ, &settings, NULL);
        cellofy_play(cellofy, 0, SETTLED, NEIRO_MAX_BLOCK);
        memcpy(first, cellofy_out, sizeof first);
        neiro_cellofy_reset(cellofy);
        cellofy_play(cellofy, 0, SETTLED, 7);
        assert_at_most(measure_error_db(cellofy_out, first, SETTLED), -120);
        neiro_cellofy_destroy(cellofy);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transposition_glides_without_a_click_and_returns_to_the_input_itself),
        cmocka_unit_test(a_change_of_mode_leaves_no_gap_and_moves_the_dry_path_too),
        cmocka_unit_test(a_reset_object_repeats_itself_at_any_block_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
