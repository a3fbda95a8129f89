/* What the paper describes: overlap-add, stretching, reordering, Gabor's grains and bands. */
#include "core/grain_rig.h"

static double identity_error(grain_rig *rig, int length) {
    grain_rig_start(rig);
    const int latency = neiro_grain_latency(rig->granulator);
    grain_rig_run(rig, length + latency);
    return fmax(measure_error_db(rig->left + latency, rig->sound, length),
                measure_error_db(rig->right + latency, rig->sound, length));
}

TEST(stretch_one_is_the_identity_from_the_first_sample_to_the_last) {
    static const double shapes[][2] = {{50, 80}, {1, 2345}, {33.3, 35}, {2000, 1.7}, {20, 9000}};
    grain_rig_noise(grain_rig_open());
    for (int window = 0; window <= NEIRO_GRAIN_DRAWN; window++) {
        for (int shape = 0; shape < NEIRO_COUNT(shapes); shape++) {
            const int length = shapes[shape][0] > 1000 ? SECOND : SECOND / 5;
            grain_rig *rig = (window + shape) % 2 ? grain_rig_open() : grain_rig_open_array(length);
            rig->settings.window = window;
            rig->settings.length = shapes[shape][0];
            rig->settings.density = shapes[shape][1];
            assert_at_most(identity_error(rig, length), -120);
        }
    }
}

TEST(plain_windows_sum_as_the_paper_says) {
    static const struct {
        neiro_grain_window window;
        int shift;
        double sum, tolerance;
    } cases[] = {{NEIRO_GRAIN_TRIANGLE, 1024, 1, 1e-5},
                 {NEIRO_GRAIN_HANN, 512, 4 * 0.5, 1e-5},
                 {NEIRO_GRAIN_HAMMING, 512, 4 * 0.54, 0.081}}; /* its ends are faded */
    for (int index = 0; index < NEIRO_COUNT(cases); index++) {
        grain_rig *rig = grain_rig_open();
        grain_rig_constant(rig, 1);
        rig->settings.normalize = false;
        rig->settings.window = cases[index].window;
        const int shift = cases[index].shift;
        assert_true(neiro_grain_frame(&rig->settings, RATE, shift, 2048 - shift, NULL));
        grain_rig_start(rig);
        grain_rig_run(rig, 8192);
        assert_near(measure_peak(rig->left + 4096, 4096), cases[index].sum, 1e-5);
        assert_at_most(measure_jump(rig->left + 4096, 4096), cases[index].tolerance / 10);
    }
}

TEST(a_frame_out_of_range_is_refused) {
    neiro_grain_settings *settings = &grain_rig_open()->settings;
    assert_false(neiro_grain_frame(settings, RATE, 20, 20, NULL));
    assert_false(neiro_grain_frame(settings, RATE, RATE, RATE + 1, NULL));
    assert_false(neiro_grain_frame(settings, 192000, 1, 1000, NULL));
    assert_near(settings->length, 50, 0);
}

static double centre_of_energy(const float *samples, int count) {
    double moment = 0;
    double energy = 0;
    for (int index = 0; index < count; index++) {
        energy += samples[index] * samples[index];
        moment += (double)index * samples[index] * samples[index];
    }
    return moment / energy;
}

TEST(stretch_scales_the_duration) {
    static const double stretches[] = {0.25, 1, 1.5, 3.7};
    const double grain = 0.05 * RATE;
    for (int index = 0; index < NEIRO_COUNT(stretches); index++) {
        grain_rig *rig = grain_rig_open_array(SECOND);
        grain_rig_noise(rig);
        rig->settings.stretch = stretches[index];
        grain_rig_start(rig);
        grain_rig_run(rig, RIG_SAMPLES);
        const double expected = stretches[index] * SECOND;
        assert_between(rig->done_at, expected, expected + grain);
        assert_near(2 * centre_of_energy(rig->left, RIG_SAMPLES), expected, grain);
        assert_near(measure_peak(rig->left + rig->done_at, RIG_SAMPLES - rig->done_at), 0, 0);
    }
}

TEST(playing_again_at_the_end_is_exact_again) {
    grain_rig *rig = grain_rig_open_array(6400);
    grain_rig_noise(rig);
    grain_rig_start(rig);
    grain_rig_run(rig, 6400);
    assert_int_equal(rig->done_at, 6400);
    assert_true(neiro_grain_play(rig->granulator, NULL));
    grain_rig_run(rig, 6400);
    assert_at_most(measure_error_db(rig->left, rig->sound, 6400), -120);
}

