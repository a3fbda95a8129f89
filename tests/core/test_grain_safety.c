/* The record head, the grain limit, long arrays and arrays that go away. */
#include "core/grain_rig.h"

#define TONE_HZ 50.0

/* A low tone bends very little, so one sample read from the wrong side of the record head shows. */
static double allowed_bend(double semitones) {
    const double radians = NEIRO_TWO_PI * (TONE_HZ * exp2(semitones / 12) + 40) / RATE;
    return 3 * radians * radians + 1e-4;
}

/* The input's own beginning would be a click. */
static grain_rig *open_after_tone(void) {
    grain_rig *rig = grain_rig_open();
    grain_rig_tone(rig, TONE_HZ);
    rig->settings.buffer = 100;
    rig->settings.normalize = false;
    rig->settings.density = 0;
    grain_rig_start(rig);
    grain_rig_run(rig, 3 * SECOND);
    return rig;
}

/* With a constant input, a grain that strays from the recording departs from its window. */
TEST(live_grains_never_meet_the_record_head) {
    static const double pitches[] = {-48, -7, 0, 0.01, 12, 48};
    grain_rig *rig = grain_rig_open();
    grain_rig_constant(rig, 1);
    rig->settings.buffer = 100;
    rig->settings.density = 0;
    rig->settings.window = NEIRO_GRAIN_TRIANGLE;
    grain_rig_start(rig);
    grain_rig_run(rig, 3 * SECOND);
    neiro_random random = {3};
    for (int index = 0; index < 16 * NEIRO_COUNT(pitches); index++) {
        rig->settings.freeze = index & 8;
        rig->settings.quality = neiro_random_index(&random, 2);
        grain_rig_apply(rig);
        const neiro_grain_shot shot = {.delay = neiro_random_between(&random, 64, 200),
                                       .position = index & 1 ? 1e9 : 0,
                                       .length = index & 2 ? 200 : 3,
                                       .pitch = pitches[index / 16],
                                       .is_reversed = index & 4};
        neiro_grain_fire(rig->granulator, &shot);
        grain_rig_run(rig, 9216);
        const double length = 2 * measure_mean(rig->left, 9216) * 9216; /* it may be shortened */
        assert_between(length * 1000 / RATE, 0.7 * shot.length, 1.001 * shot.length);
        for (int at = 0; at < 9216; at++) {
            assert_near(rig->left[at], fmax(0, 1 - fabs(2 * (at - shot.delay) / length - 1)), 3e-4);
        }
        if (index % 16 == 15) {
            rig->settings.freeze = false;
            grain_rig_apply(rig);
            grain_rig_run(rig, 3 * SECOND); /* records over the seam that the freeze left */
        }
    }
}

TEST(a_live_stream_never_clicks_as_the_buffer_wraps) {
    static const double pitches[] = {-24, 0, 19};
    static const double stretches[] = {0.3, 1, 5};
    grain_rig *rig = open_after_tone();
    rig->settings.length = 100;
    rig->settings.density = 17;
    rig->settings.reverse = 0.5;
    for (int index = 0; index < 27; index++) {
        rig->settings.pitch = pitches[index / 9];
        rig->settings.stretch = stretches[index / 3 % 3];
        rig->settings.order = index % 3;
        rig->settings.loop = rig->settings.align = index % 2;
        rig->settings.position_spread = index % 4 ? 0 : 5000;
        grain_rig_apply(rig);
        grain_rig_run(rig, SECOND);
        assert_at_least(measure_rms(rig->left, SECOND), 0.3);
        assert_at_most(grain_rig_bend(rig->left, SECOND), allowed_bend(rig->settings.pitch));
    }
}

TEST(a_freeze_outlasts_the_buffer_and_ends_back_in_time) {
    static float joined[2 * SECOND];
    grain_rig *rig = open_after_tone();
    rig->settings.density = 80;
    rig->settings.normalize = true;
    grain_rig_apply(rig);
    for (int part = 0; part < 4; part++) {
        rig->settings.freeze = part % 2;
        grain_rig_apply(rig);
        grain_rig_run(rig, SECOND / 2);
        for (int at = 0; at < SECOND / 2; at++) {
            joined[part * SECOND / 2 + at] = rig->left[at];
        }
    }
    assert_at_most(grain_rig_bend(joined + 4410, 2 * SECOND - 4410), 0.01);

    grain_rig_constant(rig, 0);
    grain_rig_run(rig, RIG_SAMPLES);
    assert_at_least(measure_rms(rig->left + 3 * SECOND, SECOND), 0.3);

    grain_rig_noise(rig);
    rig->settings.freeze = false;
    grain_rig_apply(rig);
    rig->fed = 0;
    grain_rig_run(rig, SECOND);
    assert_at_most(measure_error_db(rig->left + 8064, rig->sound + 8000, 8000), -120);
}

