/* The model detector on synthesised notes. */
#include "scalesep_fixture.h"

#include "core/dsp/random.h"
#include "core/scalesep/bank.h"
#include "support/testing.h"

static const double RATE = 22050;
static const double ONSET_S = 0.1;

static scalesep_tone plain(double pitch) {
    return (scalesep_tone){pitch, ONSET_S, .length_s = 0.4, .amplitude = 0.2};
}

static scalesep_take *hear(scalesep_tone tone, double other_pitch) {
    scalesep_take *take = scalesep_take_begin(RATE, tone.length_s + 0.4);
    scalesep_take_add(take, tone);
    if (other_pitch > 0) {
        scalesep_take_add(take, plain(other_pitch));
    }
    scalesep_take_play(take);
    assert_int_equal(scalesep_take_open_notes(take), 0);
    return take;
}

TEST(the_bank_measures_the_level_and_frequency_of_a_sinusoid_in_every_tier) {
    static scalesep_bank bank;
    scalesep_bank_tune(&bank, 440);
    for (int pitch = 40; pitch < 116; pitch += 24) {
        const double hz = neiro_midi_to_hz(pitch + 0.05);
        bank_frame frame;
        float hop[BANK_HOP];
        scalesep_bank_reset(&bank);
        for (int index = 0; index < 30 * BANK_HOP; index++) {
            hop[index % BANK_HOP] = (float)(0.5 * sin(NEIRO_TWO_PI * hz * index / BANK_RATE_HZ));
            if (index % BANK_HOP == BANK_HOP - 1) {
                scalesep_bank_process(&bank, hop, &frame);
            }
        }
        const int bin = (pitch - BANK_LOWEST_PITCH) * BANK_BINS_PER_SEMITONE + 1;
        assert_near(measure_db(sqrtf(frame.power[bin])), measure_db(0.5), 0.7);
        assert_near(frame.offset[bin] * bank.width[bin] / BANK_BINS_PER_SEMITONE, 0.05, 0.01);
    }
}

TEST(notes_that_share_partials_are_told_apart) {
    assert_string_equal(scalesep_take_pitches(hear(plain(48), 0)), "48");
    assert_string_equal(scalesep_take_pitches(hear(plain(60), 0)), "60");
    assert_string_equal(scalesep_take_pitches(hear(plain(48), 50)), "48 50");
    assert_string_equal(scalesep_take_pitches(hear(plain(48), 55)), "48 55");
    assert_string_equal(scalesep_take_pitches(hear(plain(48), 60)), "48 60");
    assert_string_equal(scalesep_take_pitches(hear(plain(48), 67)), "48 67");
}

TEST(no_partial_of_a_single_note_is_taken_for_another) {
    for (int pitch = 36; pitch <= 96; pitch++) {
        const scalesep_take *take = hear(plain(pitch), 0);
        assert_int_equal(take->event_count, 2);
        assert_int_equal(take->events[0].pitch, pitch);
    }
}

TEST(a_note_starts_and_ends_promptly_at_every_rate) {
    const double rates[] = {22050, 44100, 48000, 96000, 192000};
    for (int index = 0; index < NEIRO_COUNT(rates); index++) {
        scalesep_take *take = scalesep_take_begin(rates[index], 0.68);
        scalesep_take_add(take, plain(64));
        scalesep_take_play(take);
        assert_string_equal(scalesep_take_pitches(take), "64");
        assert_int_equal(take->event_count, 2);
        assert_between(take->events[0].seconds - ONSET_S, 0, 0.05);
        assert_between(take->events[1].seconds - ONSET_S, 0.38, 0.55);
    }
}

TEST(a_repeated_note_is_heard_each_time) {
    scalesep_take *take = scalesep_take_begin(RATE, 1.2);
    for (int stroke = 0; stroke < 4; stroke++) {
        scalesep_take_add(take,
                          (scalesep_tone){57, ONSET_S + 0.2 * stroke, 0.21, .amplitude = 0.2});
    }
    scalesep_take_play(take);
    assert_string_equal(scalesep_take_pitches(take), "57 57 57 57");
    assert_int_equal(scalesep_take_open_notes(take), 0);
}