TEST(a_loop_repeats_the_array_exactly) {
    static const int lengths[] = {7, 1001, 10007};
    for (int index = 0; index < NEIRO_COUNT(lengths); index++) {
        grain_rig *rig = grain_rig_open_array(lengths[index]);
        grain_rig_noise(rig);
        rig->settings.loop = true;
        grain_rig_start(rig);
        grain_rig_run(rig, SECOND);
        for (int at = 0; at < SECOND; at++) {
            assert_near(rig->left[at], rig->sound[at % lengths[index]], 1e-6);
        }
        assert_int_equal(rig->done_at, -1);
    }
}

/* On a ramp, a grain's middle sample tells where it was taken from. */
static grain_rig *play_ramp(neiro_grain_order order, double reverse) {
    grain_rig *rig = grain_rig_open_array(40000);
    for (int index = 0; index < 40000; index++) {
        rig->sound[index] = (float)index;
    }
    rig->settings.order = order;
    rig->settings.reverse = reverse;
    rig->settings.normalize = false;
    rig->settings.window = NEIRO_GRAIN_TUKEY;
    assert_true(neiro_grain_frame(&rig->settings, RATE, 100, 0, NULL));
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND);
    assert_between(rig->done_at, 40000, 40200);
    return rig;
}

TEST(reverse_order_lays_forward_grains_from_the_end) {
    const grain_rig *rig = play_ramp(NEIRO_GRAIN_REVERSE, 0);
    for (int middle = 150; middle < 39900; middle += 100) {
        assert_near(rig->left[middle], 39999 - middle, 0.1);
        assert_near(rig->left[middle + 10] - rig->left[middle], 10, 0.1);
    }
}

TEST(random_order_draws_evenly_from_the_whole_array) {
    const grain_rig *rig = play_ramp(NEIRO_GRAIN_RANDOM, 0);
    int quarters[4] = {0};
    for (int middle = 50; middle < 20000; middle += 100) {
        quarters[(int)rig->left[middle] / 10000]++;
    }
    for (int quarter = 0; quarter < 4; quarter++) {
        assert_near(quarters[quarter], 50, 20);
    }
}

TEST(reversal_has_its_probability) {
    const grain_rig *rig = play_ramp(NEIRO_GRAIN_FORWARD, 0.25);
    int reversed = 0;
    for (int middle = 50; middle < 40000; middle += 100) {
        reversed += rig->left[middle + 10] < rig->left[middle];
    }
    assert_near(reversed, 100, 26);
}

TEST(reversed_grains_in_reverse_order_play_the_array_backwards) {
    grain_rig *rig = grain_rig_open_array(10000);
    grain_rig_noise(rig);
    rig->settings.order = NEIRO_GRAIN_REVERSE;
    rig->settings.reverse = 1;
    grain_rig_start(rig);
    grain_rig_run(rig, 10000);
    for (int at = 0; at < 10000; at++) {
        assert_near(rig->left[at], rig->sound[9999 - at], 1e-5);
    }
}

TEST(gabor_grains_start_between_samples) {
    grain_rig *rig = grain_rig_open();
    rig->settings.source = NEIRO_GRAIN_SINE;
    rig->settings.window = NEIRO_GRAIN_GAUSSIAN;
    rig->settings.frequency = 3000;
    rig->settings.length = 5;
    rig->settings.density = 61.7;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND);
    const double end = exp(-4.5);
    for (int at = 0; at < SECOND; at++) {
        const double seconds = fmod((double)at / RATE, 1 / 61.7) - 0.0025;
        const double bell = fmax(0, exp(-0.5 * pow(seconds / (0.005 / 6), 2)) - end) / (1 - end);
        assert_near(rig->left[at], 0.5 * bell * cos(NEIRO_TWO_PI * 3000 * seconds), 1e-5);
    }
}

TEST(overlapping_sine_grains_join_into_a_tone) {
    grain_rig *rig = grain_rig_open();
    rig->settings.source = NEIRO_GRAIN_SINE;
    rig->settings.pitch = 12;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND / 2);
    grain_rig_run(rig, SECOND / 2);
    assert_near(measure_partial(rig->left, SECOND / 2, 880.0 / RATE), 0.5, 1e-4);
    assert_at_most(measure_inharmonic_db(rig->left, SECOND / 2, 880.0 / RATE, 0.5), -100);
}

static void mix_tones(grain_rig *rig, double low_hz, double high_hz) {
    for (int index = 0; index < RIG_SAMPLES; index++) {
        rig->sound[index] = (float)(0.5 * sin(NEIRO_TWO_PI * low_hz * index / RATE) +
                                    0.1 * sin(NEIRO_TWO_PI * high_hz * index / RATE));
    }
}

static double partial_db(const float *samples, int count, double hz) {
    return measure_db(measure_partial(samples, count, hz / RATE));
}