TEST(position_delays_the_input_and_a_longer_buffer_keeps_it) {
    grain_rig *rig = grain_rig_open();
    grain_rig_noise(rig);
    rig->settings.position = (neiro_list){2, {100, 1}};
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND);
    rig->settings.buffer = 15000;
    grain_rig_apply(rig);
    grain_rig_run(rig, SECOND);
    assert_at_most(measure_error_db(rig->left + 164, rig->sound, SECOND - 164), -120);
}

TEST(mix_is_aligned) {
    grain_rig *rig = grain_rig_open();
    grain_rig_noise(rig);
    rig->settings.mix = 0.5;
    rig->settings.bands = 2;
    grain_rig_start(rig);
    grain_rig_run(rig, 10000);
    assert_at_most(
        measure_error_db(rig->left + neiro_grain_latency(rig->granulator), rig->sound, 5000), -120);
}

/* Only the pages that are touched take memory. */
TEST(positions_are_exact_an_hour_in) {
    const int64_t hour = 3600LL * RATE;
    float *array = calloc(hour + SECOND, sizeof(float));
    assert_non_null(array);
    grain_rig *rig = grain_rig_open();
    grain_rig_noise(rig);
    for (int index = 0; index < SECOND; index++) {
        array[hour + index] = rig->sound[index];
    }
    rig->settings.source = NEIRO_GRAIN_ARRAY;
    rig->settings.array = neiro_view_of(array, hour + SECOND);
    rig->settings.position = (neiro_list){2, {1237, 3600}};
    grain_rig_start(rig);
    grain_rig_run(rig, 10000);
    free(array);
    assert_at_most(measure_error_db(rig->left + 2205, rig->sound + 1237 + 2205, 5000), -120);
}

TEST(grains_past_the_limit_are_skipped_and_counted) {
    grain_rig *rig = grain_rig_open_array(SECOND);
    grain_rig_constant(rig, 1);
    rig->settings.density = 0;
    rig->settings.max_grains = NEIRO_GRAIN_MAX_GRAINS;
    grain_rig_start(rig);
    for (int index = 0; index < 9000; index++) {
        neiro_grain_fire(rig->granulator, &(neiro_grain_shot){.position = 1000, .length = 10});
    }
    assert_int_equal(neiro_grain_sounding(rig->granulator), 8192);
    assert_int_equal(neiro_grain_skipped(rig->granulator), 9000 - 8192);
    rig->settings.max_grains = 1;
    grain_rig_apply(rig);
    grain_rig_run(rig, 512);
    assert_near(measure_mean(rig->left, 441), 8192 * 0.5, 1);
    assert_int_equal(neiro_grain_sounding(rig->granulator), 0);
}

TEST(a_full_stream_skips_evenly) {
    grain_rig *rig = grain_rig_open_array(RIG_SAMPLES);
    grain_rig_noise(rig);
    rig->settings.length = 200;
    rig->settings.density = 5000;
    rig->settings.position_spread = 500;
    rig->settings.max_grains = 50;
    rig->settings.quality = NEIRO_GRAIN_FAST;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND);
    assert_between(neiro_grain_sounding(rig->granulator), 48, 50);
    assert_near(neiro_grain_skipped(rig->granulator), 5000 - 250, 10);
    const double level = measure_rms(rig->left + SECOND / 2, SECOND / 2);
    for (int start = SECOND / 4; start < SECOND - 1000; start += 1000) {
        assert_near(measure_db(measure_rms(rig->left + start, 1000) / level), 0, 1);
    }
}

static grain_rig *play_tone_for_a_while(void) {
    grain_rig *rig = grain_rig_open_array(SECOND);
    grain_rig_tone(rig, TONE_HZ);
    grain_rig_start(rig);
    grain_rig_run(rig, 79 * 64); /* ends near a crest */
    return rig;
}

static void assert_glides_on(grain_rig *rig, int resize_count) {
    const float last = rig->left[79 * 64 - 1];
    assert_at_least(fabsf(last), 0.9);
    grain_rig_apply(rig);
    grain_rig_run(rig, 4410);
    assert_near(rig->left[0], last, 0.01);
    assert_at_most(measure_jump(rig->left, 4410), 0.02);
    assert_at_most(measure_peak(rig->left, 4410), 1.2);
    assert_int_equal(rig->resize_count, resize_count);
}

