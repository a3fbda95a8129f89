/* Windows, transposition, alignment, spreads and loudness. */
#include "core/grain_rig.h"

#include <string.h>

static void fire(grain_rig *rig, neiro_grain_shot shot, int count) {
    rig->settings.density = 0;
    grain_rig_start(rig);
    neiro_grain_fire(rig->granulator, &shot);
    grain_rig_run(rig, count);
}

static double window_formula(neiro_grain_window window, double phase) {
    const double cosine = cos(NEIRO_TWO_PI * phase);
    switch (window) {
    case NEIRO_GRAIN_GAUSSIAN:
        return (exp(-18 * pow(phase - 0.5, 2)) - exp(-4.5)) / (1 - exp(-4.5));
    case NEIRO_GRAIN_HANN:
        return 0.5 - 0.5 * cosine;
    case NEIRO_GRAIN_HAMMING:
        return 0.54 - 0.46 * cosine;
    case NEIRO_GRAIN_TRIANGLE:
        return 1 - fabs(2 * phase - 1);
    case NEIRO_GRAIN_TUKEY:
        return fabs(phase - 0.5) < 0.25 ? 1 : 1 - cosine * cosine;
    case NEIRO_GRAIN_DRAWN:
        break;
    }
    return 1 - phase / 2;
}

TEST(windows_have_their_shapes_and_always_fade) {
    float drawn[] = {1, 0.75F, 0.5F};
    for (int window = 0; window <= NEIRO_GRAIN_DRAWN; window++) {
        grain_rig *rig = grain_rig_open_array(SECOND);
        grain_rig_constant(rig, 1);
        rig->settings.window = window;
        rig->settings.window_array = neiro_view_of(drawn, NEIRO_COUNT(drawn));
        fire(rig, (neiro_grain_shot){.delay = 100.25, .position = 999.25, .length = 100}, 5000);
        for (int at = 150; at < 4460; at++) {
            assert_near(rig->left[at], window_formula(window, (at - 100.25) / 4410), 1e-5);
        }
        assert_at_most(measure_peak(rig->left, 101), 1e-6);
        assert_at_most(measure_peak(rig->left + 4511, 400), 1e-6);
        assert_at_most(measure_jump(rig->left, 5000), 1.5 / 44);
    }
}

TEST(a_new_drawn_window_leaves_sounding_grains_alone) {
    float drawn[] = {1, 1};
    grain_rig *rig = grain_rig_open_array(SECOND);
    grain_rig_constant(rig, 1);
    rig->settings.window = NEIRO_GRAIN_DRAWN;
    rig->settings.window_array = neiro_view_of(drawn, 2);
    fire(rig, (neiro_grain_shot){.position = 1000, .length = 100}, 640);
    for (int change = 0; change < 4; change++) {
        drawn[0] = drawn[1] = 0.1F * (float)(change + 1);
        rig->settings.window_array.serial++;
        grain_rig_apply(rig);
        grain_rig_run(rig, 640);
        assert_near(measure_mean(rig->left, 640), 1, 1e-6);
    }
    grain_rig_run(rig, 6400);
    neiro_grain_fire(rig->granulator, &(neiro_grain_shot){.position = 1000, .length = 100});
    grain_rig_run(rig, 6400);
    assert_near(measure_peak(rig->left, 6400), 0.4, 1e-6);
}

TEST(a_fired_grain_has_its_own_parameters) {
    static const double tolerances[] = {[NEIRO_GRAIN_FAST] = 1e-5, [NEIRO_GRAIN_AUTO] = 5e-5};
    for (int quality = 0; quality < NEIRO_COUNT(tolerances); quality++) {
        grain_rig *rig = grain_rig_open_array(2 * SECOND);
        grain_rig_tone(rig, 301);
        rig->settings.quality = quality;
        const neiro_grain_shot shot = {70.5, 123.5, 1, 20, 7, -0.5, -6, .is_reversed = true};
        fire(rig, shot, 1000);
        const double ratio = exp2(7.0 / 12);
        for (int at = 71; at < 952; at++) {
            const double position = SECOND + 123.5 + ratio * (882 - (at - 70.5));
            const double expected = sin(NEIRO_TWO_PI * 301 * position / RATE) * pow(10, -0.3) *
                                    window_formula(NEIRO_GRAIN_HANN, (at - 70.5) / 882);
            assert_near(rig->left[at], expected * sqrt(1.5), tolerances[quality]);
            assert_near(rig->right[at], expected * sqrt(0.5), tolerances[quality]);
        }
    }
}

