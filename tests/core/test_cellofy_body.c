/* The body filter, the top octave, and learning. The instruments here are tones whose harmonics
 * fall as a power of their number, so the right filter is known. */
#include "cellofy_fixture.h"

#include "core/cellofy/bandwidth.h"

#include <string.h>

#define DB_PER_DECADE 20.0 /* for a slope of 1 */

static cellofy_profile profile;

static cellofy_recording tone(double pitch, double slope) {
    const double hz = neiro_midi_to_hz(pitch);
    cellofy_silence();
    cellofy_add_tone(hz, neiro_min(NEIRO_MAX_LIST - 1, (int)(21000 / hz)), slope);
    return (cellofy_recording){neiro_view_of(cellofy_in, RATE_HZ / 2), RATE_HZ, pitch, pitch};
}

static void teach(cellofy_learner *learner, cellofy_side side, double pitch, double slope) {
    const cellofy_recording recording = tone(pitch, slope);
    assert_true(cellofy_learner_add(learner, side, &recording, NULL));
}

/* The source always has a slope of 1. The target has 1.5 around 53, and 0.5 around 77. */
static int learn_profile(void **state) {
    (void)state;
    cellofy_learner learner = {0};
    for (int step = -2; step <= 2; step += 2) {
        teach(&learner, CELLOFY_SOURCE, 65 + step, 1);
        teach(&learner, CELLOFY_SOURCE, 89 + step, 1);
        teach(&learner, CELLOFY_TARGET, 53 + step, 1.5);
        teach(&learner, CELLOFY_TARGET, 77 + step, 0.5);
    }
    return !cellofy_learner_finish(&learner, &profile, NULL);
}

/* Plays a tone with the learned profile, and gives the slope of the output up to harmonic 8. */
static double slope_after(const neiro_cellofy_settings *settings, double pitch, double slope) {
    tone(pitch, slope);
    neiro_cellofy *cellofy = neiro_cellofy_create(RATE_HZ, settings, NULL);
    neiro_cellofy_use_profile(cellofy, &profile, NEIRO_AT_ONCE);
    cellofy_play(cellofy, 0, LENGTH, NEIRO_MAX_BLOCK);
    assert_near(neiro_cellofy_note(cellofy), pitch, 0.05);
    neiro_cellofy_destroy(cellofy);
    /* The top octave comes on top: at a slope of 0.5, harmonics 17 to 30 add 0.7 dB. */
    assert_between(measure_db(measure_rms(cellofy_out + SETTLED, TAIL) /
                              measure_rms(cellofy_in + SETTLED, TAIL)),
                   -0.5, 0.7 + 0.5);
    const double hz = neiro_midi_to_hz(pitch - 12);
    return (cellofy_partial_db(hz) - cellofy_partial_db(8 * hz)) / (DB_PER_DECADE * log10(8));
}

TEST(the_filter_follows_the_pitch_and_keeps_the_loudness) {
    neiro_cellofy_settings settings = cellofy_defaults;
    settings.adapt = 0;
    EACH_MODE(settings) {
        assert_near(slope_after(&settings, 66, 1), 1.5, 0.1);
        assert_near(slope_after(&settings, 88, 1), 0.5, 0.1);
    }
}

TEST(half_the_depth_goes_half_the_way) {
    neiro_cellofy_settings settings = cellofy_defaults;
    settings.body = 0.5;
    assert_near(slope_after(&settings, 66, 1), 1.25, 0.1);
}

TEST(adapting_takes_away_the_colour_of_another_instrument) {
    neiro_cellofy_settings settings = cellofy_defaults;
    settings.adapt = 0;
    assert_near(slope_after(&settings, 66, 0.6), 1.1, 0.1);
    settings.adapt = 1;
    assert_near(slope_after(&settings, 66, 0.6), 1.5, 0.1);
}

