/* xsynth~ while its settings change. */
#include "core/xsynth_rig.h"
#include "support/testing.h"

#include <string.h>

enum { SECOND = XSYNTH_RIG_RATE, TONE_PERIOD = 16, CHANGES = 14 };

static void change(neiro_xsynth_settings *settings, int which) {
    static float half[] = {0.5F, 0.5F};
    switch (which) {
    case 0:
    case 1:
    case 2:
        settings->method = NEIRO_XSYNTH_CROSSFADE + which;
        break;
    case 3:
        settings->size = 128;
        break;
    case 4:
        settings->size = NEIRO_XSYNTH_MAX_SIZE;
        break;
    case 5:
        settings->phase = NEIRO_XSYNTH_MINIMUM_PHASE;
        break;
    case 6:
        settings->whiten = 1;
        break;
    case 7:
        settings->amount = 0;
        break;
    case 8:
        settings->formant = 7;
        break;
    case 9:
        settings->freeze = true;
        break;
    case 10:
        settings->normalize = false;
        break;
    case 11:
        settings->response = neiro_view_of(half, 2);
        break;
    case 12:
        settings->mix = 0;
        break;
    default:
        settings->method = NEIRO_XSYNTH_LPC;
        settings->order = NEIRO_XSYNTH_MIN_ORDER;
    }
}

/* A notch at the tone leaves only its changes: a step of height h gives about h. */
static double largest_click(const float *samples, int count) {
    const double notch = 2 * cos(NEIRO_TWO_PI / TONE_PERIOD);
    double largest = 0;
    for (int index = 0; index < count; index++) {
        largest =
            fmax(largest, fabs(samples[index] - notch * samples[index - 1] + samples[index - 2]));
    }
    return largest;
}

static void check_there_and_back(int size, int which) {
    enum { THERE = 12000, BACK = THERE + 40000, END = BACK + 12000, STEADY = 2000 };
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_sine(rig->source, TONE_PERIOD, 0.5);
    xsynth_rig_add_sine(rig->filter, TONE_PERIOD, 0.2);
    rig->settings.size = size;
    const neiro_xsynth_settings original = rig->settings;
    xsynth_rig_play(rig, THERE);
    change(&rig->settings, which);
    xsynth_rig_play_on(rig, BACK);
    rig->settings = original;
    xsynth_rig_play_on(rig, END);
    const double before = measure_peak(rig->output + THERE - STEADY, STEADY);
    const double louder = fmax(before, measure_peak(rig->output + BACK - STEADY, STEADY));
    assert_at_most(largest_click(rig->output + THERE, END - THERE) / louder, 0.005);
    assert_at_most(measure_peak(rig->output + THERE, END - THERE) / louder, 1.3);
    assert_near(measure_db(measure_peak(rig->output + END - STEADY, STEADY) / before), 0, 1.5);
}

TEST(no_setting_clicks_or_bursts) {
    for (int which = 0; which < CHANGES; which++) {
        check_there_and_back(64, which);
        check_there_and_back(2048, which);
    }
}

/* Every delay is a whole number of periods, so the tone should come through untouched. */
TEST(a_run_of_sizes_leaves_no_gap_and_ends_on_the_last) {
    static const int sizes[] = {64, 16384, 512, 4096, 128, 8192, 1024};
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_sine(rig->source, TONE_PERIOD, 0.5);
    rig->source[2 * SECOND] += 1;
    rig->settings.amount = 0;
    xsynth_rig_play(rig, SECOND);
    for (int index = 0; index < NEIRO_COUNT(sizes); index++) {
        rig->settings.size = sizes[index];
        xsynth_rig_play_on(rig, rig->position + 2500);
    }
    xsynth_rig_play_on(rig, XSYNTH_RIG_LENGTH);
    assert_at_most(measure_error_db(rig->output + SECOND, rig->source + SECOND, SECOND), -100);
    assert_near(rig->output[2 * SECOND + 1024], rig->source[2 * SECOND], 1e-4);
}

