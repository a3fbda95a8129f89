/* The pitch shift, in both modes. */
#include "cellofy_fixture.h"

#include "core/cellofy/phase_lock.h"

#include <string.h>

static double output_cents(double expected) {
    return 1200 * log2(measure_strongest(cellofy_out + SETTLED, TAIL) / expected);
}

TEST(the_pitch_drops_by_the_transposition) {
    static const double transpositions[] = {-24, -19, -12, -0.5};
    neiro_cellofy_settings settings = cellofy_bare;
    cellofy_silence();
    cellofy_add_tone(293.7, 20, 1);
    EACH_MODE(settings) {
        for (int index = 0; index < NEIRO_COUNT(transpositions); index++) {
            settings.transpose = transpositions[index];
            const double expected = 293.7 * exp2(settings.transpose / 12) / RATE_HZ;
            cellofy_render(&settings, RATE_HZ);
            assert_near(output_cents(expected), 0, 0.5);
            assert_near(cellofy_partial_db(7 * expected * RATE_HZ), measure_db(0.2 / 7), 0.3);
            assert_at_most(measure_inharmonic_db(cellofy_out + SETTLED, TAIL, expected, 0.5), -35);
        }
    }
}

TEST(every_rate_gives_an_octave_and_live_mode_stays_within_30_ms) {
    static const double rates[] = {1000, 22050, 32000, 96000, 192000};
    neiro_cellofy_settings settings = cellofy_bare;
    for (int index = 0; index < NEIRO_COUNT(rates); index++) {
        cellofy_silence();
        cellofy_add_tone(220 * RATE_HZ / rates[index], 1, 1);
        EACH_MODE(settings) {
            const int latency = cellofy_render(&settings, rates[index]);
            assert_near(output_cents(110 / rates[index]), 0, 3);
            assert_true(settings.mode == NEIRO_CELLOFY_STUDIO || latency <= 0.03 * rates[index]);
        }
    }
}

TEST(with_nothing_to_do_it_is_a_delay_of_the_reported_latency) {
    neiro_cellofy_settings settings = cellofy_bare;
    settings.transpose = 0;
    settings.mix = 0.5;
    cellofy_silence();
    cellofy_add_tone(196, 20, 1);
    cellofy_add_tone(247, 20, 1);
    cellofy_add_noise(0.05);
    EACH_MODE(settings) {
        const int latency = cellofy_render(&settings, RATE_HZ);
        assert_at_most(measure_error_db(cellofy_out + latency, cellofy_in, LENGTH - latency), -110);
    }
}

/* How much of the settled output follows a phase track, in dB. That part is added to `found`. */
static double level_along(double hz, double depth, int latency, float *found) {
    double sine = 0;
    double cosine = 0;
    for (int index = SETTLED; index < LENGTH; index++) {
        const double hann = 1 - cos(NEIRO_TWO_PI * (index - SETTLED) / TAIL);
        const double phase = cellofy_vibrato_phase(hz, depth, index - latency);
        sine += 2 * hann * cellofy_out[index] * sin(phase) / TAIL;
        cosine += 2 * hann * cellofy_out[index] * cos(phase) / TAIL;
    }
    for (int index = SETTLED; found && index < LENGTH; index++) {
        const double phase = cellofy_vibrato_phase(hz, depth, index - latency);
        found[index - SETTLED] += (float)(sine * sin(phase) + cosine * cos(phase));
    }
    return measure_db(hypot(sine, cosine));
}

/* G3 and B3: the fifth harmonic of one is 8 Hz from the fourth of the other. */
TEST(both_notes_of_a_double_stop_keep_every_harmonic) {
    enum { HARMONICS = 10 };
    static const double notes[] = {196.0, 246.94};
    static float found[TAIL];
    neiro_cellofy_settings settings = cellofy_bare;
    cellofy_silence();
    cellofy_add_tone(notes[0], HARMONICS, 1);
    cellofy_add_tone(notes[1], HARMONICS, 1);
    EACH_MODE(settings) {
        cellofy_render(&settings, RATE_HZ);
        memset(found, 0, sizeof found);
        for (int number = 1; number <= HARMONICS; number++) {
            assert_near(level_along(number * notes[0] / 2, 0, 0, found), measure_db(0.2 / number),
                        1);
            assert_near(level_along(number * notes[1] / 2, 0, 0, found), measure_db(0.2 / number),
                        1);
        }
        assert_at_most(measure_error_db(cellofy_out + SETTLED, found, TAIL), -30);
    }
}