/* With a slope of 0.5, each octave holds the same power. */
TEST(the_top_octave_is_harmonic_and_at_the_level_of_the_target) {
    const double hz = neiro_midi_to_hz(88 - 12);
    neiro_cellofy_settings settings = cellofy_defaults;
    for (int highs = 0; highs <= 1; highs++) {
        settings.highs = highs;
        slope_after(&settings, 88, 1);
        double below = 0;
        double above[2] = {0};
        for (int number = (int)(RATE_HZ / 8.0 / hz) + 1; number * hz < 20000; number++) {
            const double power = pow(10, cellofy_partial_db(number * hz) / 10);
            *(number * hz < RATE_HZ / 4.0 ? &below : &above[number % 2]) += power;
        }
        if (highs) {
            assert_near(10 * log10((above[0] + above[1]) / below), 10 * log10(log2(20 / 11.025)),
                        2);
            assert_at_least(above[1], 0.1 * above[0]); /* the input has only the even ones */
        } else {
            assert_at_most(10 * log10((above[0] + above[1]) / below), -25);
        }
    }
}

/* Noise through one pole has a known envelope, and a pulse train has the same one. */
static void teach_one_pole(cellofy_learner *learner, double pole, double open_string) {
    enum { PERIOD = 400 };
    for (int index = 0; index < LENGTH; index++) {
        cellofy_in[index] = (float)pow(pole, index % PERIOD);
    }
    const double pitch = neiro_hz_to_midi((double)RATE_HZ / PERIOD);
    const cellofy_recording recording = {neiro_view_of(cellofy_in, LENGTH), RATE_HZ, pitch,
                                         open_string};
    assert_true(cellofy_learner_add(learner, CELLOFY_TARGET, &recording, NULL));
}

static double one_pole_db(double pole, int point) {
    const double angle = NEIRO_TWO_PI * neiro_midi_to_hz(cellofy_pitch_of(point)) / RATE_HZ;
    return -10 * log10(1 - 2 * pole * cos(angle) + pole * pole);
}

static double power_of_harmonics(double hz, int first, int last) {
    double power = 0;
    for (int number = first; number <= last; number++) {
        power += pow(10, cellofy_partial_db(number * hz) / 10);
    }
    return power;
}

/* The input stops at its 12th harmonic, 15.8 kHz. The target's powers fall as 1 / n. */
TEST(an_input_that_ends_early_like_an_mp3_leaves_no_hole_in_the_highs) {
    const double hz = neiro_midi_to_hz(88 - 12);
    const double expected = log(16.5 / 12.5) / log(12.5 / 6.5);
    neiro_cellofy_settings settings = cellofy_defaults;
    cellofy_silence();
    cellofy_add_tone(2 * hz, 12, 1);
    EACH_MODE(settings) {
        neiro_cellofy *cellofy = neiro_cellofy_create(RATE_HZ, &settings, NULL);
        neiro_cellofy_use_profile(cellofy, &profile, NEIRO_AT_ONCE);
        cellofy_play(cellofy, 0, LENGTH, NEIRO_MAX_BLOCK);
        neiro_cellofy_destroy(cellofy);
        assert_near(10 * log10(power_of_harmonics(hz, 13, 16) / power_of_harmonics(hz, 7, 12)),
                    10 * log10(expected), 3);
    }
}

/* Two seconds of a spectrum that falls by 24 dB an octave, and by 60 dB more at `cliff_hz`. */
static double bandwidth_after(cellofy_bandwidth *bandwidth, double level, double cliff_hz) {
    enum { BINS = 2049 };
    static float power[BINS];
    const cellofy_spectrum spectrum = {power, BINS, RATE_HZ / 2.0 / (BINS - 1)};
    for (int bin = 1; bin < BINS; bin++) {
        power[bin] =
            (float)(level * pow(100.0 / bin, 8) * (bin * spectrum.bin_hz < cliff_hz ? 1 : 1e-6));
    }
    for (int cycle = 0; cycle < 200; cycle++) {
        cellofy_bandwidth_hear(bandwidth, &spectrum, 0.01);
    }
    return bandwidth->hz;
}

TEST(a_cliff_ends_the_band_through_a_pause_and_a_slope_does_not) {
    cellofy_bandwidth bandwidth;
    for (int cliff_hz = 10000; cliff_hz <= 19000; cliff_hz += 1800) {
        cellofy_bandwidth_init(&bandwidth, RATE_HZ);
        assert_near(bandwidth_after(&bandwidth, 1, cliff_hz), cliff_hz, 500);
        assert_near(bandwidth_after(&bandwidth, 0, RATE_HZ), cliff_hz, 500);
        assert_near(bandwidth_after(&bandwidth, 1, RATE_HZ), RATE_HZ / 2.0, 0);
    }
}