/* A stretch that matches the pitch puts the grains in unison, so only the reading is measured. */
static void play_faster(grain_rig *rig, double hz, double semitones) {
    grain_rig_tone(rig, hz);
    rig->settings.quality = NEIRO_GRAIN_BEST;
    rig->settings.pitch = semitones;
    rig->settings.stretch = exp2(-semitones / 12);
    grain_rig_start(rig);
    grain_rig_run(rig, 12000);
}

TEST(transposing_up_does_not_alias) {
    static const double pitches[] = {5, 12, 23.3, 24, 36};
    for (int index = 0; index < NEIRO_COUNT(pitches); index++) {
        const double ratio = exp2(pitches[index] / 12);
        grain_rig *rig = grain_rig_open_array(RIG_SAMPLES);
        play_faster(rig, 22300 / ratio, pitches[index]);
        assert_at_most(measure_db(measure_peak(rig->left + 4000, 8000)), -80);
        play_faster(rig, 14000 / ratio, pitches[index]);
        assert_near(measure_partial(rig->left + 4000, 8000, 14000.0 / RATE), 1, 0.01);
        assert_at_most(measure_inharmonic_db(rig->left + 4000, 8000, 14000.0 / RATE, 0.5), -75);
    }
}

TEST(an_array_at_another_rate_plays_in_tune_and_in_time) {
    static const double rates[] = {22050, 48000, 192000};
    for (int index = 0; index < NEIRO_COUNT(rates); index++) {
        grain_rig *rig = grain_rig_open_array((int)rates[index] / 2);
        grain_rig_tone(rig, 1000 * RATE / rates[index]);
        rig->settings.array_rate = rates[index];
        grain_rig_start(rig);
        grain_rig_run(rig, SECOND);
        for (int at = 100; at < SECOND / 2 - 100; at++) {
            assert_near(rig->left[at], sin(NEIRO_TWO_PI * 1000 * at / RATE), 2e-4);
        }
        assert_near(rig->done_at, 0.5 * SECOND, 128);
    }
}

TEST(aligned_grains_keep_a_clean_pitch) {
    static const double cases[][3] = {{220, 2, 0}, {65.4, 8, 0}, {1567, 3, 0}, {311, 1, 7}};
    for (int index = 0; index < 2 * NEIRO_COUNT(cases); index++) {
        const double *values = cases[index / 2];
        grain_rig *rig = index % 2 ? grain_rig_open() : grain_rig_open_array(RIG_SAMPLES);
        for (int at = 0; at < RIG_SAMPLES; at++) {
            const double angle = NEIRO_TWO_PI * values[0] * at / RATE;
            rig->sound[at] = (float)(sin(angle) + sin(2 * angle) / 2 + sin(3 * angle) / 3);
        }
        rig->settings.align = true;
        rig->settings.stretch = values[1];
        rig->settings.pitch = values[2];
        grain_rig_start(rig);
        grain_rig_run(rig, SECOND);
        grain_rig_run(rig, SECOND);
        const double expected = values[0] * exp2(values[2] / 12) / RATE;
        assert_near(1200 * log2(measure_strongest(rig->left, SECOND) / expected), 0, 0.1);
        assert_at_most(measure_inharmonic_db(rig->left, SECOND, expected, 0.5), -50);
    }
}

TEST(pitch_spread_snaps_to_the_scale) {
    grain_rig *rig = grain_rig_open();
    rig->settings.source = NEIRO_GRAIN_SINE;
    rig->settings.density = 20;
    rig->settings.pitch = 2;
    rig->settings.pitch_spread = 12;
    rig->settings.scale = (neiro_list){3, {60, 4, -5}};
    grain_rig_start(rig);
    grain_rig_run(rig, RIG_SAMPLES);
    unsigned heard = 0;
    for (int start = 0; start < RIG_SAMPLES; start += 2205) {
        const double offset =
            12 * log2(measure_strongest(rig->left + start, 2205) * RATE / 440) - 2;
        assert_near(offset, round(offset), 0.02);
        heard |= 1U << (lround(offset) + 12);
    }
    assert_int_equal(heard, 1 | 1 << 4 | 1 << 7 | 1 << 12 | 1 << 16 | 1 << 19 | 1 << 24);
}