TEST(spectrum_grains_follow_the_partials) {
    for (int is_live = 0; is_live < 2; is_live++) {
        grain_rig *rig = is_live ? grain_rig_open() : grain_rig_open_array(SECOND);
        mix_tones(rig, 313, 2511);
        rig->settings.source = NEIRO_GRAIN_SPECTRUM;
        rig->settings.stretch = 3;
        rig->settings.pitch = 12;
        grain_rig_start(rig);
        grain_rig_run(rig, SECOND);
        grain_rig_run(rig, SECOND / 2);
        assert_near(partial_db(rig->left, SECOND / 2, 626), measure_db(0.5), 0.3);
        assert_near(partial_db(rig->left, SECOND / 2, 5022), measure_db(0.1), 0.3);
        rig->settings.partials = 1;
        grain_rig_apply(rig);
        grain_rig_run(rig, SECOND / 2);
        assert_near(partial_db(rig->left + SECOND / 4, SECOND / 4, 626), measure_db(0.5), 0.3);
        assert_at_most(partial_db(rig->left + SECOND / 4, SECOND / 4, 5022), -90);
    }
}

TEST(a_live_spectrum_is_as_late_as_it_says) {
    grain_rig *rig = grain_rig_open();
    grain_rig_tone(rig, 1000);
    for (int index = 0; index < SECOND; index++) {
        rig->sound[index] *= (float)exp(-pow((index - 15000) / 3000.0, 2));
    }
    rig->settings.source = NEIRO_GRAIN_SPECTRUM;
    grain_rig_start(rig);
    grain_rig_run(rig, SECOND);
    assert_near(centre_of_energy(rig->left, SECOND), 15000 + neiro_grain_latency(rig->granulator),
                30);
}

TEST(bands_sum_to_the_source) {
    grain_rig_noise(grain_rig_open());
    for (int bands = 2; bands <= NEIRO_GRAIN_MAX_BANDS; bands++) {
        grain_rig *rig = bands % 2 ? grain_rig_open() : grain_rig_open_array(SECOND / 4);
        rig->settings.bands = bands;
        rig->settings.crossovers = (neiro_list){bands > 5 ? 3 : 0, {9000, 20, 20000}};
        assert_at_most(identity_error(rig, SECOND / 4), -120);
    }
}

TEST(each_band_has_its_own_pitch_and_stretch) {
    grain_rig *rig = grain_rig_open_array(SECOND);
    mix_tones(rig, 300, 3000);
    rig->settings.bands = 2;
    rig->settings.align = true;
    rig->settings.band_pitch = (neiro_list){2, {24, -12}};
    rig->settings.band_stretch = (neiro_list){2, {1, 2}};
    grain_rig_start(rig);
    grain_rig_run(rig, 3 * SECOND);
    const float *early = rig->left + SECOND / 4;
    const float *late = rig->left + 5 * SECOND / 4;
    assert_near(partial_db(early, SECOND / 2, 1200), measure_db(0.5), 0.3);
    assert_near(partial_db(early, SECOND / 2, 1500), measure_db(0.1), 0.3);
    assert_at_most(partial_db(early, SECOND / 2, 150), -80);
    assert_at_most(partial_db(early, SECOND / 2, 12000), -80);
    assert_at_most(partial_db(late, SECOND / 2, 1200), -80);
    assert_near(partial_db(late, SECOND / 2, 1500), measure_db(0.1), 0.3);
    assert_near(rig->done_at - neiro_grain_latency(rig->granulator), 2 * SECOND, 0.05 * RATE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stretch_one_is_the_identity_from_the_first_sample_to_the_last),
        cmocka_unit_test(plain_windows_sum_as_the_paper_says),
        cmocka_unit_test(a_frame_out_of_range_is_refused),
        cmocka_unit_test(stretch_scales_the_duration),
        cmocka_unit_test(playing_again_at_the_end_is_exact_again),
        cmocka_unit_test(a_loop_repeats_the_array_exactly),
        cmocka_unit_test(reverse_order_lays_forward_grains_from_the_end),
        cmocka_unit_test(random_order_draws_evenly_from_the_whole_array),
        cmocka_unit_test(reversal_has_its_probability),
        cmocka_unit_test(reversed_grains_in_reverse_order_play_the_array_backwards),
        cmocka_unit_test(gabor_grains_start_between_samples),
        cmocka_unit_test(overlapping_sine_grains_join_into_a_tone),
        cmocka_unit_test(spectrum_grains_follow_the_partials),
        cmocka_unit_test(a_live_spectrum_is_as_late_as_it_says),
        cmocka_unit_test(bands_sum_to_the_source),
        cmocka_unit_test(each_band_has_its_own_pitch_and_stretch),
    };
    return cmocka_run_group_tests(tests, NULL, grain_rig_close);
}