TEST(the_papers_envelope_is_all_pole_and_from_the_lowest_notes_of_a_string) {
    cellofy_learner learner = {0};
    cellofy_profile learned = cellofy_builtin_profile;
    teach_one_pole(&learner, 0.7, 45 - 7);
    teach_one_pole(&learner, -0.5, 45 - 8);
    assert_true(cellofy_learner_finish(&learner, &learned, NULL));
    const float *envelope = learned.sides[CELLOFY_TARGET].envelope;
    for (int point = 150; point < 220; point += 10) {
        assert_near(envelope[point] - envelope[220],
                    one_pole_db(0.7, point) - one_pole_db(0.7, 220), 0.5);
    }
    assert_memory_equal(&learned.sides[CELLOFY_SOURCE],
                        &cellofy_builtin_profile.sides[CELLOFY_SOURCE], sizeof(cellofy_instrument));
}

TEST(the_papers_filter_is_the_ratio_of_the_envelopes_for_every_note) {
    enum { POINTS = 2206 }; /* 10 Hz apart */
    static float response[POINTS];
    const neiro_view view = neiro_view_of(response, POINTS);
    neiro_cellofy_settings settings = cellofy_defaults;
    settings.filter = NEIRO_CELLOFY_PAPER;
    neiro_cellofy *cellofy = neiro_cellofy_create(RATE_HZ, &settings, NULL);
    const cellofy_instrument *sides = cellofy_builtin_profile.sides;
    for (int pitch = 57; pitch <= 117; pitch += 12) {
        const int point = (int)cellofy_point_of(pitch);
        neiro_cellofy_response(cellofy, 40 + pitch / 2.0, &view);
        assert_near(measure_db(response[lround(neiro_midi_to_hz(pitch) / 10)]),
                    sides[CELLOFY_TARGET].envelope[point] - sides[CELLOFY_SOURCE].envelope[point],
                    0.01);
    }
    neiro_cellofy_destroy(cellofy);
}

static void check_refused(const cellofy_recording *recording, const char *cause) {
    cellofy_learner learner = {0};
    neiro_error error;
    assert_false(cellofy_learner_add(&learner, CELLOFY_SOURCE, recording, &error));
    assert_non_null(strstr(error.text, cause));
    assert_false(cellofy_learner_finish(&learner, &profile, &error));
    assert_non_null(strstr(error.text, "no notes yet"));
}

TEST(what_is_not_that_note_is_refused_with_the_cause) {
    cellofy_recording recording = tone(60, 1);
    recording.pitch = 65;
    check_refused(&recording, "no note at MIDI pitch 65");
    recording.pitch = 48;
    check_refused(&recording, "an octave above MIDI pitch 48");
    cellofy_add_tone(neiro_midi_to_hz(72), 1,
                     1); /* a viola's second harmonic is often its loudest */
    recording.pitch = 72;
    check_refused(&recording, "an octave below MIDI pitch 72");
    cellofy_silence();
    check_refused(&recording, "silent");
    cellofy_add_noise(0.1);
    check_refused(&recording, "no note");
    recording.samples.length = 1000;
    check_refused(&recording, "too short");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_filter_follows_the_pitch_and_keeps_the_loudness),
        cmocka_unit_test(half_the_depth_goes_half_the_way),
        cmocka_unit_test(adapting_takes_away_the_colour_of_another_instrument),
        cmocka_unit_test(the_top_octave_is_harmonic_and_at_the_level_of_the_target),
        cmocka_unit_test(an_input_that_ends_early_like_an_mp3_leaves_no_hole_in_the_highs),
        cmocka_unit_test(a_cliff_ends_the_band_through_a_pause_and_a_slope_does_not),
        cmocka_unit_test(the_papers_envelope_is_all_pole_and_from_the_lowest_notes_of_a_string),
        cmocka_unit_test(the_papers_filter_is_the_ratio_of_the_envelopes_for_every_note),
        cmocka_unit_test(what_is_not_that_note_is_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, learn_profile, NULL);
}