typedef struct {
    double least, most, sum;
    int count;
} tally;

static void note(tally *values, double value) {
    values->least = values->count ? fmin(values->least, value) : value;
    values->most = values->count ? fmax(values->most, value) : value;
    values->sum += value;
    values->count++;
}

TEST(spreads_cover_their_ranges) {
    grain_rig *rig = grain_rig_open_array(SECOND);
    grain_rig_constant(rig, 1);
    rig->settings.loop = true;
    rig->settings.window = NEIRO_GRAIN_TRIANGLE;
    rig->settings.length = 4;
    rig->settings.density = 100;
    rig->settings.time_spread = 0.3;
    rig->settings.length_spread = 0.5;
    rig->settings.pan_spread = 0.6;
    rig->settings.level_spread = 12;
    grain_rig_start(rig);
    grain_rig_run(rig, RIG_SAMPLES);
    tally intervals = {0};
    tally lengths = {0};
    tally pans = {0};
    tally levels = {0};
    for (int at = 1, onset = 0; at < RIG_SAMPLES; at++) {
        if (rig->left[at] > 0 && rig->left[at - 1] == 0 && at > 1) {
            note(&intervals, (at - onset) * 1000.0 / RATE);
            onset = at;
        } else if (rig->left[at] == 0 && rig->left[at - 1] > 0) {
            const double left = pow(measure_peak(rig->left + onset, at - onset), 2);
            const double right = pow(measure_peak(rig->right + onset, at - onset), 2);
            note(&lengths, (at - onset) * 1000.0 / RATE);
            note(&pans, (right - left) / (right + left));
            note(&levels, 10 * log10((left + right) / 2));
        }
    }
    assert_near(intervals.sum / intervals.count, 10, 0.5);
    assert_near(intervals.least, 7, 0.1);
    assert_at_least(intervals.most, 18);
    assert_near(lengths.least, 2, 0.1);
    assert_near(lengths.most, 6, 0.1);
    assert_near(pans.least, -0.6, 0.02);
    assert_near(pans.most, 0.6, 0.02);
    assert_near(levels.least, -12, 0.3);
    assert_near(levels.most, 0, 0.3);
}

/* A low tone is the hard case: a small spread leaves its grains in phase, and a large one not. */
TEST(loudness_is_even_over_density) {
    static const double spreads[] = {0.2, 3, 500};
    static const double densities[] = {20, 50, 400, 8000};
    for (int is_noise = 0; is_noise < 2; is_noise++) {
        grain_rig *rig = grain_rig_open_array(RIG_SAMPLES);
        is_noise ? grain_rig_noise(rig) : grain_rig_tone(rig, 110);
        rig->settings.quality = NEIRO_GRAIN_FAST;
        rig->settings.loop = true;
        for (int index = 0; index < NEIRO_COUNT(spreads) * NEIRO_COUNT(densities); index++) {
            rig->settings.position_spread = spreads[index % NEIRO_COUNT(spreads)];
            rig->settings.density = densities[index / NEIRO_COUNT(spreads)];
            grain_rig_start(rig);
            grain_rig_run(rig, SECOND / 4);
            grain_rig_run(rig, SECOND);
            assert_near(
                measure_db(measure_rms(rig->left, SECOND) / measure_rms(rig->sound, SECOND)), 0,
                1.5);
        }
    }
}

/* Evenly spaced grains have lines `density` apart. Each case puts the tone between two of them. */
TEST(even_grains_do_not_cancel_a_tone) {
    static const struct {
        double hz, density, pitch, stretch, reverse;
    } cases[] = {{440, 80, 12, 1, 0}, {880, 80, -12, 1, 0}, {97, 1000, 12, 1, 0},
                 {440, 400, 0, 3, 0}, {440, 4000, 0, 1, 1}, {41, 300, 0, 1000, 0}};
    for (int index = 0; index < NEIRO_COUNT(cases); index++) {
        grain_rig *rig = grain_rig_open_array(RIG_SAMPLES);
        grain_rig_tone(rig, cases[index].hz);
        rig->settings.quality = NEIRO_GRAIN_FAST;
        rig->settings.density = cases[index].density;
        rig->settings.pitch = cases[index].pitch;
        rig->settings.stretch = cases[index].stretch;
        rig->settings.reverse = cases[index].reverse;
        grain_rig_start(rig);
        grain_rig_run(rig, SECOND / 2);
        grain_rig_run(rig, 2 * SECOND);
        assert_near(measure_db(measure_rms(rig->left, 2 * SECOND) * sqrt(2)), 0, 1.5);
    }
}