TEST(an_array_that_goes_away_leaves_silence) {
    grain_rig *rig = play_tone_for_a_while();
    rig->settings.array = (neiro_view){.is_named = true};
    assert_glides_on(rig, 0);
    assert_near(measure_peak(rig->left + 256, 4000), 0, 0);

    rig = play_tone_for_a_while();
    rig->settings.array.length = 100;
    assert_glides_on(rig, 1);
    assert_near(measure_peak(rig->left + 256, 4000), 0, 0);
}

TEST(a_resized_loop_stops_until_it_is_named_again) {
    grain_rig *rig = play_tone_for_a_while();
    rig->settings.loop = true;
    rig->settings.array.length = 2 * (int64_t)SECOND;
    assert_glides_on(rig, 1);
    assert_near(measure_peak(rig->left + 256, 4000), 0, 0);
    rig->settings.array_requests++;
    grain_rig_apply(rig);
    grain_rig_run(rig, 4410);
    assert_at_least(measure_rms(rig->left + 2205, 2205), 0.6);
}

/* As when a file is read into an array that was only a placeholder. */
TEST(resizing_a_silent_array_is_no_fault) {
    grain_rig *rig = grain_rig_open_array(100);
    grain_rig_constant(rig, 0);
    rig->settings.loop = true;
    grain_rig_start(rig);
    grain_rig_run(rig, 4410);
    grain_rig_tone(rig, TONE_HZ);
    rig->settings.array.length = SECOND;
    grain_rig_apply(rig);
    grain_rig_run(rig, 4410);
    assert_at_least(measure_rms(rig->left + 2205, 2205), 0.6);
    assert_int_equal(rig->resize_count, 0);
}

TEST(a_crowd_lets_go_of_its_array) {
    grain_rig *rig = grain_rig_open_array(SECOND);
    grain_rig_tone(rig, TONE_HZ);
    rig->settings.density = 4000;
    rig->settings.position_spread = 0.1;
    grain_rig_start(rig);
    grain_rig_run(rig, 79 * 64);
    rig->settings.array = (neiro_view){.is_named = true};
    assert_glides_on(rig, 0);
    assert_near(measure_peak(rig->left + 256, 4000), 0, 0);
    assert_int_equal(neiro_grain_sounding(rig->granulator), 0);
}

TEST(a_swapped_array_takes_over_smoothly) {
    grain_rig *rig = play_tone_for_a_while();
    rig->settings.array = neiro_view_of(rig->sound + 441, SECOND);
    rig->settings.array_requests++;
    assert_glides_on(rig, 0);
    assert_at_least(measure_rms(rig->left + 2205, 2205), 0.6);
}

TEST(stop_lets_grains_finish) {
    grain_rig *rig = play_tone_for_a_while();
    neiro_grain_stop(rig->granulator);
    assert_glides_on(rig, 0);
    assert_at_least(measure_rms(rig->left, 882), 0.6);
    assert_near(measure_peak(rig->left + 2205, 2205), 0, 0);
    assert_int_equal(rig->done_at, -1);
}

TEST(the_ends_of_an_array_do_not_click) {
    for (int loop = 0; loop < 2; loop++) {
        grain_rig *rig = grain_rig_open_array(1100); /* from zero to a crest */
        grain_rig_tone(rig, TONE_HZ);
        rig->settings.loop = loop;
        rig->settings.stretch = 20;
        rig->settings.density = 10;
        grain_rig_start(rig);
        grain_rig_run(rig, SECOND);
        assert_at_least(measure_peak(rig->left, SECOND), 0.8);
        assert_at_most(measure_jump(rig->left, SECOND), 0.04);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(live_grains_never_meet_the_record_head),
        cmocka_unit_test(a_live_stream_never_clicks_as_the_buffer_wraps),
        cmocka_unit_test(a_freeze_outlasts_the_buffer_and_ends_back_in_time),
        cmocka_unit_test(position_delays_the_input_and_a_longer_buffer_keeps_it),
        cmocka_unit_test(mix_is_aligned),
        cmocka_unit_test(positions_are_exact_an_hour_in),
        cmocka_unit_test(grains_past_the_limit_are_skipped_and_counted),
        cmocka_unit_test(a_full_stream_skips_evenly),
        cmocka_unit_test(an_array_that_goes_away_leaves_silence),
        cmocka_unit_test(a_resized_loop_stops_until_it_is_named_again),
        cmocka_unit_test(resizing_a_silent_array_is_no_fault),
        cmocka_unit_test(a_crowd_lets_go_of_its_array),
        cmocka_unit_test(a_swapped_array_takes_over_smoothly),
        cmocka_unit_test(stop_lets_grains_finish),
        cmocka_unit_test(the_ends_of_an_array_do_not_click),
    };
    return cmocka_run_group_tests(tests, NULL, grain_rig_close);
}
