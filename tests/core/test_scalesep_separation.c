/* `select`: the chosen notes on one output, and the rest on the other. */
#include "scalesep_fixture.h"
#include "support/testing.h"

#include <string.h>

static const double RATE = 22050;
static float wanted[TAKE_MOST_SAMPLES];

/* Leaves the first note alone in `wanted`. */
static scalesep_take *mixture(double rate, scalesep_tone tone, double other_pitch) {
    scalesep_take *take = scalesep_take_begin(rate, 1);
    take->settings.selected = (neiro_list){1, {round(tone.pitch)}};
    scalesep_take_add(take, tone);
    memcpy(wanted, take->input, sizeof wanted);
    scalesep_take_add(take, (scalesep_tone){other_pitch, 0.1, 0.7, .amplitude = 0.2});
    return take;
}

static scalesep_tone plain(double pitch) {
    return (scalesep_tone){pitch, 0.1, 0.7, .amplitude = 0.2};
}

static double distortion_db(scalesep_take *take) {
    scalesep_take_play(take);
    const int latency = neiro_scalesep_latency(take->object);
    return measure_error_db(take->selected + latency, wanted, take->length - latency);
}

TEST(one_of_two_notes_comes_out_12_db_clear) {
    const double pairs[][2] = {{48, 52}, {52, 48}, {60, 67}, {67, 60}, {43, 70}, {69.3, 71}};
    for (int index = 0; index < NEIRO_COUNT(pairs); index++) {
        assert_at_most(distortion_db(mixture(RATE, plain(pairs[index][0]), pairs[index][1])), -12);
    }
    assert_at_most(distortion_db(mixture(96000, plain(60), 64)), -12);
}

TEST(a_note_with_vibrato_is_followed) {
    scalesep_tone tone = plain(69);
    tone.vibrato_semitones = 0.4;
    assert_at_most(distortion_db(mixture(RATE, tone, 63)), -12);
}

TEST(it_separates_under_any_detector_and_outside_the_range) {
    scalesep_take *take = mixture(RATE, plain(55), 59);
    take->settings.detector = NEIRO_SCALESEP_PRODUCT;
    take->settings.range[0] = 80;
    assert_at_most(distortion_db(take), -12);
}

TEST(selecting_a_note_that_is_not_played_takes_next_to_nothing) {
    scalesep_take *take = mixture(RATE, plain(48), 64);
    take->settings.selected = (neiro_list){3, {49, 55, 70}};
    scalesep_take_play(take);
    assert_at_most(measure_rms(take->selected, take->length),
                   0.05 * measure_rms(take->input, take->length));
}

TEST(harmonics_limits_what_is_taken) {
    scalesep_take *take = mixture(RATE, plain(69), 50);
    take->settings.harmonics = 2;
    scalesep_take_play(take);
    const double third = 3 * 440 * sqrt(1 + 2e-4 * 9) / RATE;
    assert_at_most(measure_partial(take->selected, take->length, third),
                   0.01 * measure_partial(take->rest, take->length, third));
}

TEST(the_outputs_sum_to_the_delayed_input) {
    for (int filter = 0; filter <= NEIRO_SCALESEP_ADAPTIVE; filter++) {
        scalesep_take *take = mixture(RATE, plain(60), 64);
        take->settings.filter = filter;
        scalesep_take_play(take);
        assert_at_least(measure_peak(take->selected, take->length), 0.05);
        const int latency = neiro_scalesep_latency(take->object);
        for (int index = latency; index < take->length; index++) {
            assert_near(take->selected[index] + take->rest[index], take->input[index - latency],
                        1e-6);
        }
    }
}

static void change_something(neiro_scalesep_settings *settings, int step) {
    switch (step % 6) {
    case 0:
    case 1:
        settings->selected.count = !settings->selected.count;
        break;
    case 2:
        settings->harmonics = step;
        break;
    case 3:
        settings->bandwidth_hz = 4 * step;
        break;
    case 4:
        settings->tuning_hz = 435 + step / 2.0;
        break;
    default:
        settings->filter = (settings->filter + 1) % (NEIRO_SCALESEP_ADAPTIVE + 1);
    }
}

/* A sinusoid of amplitude A steps by at most A * omega; a click is a step of up to A. */
TEST(no_change_of_a_setting_clicks) {
    const double omega = NEIRO_TWO_PI * 220 / RATE;
    scalesep_take *take = scalesep_take_begin(RATE, 5.5);
    take->settings.selected = (neiro_list){1, {57}};
    for (int index = 0; index < take->length; index++) {
        take->input[index] = (float)(0.5 * fmin(index / 200.0, 1) * sin(omega * index));
    }
    for (int step = 0; step < 30; step++) {
        scalesep_take_play_to(take, 0.4 + 0.163 * step);
        change_something(&take->settings, step);
        scalesep_take_apply(take);
    }
    scalesep_take_play(take);
    assert_between(measure_jump(take->selected, take->length), 0.4 * omega, 0.75 * omega);
    assert_between(measure_jump(take->rest, take->length), 0.4 * omega, 0.75 * omega);
}

TEST(the_block_size_changes_nothing) {
    static float first[TAKE_MOST_SAMPLES];
    scalesep_take *take = mixture(44100, plain(60), 64);
    scalesep_take_play(take);
    memcpy(first, take->selected, sizeof first);
    take = mixture(44100, plain(60), 64);
    take->block = 7;
    scalesep_take_play(take);
    assert_memory_equal(first, take->selected, sizeof first);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_of_two_notes_comes_out_12_db_clear),
        cmocka_unit_test(a_note_with_vibrato_is_followed),
        cmocka_unit_test(it_separates_under_any_detector_and_outside_the_range),
        cmocka_unit_test(selecting_a_note_that_is_not_played_takes_next_to_nothing),
        cmocka_unit_test(harmonics_limits_what_is_taken),
        cmocka_unit_test(the_outputs_sum_to_the_delayed_input),
        cmocka_unit_test(no_change_of_a_setting_clicks),
        cmocka_unit_test(the_block_size_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