/* Noise needs no scatter, but the low note that follows it does. */
TEST(noise_between_notes_does_not_cancel_the_next) {
    enum { BAR = 2 * SECOND, NOTE = SECOND / 5 };
    grain_rig *rig = grain_rig_open_array(RIG_SAMPLES);
    grain_rig_noise(rig);
    for (int at = 0; at < RIG_SAMPLES; at++) {
        const bool is_note = at % BAR >= BAR - NOTE;
        rig->sound[at] = is_note ? (float)sin(NEIRO_TWO_PI * 200 * at / RATE) : rig->sound[at];
    }
    rig->settings.quality = NEIRO_GRAIN_FAST;
    rig->settings.density = 400;
    rig->settings.pitch = 7;
    grain_rig_start(rig);
    grain_rig_run(rig, RIG_SAMPLES);
    for (int end = BAR; end <= RIG_SAMPLES; end += BAR) {
        assert_near(measure_db(measure_rms(rig->left + end - NOTE, NOTE) * sqrt(2)), 0, 4);
    }
}

/* At the default overlap of two, no tone cancels, so nothing is left to chance. */
TEST(the_default_grains_need_no_scatter) {
    static float first[SECOND / 2];
    for (int hz = 440; hz < 480; hz += 10) {
        grain_rig *rig = grain_rig_open();
        grain_rig_tone(rig, hz);
        rig->settings.pitch = 12;
        for (int take = 0; take < 2; take++) {
            memcpy(first, rig->left, sizeof first);
            rig->settings.seed.value++;
            grain_rig_start(rig);
            grain_rig_run(rig, SECOND / 2);
            grain_rig_run(rig, SECOND / 2);
        }
        assert_memory_equal(first, rig->left, sizeof first);
        assert_near(measure_db(measure_rms(first, SECOND / 2) * sqrt(2)), 0, 0.5);
    }
}

/* The fourth difference leaves 2e-7 of a 150 Hz tone, and much of any corner in the gain. */
TEST(evening_out_adds_no_clicks) {
    static float bent[2 * SECOND];
    grain_rig *rig = grain_rig_open();
    grain_rig_tone(rig, 150);
    rig->settings.density = 200;
    rig->settings.position_spread = 100;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND / 2);
    grain_rig_run(rig, 2 * SECOND + 2);
    for (int at = 0; at < 2 * SECOND; at++) {
        bent[at] = rig->left[at] - 2 * rig->left[at + 1] + rig->left[at + 2];
    }
    assert_at_most(measure_db(grain_rig_bend(bent, 2 * SECOND)), -80);
}

TEST(grains_that_fall_out_of_step_leave_no_hole) {
    grain_rig *rig = grain_rig_open();
    grain_rig_noise(rig);
    rig->settings.density = 4000;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND / 2);
    rig->settings.position_spread = 200;
    grain_rig_apply(rig);
    grain_rig_run(rig, SECOND / 5);
    grain_rig_run(rig, SECOND / 5);
    assert_at_least(measure_db(measure_rms(rig->left, SECOND / 5) * sqrt(3)), -4);
}