/* F3 and A flat 3 lie under one peak, and 15 cents of vibrato puts sidebands between them. */
TEST(a_low_third_keeps_both_notes_under_vibrato) {
    static const double notes[] = {174.61, 207.65};
    const double depth = 0.0087;
    neiro_cellofy_settings settings = cellofy_bare;
    cellofy_silence();
    cellofy_add_vibrato(notes[0], 1, depth);
    cellofy_add_vibrato(notes[1], 1, depth);
    EACH_MODE(settings) {
        const int latency = cellofy_render(&settings, RATE_HZ);
        for (int index = 0; index < NEIRO_COUNT(notes); index++) {
            assert_near(level_along(notes[index] / 2, depth, latency, NULL), measure_db(0.2), 0.5);
        }
    }
}

TEST(vibrato_comes_through_in_step_on_high_harmonics) {
    neiro_cellofy_settings settings = cellofy_bare;
    cellofy_silence();
    cellofy_add_vibrato(440, 20, 0.02);
    EACH_MODE(settings) {
        const int latency = cellofy_render(&settings, RATE_HZ);
        for (int number = 1; number <= 16; number *= 4) {
            assert_near(level_along(number * 220, 0.02, latency, NULL), measure_db(0.2 / number),
                        1);
        }
    }
}

/* In a long window, the sidebands of a vibrato can look like a pair of steady partials. */
TEST(no_depth_of_vibrato_is_taken_for_a_double_stop) {
    neiro_cellofy_settings settings = cellofy_bare;
    for (int percent = 96; percent <= 104; percent += 2) {
        const double depth = 0.0173 * percent / 100; /* about 30 cents */
        cellofy_silence();
        cellofy_add_vibrato(440, 12, depth);
        EACH_MODE(settings) {
            const int latency = cellofy_render(&settings, RATE_HZ);
            for (int number = 2; number <= 4; number++) {
                assert_near(level_along(number * 220, depth, latency, NULL),
                            measure_db(0.2 / number), 0.05);
            }
        }
    }
}

/* The second frame has the upper partial in opposite phase, so it needs the opposite turn. */
TEST(a_ripple_between_two_partials_does_not_join_them) {
    enum { SIZE = 64, BINS = SIZE / 2 + 1, LOWER = 3, UPPER = 13 };
    static const float shape[BINS] = {1,    2,    50, 99, 50, 2,  1,  1.1F,
                                      1.2F, 1.1F, 1,  2,  50, 99, 50, 2};
    neiro_pool pool = {0};
    cellofy_phase_lock lock;
    cellofy_phase_lock_init(&lock, &pool, 700, SIZE, 1);
    cellofy_phase_lock_reset(&lock);
    for (int frame = 0; frame < 2; frame++) {
        neiro_complex bins[BINS];
        for (int bin = 0; bin < BINS; bin++) {
            bins[bin] = (neiro_complex){frame == 1 && bin > 8 ? -shape[bin] : shape[bin], 0};
        }
        cellofy_phase_lock_turn(&lock, bins, &(cellofy_playing){.ratio = 0.25});
    }
    assert_at_least(lock.rotors[LOWER].real, 0.9);
    assert_at_most(lock.rotors[UPPER].real, -0.9);
    neiro_pool_free(&pool);
}

TEST(a_pluck_over_a_held_note_has_little_pre_echo) {
    enum { ONSET = 30011, FIFTY_MS = RATE_HZ / 20 };
    static float held_alone[LENGTH];
    neiro_cellofy_settings settings = cellofy_bare;
    EACH_MODE(settings) {
        cellofy_silence();
        cellofy_add_tone(9000, 1, 1);
        cellofy_render(&settings, RATE_HZ);
        memcpy(held_alone, cellofy_out, sizeof held_alone);
        cellofy_silence();
        cellofy_add_tone(330, 8, 1);
        memset(cellofy_in, 0, sizeof(float) * ONSET);
        cellofy_add_tone(9000, 1, 1);
        const int before = ONSET + cellofy_render(&settings, RATE_HZ) - FIFTY_MS;
        const int length = FIFTY_MS - RATE_HZ / 200; /* a grain reaches 5 ms ahead */
        assert_at_most(measure_error_db(cellofy_out + before, held_alone + before, length), -25);
    }
}