static xsynth_rig *freeze_a_tone(void) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_pulses(rig->source, 441, 1);
    xsynth_rig_add_sine(rig->filter, SECOND / 1000.0, 0.02);
    xsynth_rig_silence(rig->filter, SECOND / 2, XSYNTH_RIG_LENGTH);
    xsynth_rig_play(rig, SECOND / 2);
    rig->settings.freeze = true;
    xsynth_rig_play_on(rig, SECOND);
    return rig;
}

static void check_tone(const xsynth_rig *rig, double hz) {
    enum { COUNT = 8192 };
    const float *last = rig->output + rig->position - COUNT;
    assert_near(measure_strongest(last, COUNT) * rig->rate, hz, 1);
    assert_near(measure_db(measure_rms(last, COUNT)), measure_db(0.02 / sqrt(2)), 2);
}

TEST(a_frozen_sound_outlasts_its_input_and_follows_other_settings) {
    xsynth_rig *rig = freeze_a_tone();
    check_tone(rig, 1000);
    rig->settings.size = 4096;
    rig->settings.formant = 12;
    xsynth_rig_play_on(rig, 2 * SECOND);
    check_tone(rig, 2000);
    rig->settings.freeze = false;
    xsynth_rig_play_on(rig, 3 * SECOND);
    assert_at_most(measure_peak(rig->output + 5 * SECOND / 2, SECOND / 2), 0);
}

TEST(a_frozen_sound_keeps_its_pitch_at_a_new_rate) {
    xsynth_rig *rig = freeze_a_tone();
    rig->rate = 2 * SECOND;
    neiro_xsynth *successor = neiro_xsynth_create(rig->rate, &rig->settings, NULL);
    neiro_xsynth_hand_over(successor, rig->xsynth);
    neiro_xsynth_destroy(rig->xsynth);
    rig->xsynth = successor;
    xsynth_rig_play_on(rig, 2 * SECOND);
    check_tone(rig, 1000);
}

/* The hold that keeps a steady filter clean must not stop a slow fade. */
TEST(a_slow_fade_of_the_filter_sound_is_followed) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_saw(rig->source, 700, 0.5);
    xsynth_rig_add_sine(rig->filter, 700, 0.1);
    for (int index = 0; index < XSYNTH_RIG_LENGTH; index++) {
        rig->filter[index] *= (float)neiro_db_to_gain(-1.0 * index / SECOND);
    }
    rig->settings.normalize = false;
    xsynth_rig_play(rig, XSYNTH_RIG_LENGTH);
    assert_near(xsynth_rig_level(rig->output, 2 * SECOND, 2 * SECOND + 21000) -
                    xsynth_rig_level(rig->output, SECOND, SECOND + 21000),
                -1, 0.2);
}

static const float *play_changes(int block) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_saw(rig->source, 300, 0.2);
    xsynth_rig_add_noise(rig->filter, 0.1);
    rig->block = block;
    xsynth_rig_play(rig, 3001);
    for (int which = 0; which < 10; which++) {
        change(&rig->settings, which == 4 || which == 7 ? 1 : which);
        xsynth_rig_play_on(rig, rig->position + 3001);
    }
    return rig->output;
}

TEST(changes_land_on_the_same_sample_at_any_block_size) {
    enum { COUNT = 33000 };
    static float whole_blocks[COUNT];
    memcpy(whole_blocks, play_changes(NEIRO_MAX_BLOCK), sizeof whole_blocks);
    assert_at_most(measure_error_db(play_changes(1), whole_blocks, COUNT), -120);
    assert_at_most(measure_error_db(play_changes(37), whole_blocks, COUNT), -120);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_setting_clicks_or_bursts),
        cmocka_unit_test(a_run_of_sizes_leaves_no_gap_and_ends_on_the_last),
        cmocka_unit_test(a_frozen_sound_outlasts_its_input_and_follows_other_settings),
        cmocka_unit_test(a_frozen_sound_keeps_its_pitch_at_a_new_rate),
        cmocka_unit_test(a_slow_fade_of_the_filter_sound_is_followed),
        cmocka_unit_test(changes_land_on_the_same_sample_at_any_block_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