TEST(vibrato_is_one_note) {
    const scalesep_tone tone = {64, ONSET_S, 1.5, .amplitude = 0.2, .vibrato_semitones = 0.5};
    assert_string_equal(scalesep_take_pitches(hear(tone, 0)), "64");
}

TEST(a_note_30_cents_off_is_found) {
    assert_string_equal(scalesep_take_pitches(hear(plain(62.3), 0)), "62");
    assert_string_equal(scalesep_take_pitches(hear(plain(54.7), 0)), "55");
}

TEST(tuning_moves_the_keys) {
    scalesep_take *take = scalesep_take_begin(RATE, 0.4);
    take->settings.tuning_hz = 415.3;
    scalesep_take_add(take, plain(68));
    scalesep_take_play(take);
    assert_string_equal(scalesep_take_pitches(take), "69");
}

TEST(a_weak_fundamental_is_not_an_octave_high) {
    scalesep_tone tone = plain(40);
    tone.fundamental_db = -25;
    assert_string_equal(scalesep_take_pitches(hear(tone, 0)), "40");
}

TEST(velocity_halves_for_each_12_db) {
    int louder = 0;
    for (int step = 0; step < 4; step++) {
        scalesep_tone tone = plain(69);
        tone.amplitude = 0.5 / pow(4, step);
        const scalesep_take *take = hear(tone, 0);
        assert_string_equal(scalesep_take_pitches(take), "69");
        if (step > 0) {
            assert_near(take->events[0].velocity, louder / 2.0, 0.1 * louder);
        }
        louder = take->events[0].velocity;
    }
}

TEST(velocity_is_the_root_of_the_amplitude_in_every_register) {
    double power = 0;
    for (int number = 1; number <= 6; number++) {
        power += pow(0.2 * pow(number, -1.3), 2);
    }
    const double expected = 127 * sqrt(sqrt(power));
    for (int pitch = 43; pitch <= 85; pitch += 7) {
        assert_near(hear(plain(pitch), 0)->events[0].velocity, expected, 0.2 * expected);
    }
}

TEST(the_gate_holds_back_quieter_notes) {
    scalesep_take *take = scalesep_take_begin(RATE, 1);
    take->settings.gate_db = -30;
    scalesep_take_add(take, (scalesep_tone){60, ONSET_S, 0.3, .amplitude = 0.01});
    scalesep_take_add(take, (scalesep_tone){65, 0.6, 0.3, .amplitude = 0.1});
    scalesep_take_play(take);
    assert_string_equal(scalesep_take_pitches(take), "65");
}

TEST(silence_hum_and_noise_give_no_notes) {
    scalesep_take *take = scalesep_take_begin(RATE, 3);
    neiro_random random = {1};
    for (int index = take->length / 4; index < take->length; index++) {
        const double turns = 60 * index / RATE;
        const double hum = sin(NEIRO_TWO_PI * turns) + 0.5 * sin(2 * NEIRO_TWO_PI * turns);
        const double hiss = index > take->length * 3 / 4 ? 0.2 : 1e-4;
        take->input[index] = (float)(1e-3 * hum + hiss * neiro_random_between(&random, -1, 1));
    }
    scalesep_take_play(take);
    assert_int_equal(take->event_count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bank_measures_the_level_and_frequency_of_a_sinusoid_in_every_tier),
        cmocka_unit_test(notes_that_share_partials_are_told_apart),
        cmocka_unit_test(no_partial_of_a_single_note_is_taken_for_another),
        cmocka_unit_test(a_note_starts_and_ends_promptly_at_every_rate),
        cmocka_unit_test(a_repeated_note_is_heard_each_time),
        cmocka_unit_test(vibrato_is_one_note),
        cmocka_unit_test(a_note_30_cents_off_is_found),
        cmocka_unit_test(tuning_moves_the_keys),
        cmocka_unit_test(a_weak_fundamental_is_not_an_octave_high),
        cmocka_unit_test(velocity_halves_for_each_12_db),
        cmocka_unit_test(velocity_is_the_root_of_the_amplitude_in_every_register),
        cmocka_unit_test(the_gate_holds_back_quieter_notes),
        cmocka_unit_test(silence_hum_and_noise_give_no_notes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