TEST(a_pluck_has_no_pre_echo_and_starts_on_time) {
    enum { ONSET = 20011, TEN_MS = RATE_HZ / 100 };
    neiro_cellofy_settings settings = cellofy_defaults;
    cellofy_silence();
    cellofy_add_tone(330, 20, 1);
    for (int index = 0; index < LENGTH; index++) {
        cellofy_in[index] *= index < ONSET ? 0 : expf((float)(ONSET - index) / (10 * TEN_MS));
    }
    EACH_MODE(settings) {
        const int onset = ONSET + cellofy_render(&settings, RATE_HZ);
        assert_at_most(measure_peak(cellofy_out, onset), 1e-5);
        assert_near(measure_db(measure_rms(cellofy_out + onset, TEN_MS)),
                    measure_db(measure_rms(cellofy_in + ONSET, TEN_MS)), 3);
    }
}

TEST(a_click_is_played_once_and_on_time_wherever_it_falls) {
    enum { FIRST = 3000, SPACING = 10007, NEAR = 20 };
    neiro_cellofy_settings settings = cellofy_bare;
    cellofy_silence();
    for (int click = 0; click < 5; click++) {
        cellofy_in[FIRST + click * SPACING] = 0.5F;
    }
    EACH_MODE(settings) {
        const int latency = cellofy_render(&settings, RATE_HZ);
        for (int click = 0; click < 5; click++) {
            const float *centre = cellofy_out + FIRST + click * SPACING + latency;
            assert_near(*centre, 0.5, 0.02);
            assert_at_most(measure_peak(centre + NEAR, SPACING - 2 * NEAR), 0.02);
        }
    }
}

/* The grains are moved for the click, and the held partials must be turned to make up for that. */
TEST(a_click_leaves_a_held_double_stop_in_phase) {
    enum { CLICKS = 4, SPACING = 5003 };
    static float held_alone[LENGTH];
    neiro_cellofy_settings settings = cellofy_bare;
    EACH_MODE(settings) {
        cellofy_silence();
        cellofy_add_tone(400, 1, 1);
        cellofy_add_tone(425, 1, 1);
        cellofy_render(&settings, RATE_HZ);
        memcpy(held_alone, cellofy_out, sizeof held_alone);
        for (int click = 0; click < CLICKS; click++) {
            cellofy_in[SETTLED - 2 * SPACING + click * SPACING] += 0.2F;
        }
        cellofy_render(&settings, RATE_HZ);
        assert_at_most(measure_error_db(cellofy_out + SETTLED, held_alone + SETTLED, TAIL), -30);
    }
}

TEST(an_offset_does_not_turn_into_a_wobble) {
    neiro_cellofy_settings settings = cellofy_bare;
    for (int index = 0; index < LENGTH; index++) {
        cellofy_in[index] = 0.05F;
    }
    cellofy_add_tone(440, 1, 1);
    EACH_MODE(settings) {
        cellofy_render(&settings, RATE_HZ);
        assert_near(measure_mean(cellofy_out + SETTLED, TAIL), 0.05, 0.002);
    }
}

TEST(silence_stays_silent_after_a_note) {
    neiro_cellofy_settings settings = cellofy_defaults;
    cellofy_silence();
    cellofy_add_tone(440, 20, 1);
    memset(cellofy_in + RATE_HZ / 2, 0, sizeof(float) * (LENGTH - RATE_HZ / 2));
    EACH_MODE(settings) {
        cellofy_render(&settings, RATE_HZ);
        assert_at_most(measure_peak(cellofy_out + SETTLED, TAIL), 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pitch_drops_by_the_transposition),
        cmocka_unit_test(every_rate_gives_an_octave_and_live_mode_stays_within_30_ms),
        cmocka_unit_test(with_nothing_to_do_it_is_a_delay_of_the_reported_latency),
        cmocka_unit_test(both_notes_of_a_double_stop_keep_every_harmonic),
        cmocka_unit_test(a_low_third_keeps_both_notes_under_vibrato),
        cmocka_unit_test(vibrato_comes_through_in_step_on_high_harmonics),
        cmocka_unit_test(no_depth_of_vibrato_is_taken_for_a_double_stop),
        cmocka_unit_test(a_ripple_between_two_partials_does_not_join_them),
        cmocka_unit_test(a_pluck_over_a_held_note_has_little_pre_echo),
        cmocka_unit_test(a_pluck_has_no_pre_echo_and_starts_on_time),
        cmocka_unit_test(a_click_is_played_once_and_on_time_wherever_it_falls),
        cmocka_unit_test(a_click_leaves_a_held_double_stop_in_phase),
        cmocka_unit_test(an_offset_does_not_turn_into_a_wobble),
        cmocka_unit_test(silence_stays_silent_after_a_note),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