/* Scattered by next to nothing, the grains of a crowd must add up as their windows do. */
TEST(a_crowd_sums_to_its_windows) {
    static const double means[] = {
        [NEIRO_GRAIN_GAUSSIAN] = 0.4101, [NEIRO_GRAIN_HANN] = 0.5,   [NEIRO_GRAIN_HAMMING] = 0.5384,
        [NEIRO_GRAIN_TRIANGLE] = 0.5,    [NEIRO_GRAIN_TUKEY] = 0.75, [NEIRO_GRAIN_DRAWN] = 0.5};
    enum { OVERLAP = 200, LENGTH = SECOND / 4, SETTLED = 2400 };
    static float spaced[2 * LENGTH]; /* as in a 64-bit Pd */
    for (int index = 0; index < 3 * NEIRO_COUNT(means); index++) {
        const int layout = index % 3;
        grain_rig *rig = layout == 0 ? grain_rig_open() : grain_rig_open_array(LENGTH);
        grain_rig_tone(rig, 301);
        if (layout == 2) {
            rig->sound[5000] = 0;
            for (int at = 0; at < LENGTH; at++) {
                spaced[2 * at] = at == 5000 ? NAN : rig->sound[at];
                spaced[2 * at + 1] = 1000;
            }
            rig->settings.array.data = spaced;
            rig->settings.array.stride = 2;
        }
        rig->settings.window = index / 3;
        rig->settings.density = OVERLAP * 1000 / rig->settings.length;
        rig->settings.position.values[0] = 100;
        rig->settings.position_spread = 1e-6;
        rig->settings.pan = 0.5;
        rig->settings.normalize = false;
        grain_rig_start(rig);
        grain_rig_run(rig, LENGTH);
        const int shift = layout == 0 ? -100 - neiro_grain_latency(rig->granulator) : 100;
        for (int at = SETTLED; at < LENGTH - SETTLED; at++) {
            const double expected = means[index / 3] * rig->sound[at + shift];
            assert_near(rig->left[at] / OVERLAP, expected * sqrt(0.5), 3e-4);
            assert_near(rig->right[at] / OVERLAP, expected * sqrt(1.5), 3e-4);
        }
    }
}

TEST(grains_that_fall_into_step_make_no_burst) {
    grain_rig *rig = grain_rig_open_array(RIG_SAMPLES);
    grain_rig_tone(rig, 220);
    rig->settings.density = 10000;
    rig->settings.position_spread = 200;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND / 2);
    rig->settings.position_spread = 0;
    grain_rig_apply(rig);
    grain_rig_run(rig, SECOND / 2);
    assert_at_most(measure_peak(rig->left, SECOND / 2), 2.5);
    assert_at_most(measure_error_db(rig->left + 4410, rig->sound + SECOND / 2 + 4410, 4410), -120);
}

TEST(the_seed_decides_the_sound_and_the_block_size_does_not) {
    static float first[SECOND / 2];
    grain_rig *rig = grain_rig_open();
    grain_rig_noise(rig);
    rig->settings.bands = 3;
    rig->settings.time_spread = rig->settings.pan_spread = rig->settings.reverse = 0.5;
    rig->settings.pitch_spread = rig->settings.position_spread = 9;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND / 2);
    memcpy(first, rig->left, sizeof first);

    neiro_grain_reset(rig->granulator);
    rig->fed = 0;
    rig->block = 7;
    grain_rig_run(rig, SECOND / 2);
    assert_memory_equal(first, rig->left, sizeof first);

    rig->settings.seed.value++;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND / 2);
    assert_at_least(measure_error_db(rig->left, first, SECOND / 2), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(windows_have_their_shapes_and_always_fade),
        cmocka_unit_test(a_new_drawn_window_leaves_sounding_grains_alone),
        cmocka_unit_test(a_fired_grain_has_its_own_parameters),
        cmocka_unit_test(transposing_up_does_not_alias),
        cmocka_unit_test(an_array_at_another_rate_plays_in_tune_and_in_time),
        cmocka_unit_test(aligned_grains_keep_a_clean_pitch),
        cmocka_unit_test(pitch_spread_snaps_to_the_scale),
        cmocka_unit_test(spreads_cover_their_ranges),
        cmocka_unit_test(loudness_is_even_over_density),
        cmocka_unit_test(even_grains_do_not_cancel_a_tone),
        cmocka_unit_test(noise_between_notes_does_not_cancel_the_next),
        cmocka_unit_test(the_default_grains_need_no_scatter),
        cmocka_unit_test(evening_out_adds_no_clicks),
        cmocka_unit_test(grains_that_fall_out_of_step_leave_no_hole),
        cmocka_unit_test(a_crowd_sums_to_its_windows),
        cmocka_unit_test(grains_that_fall_into_step_make_no_burst),
        cmocka_unit_test(the_seed_decides_the_sound_and_the_block_size_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, grain_rig_close);
}
