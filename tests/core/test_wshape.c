#include "core/wshape/wshape.h"
#include "support/testing.h"

#include <string.h>

enum { RATE = 44100, LENGTH = 24576, SETTLED = 16384, TAIL = LENGTH - SETTLED, TABLE = 1025 };

static float signal[LENGTH], indices[LENGTH], output[LENGTH], other[LENGTH], table[TABLE];

static neiro_wshape_settings sawtooth(int order) {
    neiro_wshape_settings settings = {.antialias = true, .dcblock = true, .mix = 1};
    for (; settings.harmonics.count < order; settings.harmonics.count++) {
        settings.harmonics.values[settings.harmonics.count] = 1.0 / (settings.harmonics.count + 1);
    }
    return settings;
}

static void feed(double hz, double amplitude, double index) {
    for (int sample = 0; sample < LENGTH; sample++) {
        signal[sample] = (float)(amplitude * cos(NEIRO_TWO_PI * hz * sample / RATE));
        indices[sample] = (float)index;
    }
}

static void play(neiro_wshape *shaper, int from, int to, int block) {
    for (int at = from; at < to; at += block) {
        neiro_wshape_process(shaper, (const float *[]){signal + at, indices + at},
                             (float *[]){output + at}, neiro_min(block, to - at));
    }
}

/* The settings change to `later` once the sound has settled. */
static void run_changing(const neiro_wshape_settings *settings, const neiro_wshape_settings *later,
                         int block) {
    neiro_wshape *shaper = neiro_wshape_create(RATE, settings, NULL);
    play(shaper, 0, SETTLED, block);
    assert_true(neiro_wshape_set(shaper, later, NEIRO_GLIDE, NULL));
    play(shaper, SETTLED, LENGTH, block);
    neiro_wshape_destroy(shaper);
}

static void run(const neiro_wshape_settings *settings) {
    run_changing(settings, settings, NEIRO_MAX_BLOCK);
}

static double partial(double hz) {
    return measure_partial(output + SETTLED, TAIL, hz / RATE);
}

static double aliasing(double hz) {
    return measure_inharmonic_db(output + SETTLED, TAIL, hz / RATE, 20000.0 / RATE);
}

static neiro_list spectrum_of(const neiro_wshape_settings *settings, double index) {
    neiro_list spectrum;
    neiro_wshape *shaper = neiro_wshape_create(RATE, settings, NULL);
    neiro_wshape_spectrum(shaper, index, &spectrum);
    neiro_wshape_destroy(shaper);
    return spectrum;
}

TEST(a_cosine_gives_the_asked_harmonics_up_to_order_64) {
    const neiro_wshape_settings settings = sawtooth(64);
    feed(301, 1, 1);
    run(&settings);
    for (int harmonic = 1; harmonic <= 64; harmonic++) {
        assert_near(measure_db(partial(301 * harmonic) * harmonic), 0, 0.01);
    }
    assert_at_most(measure_db(partial(301 * 65)), -100);
}

/* Equation 1. An order multiplies the rounding of its argument, and so the bound grows with it. */
TEST(each_order_alone_is_its_chebyshev_polynomial) {
    enum { COUNT = 1024 };
    feed(301, 1, 1);
    for (int order = 1; order <= NEIRO_WSHAPE_MAX_ORDER; order++) {
        neiro_wshape_settings settings = {.harmonics.count = order, .mix = 1};
        settings.harmonics.values[order - 1] = 1;
        neiro_wshape *shaper = neiro_wshape_create(RATE, &settings, NULL);
        const int latency = neiro_wshape_latency(shaper);
        play(shaper, 0, latency + COUNT, NEIRO_MAX_BLOCK);
        neiro_wshape_destroy(shaper);
        for (int sample = 0; sample < COUNT; sample++) {
            other[sample] = (float)cos(order * acos((double)signal[sample]));
        }
        assert_at_most(measure_error_db(output + latency, other, COUNT), -130 + measure_db(order));
    }
}

/* Neither the DC filter nor the ripple of the follower may disturb the bottom of the piano. */
TEST(the_lowest_notes_keep_their_harmonics) {
    enum { PERIOD = 1536, CYCLES = 16 };
    const neiro_wshape_settings settings = sawtooth(16);
    neiro_wshape *shaper = neiro_wshape_create(RATE, &settings, NULL);
    feed((double)RATE / PERIOD, 1, 1);
    for (int round = 0; round < 3; round++) {
        play(shaper, 0, CYCLES * PERIOD, NEIRO_MAX_BLOCK);
    }
    neiro_wshape_destroy(shaper);
    for (int harmonic = 1; harmonic <= 4; harmonic++) {
        const double found = measure_partial(output, CYCLES * PERIOD, (double)harmonic / PERIOD);
        assert_near(measure_db(found * harmonic), 0, 0.01);
    }
}

TEST(sixteen_harmonics_do_not_alias) {
    neiro_wshape_settings settings = sawtooth(16);
    const double tones[] = {1760, 3190, 3520, 9050, 17003, 4999};
    for (int tone = 0; tone < NEIRO_COUNT(tones); tone++) {
        feed(tones[tone], 1, 1);
        run(&settings);
        assert_at_most(aliasing(tones[tone]), -96);
    }
    settings.antialias = false;
    run(&settings);
    assert_at_least(aliasing(4999), -20);
}

TEST(a_weak_high_partial_over_a_low_tone_does_not_alias) {
    const neiro_wshape_settings settings = sawtooth(32);
    for (int decibels = -10; decibels >= -90; decibels -= 20) {
        const double weak = neiro_db_to_gain(decibels);
        feed(410, 0.99 - weak, 1);
        for (int sample = 0; sample < LENGTH; sample++) {
            signal[sample] += (float)(weak * sin(NEIRO_TWO_PI * 410 * 45 * sample / RATE));
        }
        run(&settings);
        assert_at_most(aliasing(410), -90);
    }
}

/* T3(a cos t) = 3a(a^2 - 1) cos t + a^3 cos 3t, and T2(a cos t) = a^2 - 1 + a^2 cos 2t. */
TEST(the_spectrum_is_that_of_equation_6) {
    const neiro_wshape_settings settings = {.harmonics = {3, {0, 1, 1}}};
    const neiro_list spectrum = spectrum_of(&settings, 0.5);
    const double expected[] = {-1.5, -1.125, 0.25, 0.125};
    assert_int_equal(spectrum.count, 4);
    for (int harmonic = 0; harmonic < 4; harmonic++) {
        assert_near(spectrum.values[harmonic], expected[harmonic], 1e-12);
    }
}

TEST(the_spectrum_matches_the_sound) {
    neiro_wshape_settings settings = sawtooth(24);
    settings.dcblock = false;
    for (int tenths = 1; tenths < 10; tenths += 4) {
        const neiro_list spectrum = spectrum_of(&settings, tenths / 10.0);
        feed(RATE / 128.0, 1, tenths / 10.0);
        run(&settings);
        assert_near(measure_mean(output + SETTLED, TAIL), spectrum.values[0] / 2, 1e-5);
        for (int harmonic = 1; harmonic <= 24; harmonic++) {
            assert_near(partial(harmonic * RATE / 128.0), fabs(spectrum.values[harmonic]), 1e-5);
        }
    }
}

TEST(normalising_keeps_the_loudness_of_a_full_scale_sine) {
    neiro_wshape_settings settings = sawtooth(16);
    settings.normalize = true;
    for (int tenths = 0; tenths <= 10; tenths += 2) {
        feed(RATE / 128.0, 1, tenths / 10.0);
        run(&settings);
        assert_near(measure_db(measure_rms(output + SETTLED, TAIL) * sqrt(2)), 0, 0.1);
    }
}

/* The mean over each cycle, which leaves only what is far below the tone. */
static double thump(int period) {
    double largest = 0;
    for (int at = SETTLED; at + period <= LENGTH; at += period) {
        largest = fmax(largest, fabs(measure_mean(output + at, period)));
    }
    return largest;
}

/* T2's DC goes from -1 to 0 over this sweep. */
TEST(a_sweep_of_the_index_makes_no_thump_at_any_input_level) {
    const neiro_wshape_settings settings = {.harmonics = {2, {0, 1}}, .dcblock = true, .mix = 1};
    for (int halves = 0; halves <= 2; halves++) {
        feed(RATE / 16.0, halves / 2.0, 0);
        for (int sample = SETTLED; sample < LENGTH; sample++) {
            indices[sample] = fminf(1, (float)(sample - SETTLED) / 2000);
        }
        run(&settings);
        assert_at_most(thump(16), 0.003);
    }
}

TEST(a_jump_of_the_index_glides) {
    const neiro_wshape_settings settings = {.harmonics = {1, {1}}, .mix = 1};
    feed(0, 1, 0.2);
    for (int sample = SETTLED + 5; sample < LENGTH; sample++) {
        indices[sample] = 1;
    }
    run(&settings);
    assert_at_most(measure_jump(output + SETTLED, TAIL), 0.002);
    assert_near(output[LENGTH - 1], 1, 1e-6);
}

TEST(an_index_at_audio_rate_is_in_step_with_the_signal) {
    const neiro_wshape_settings settings = {.harmonics = {2, {0, 1}}, .antialias = true, .mix = 1};
    neiro_wshape *shaper = neiro_wshape_create(RATE, &settings, NULL);
    const int latency = neiro_wshape_latency(shaper);
    feed(1000, 1, 0);
    for (int sample = 0; sample < LENGTH; sample++) {
        indices[sample] = (float)sin(NEIRO_TWO_PI * 313 * sample / RATE);
        other[sample] = 2 * powf(indices[sample] * signal[sample], 2) - 1;
    }
    play(shaper, 0, LENGTH, NEIRO_MAX_BLOCK);
    assert_at_most(measure_error_db(output + SETTLED, other + SETTLED - latency, TAIL), -110);
    neiro_wshape_destroy(shaper);
}

/* The steepest step of cos t + cos 2t at 100 Hz is 0.04. */
TEST(no_change_of_setting_clicks) {
    const neiro_wshape_settings before = {.harmonics = {2, {1, 1}}, .antialias = true, .mix = 1};
    neiro_wshape_settings after[5] = {before, before, before, before, before};
    after[0].harmonics = (neiro_list){40, {-1, [39] = 1e-3}};
    after[1].normalize = true;
    after[2].dcblock = true;
    after[3].antialias = false;
    after[4].mix = 0;
    feed(100, 1, 0.8);
    for (int change = 0; change < NEIRO_COUNT(after); change++) {
        run_changing(&before, &after[change], NEIRO_MAX_BLOCK);
        assert_at_most(measure_jump(output + SETTLED - 1, TAIL), 0.04);
    }
}

TEST(weights_sent_in_every_block_neither_click_nor_get_lost) {
    neiro_wshape_settings settings = {.harmonics = {1, {1}}, .mix = 1};
    neiro_wshape *shaper = neiro_wshape_create(RATE, &settings, NULL);
    feed(0, 1, 1);
    for (int at = 0; at < SETTLED; at += NEIRO_MAX_BLOCK) {
        settings.harmonics.values[0] = sin(at);
        assert_true(neiro_wshape_set(shaper, &settings, NEIRO_GLIDE, NULL));
        play(shaper, at, at + NEIRO_MAX_BLOCK, NEIRO_MAX_BLOCK);
    }
    play(shaper, SETTLED, LENGTH, NEIRO_MAX_BLOCK);
    assert_at_most(measure_jump(output + 200, LENGTH - 200), 2 / (0.019 * RATE));
    assert_near(output[LENGTH - 1], settings.harmonics.values[0], 1e-6);
    neiro_wshape_destroy(shaper);
}

/* Unlimited, T64 of this input would overflow a float. */
TEST(wild_input_stays_bounded) {
    neiro_wshape_settings settings = sawtooth(64);
    settings.normalize = true;
    feed(997, 1e6, 0);
    for (int sample = 0; sample < LENGTH; sample++) {
        indices[sample] = (float)(sample % 3 * 50);
    }
    run(&settings);
    assert_at_most(measure_peak(output, LENGTH), 8);
}

static neiro_wshape_settings tabled(double (*function)(double), double depth) {
    for (int point = 0; point < TABLE; point++) {
        table[point] = (float)function(depth * (2.0 * point / (TABLE - 1) - 1));
    }
    return (neiro_wshape_settings){
        .table = neiro_view_of(table, TABLE), .antialias = true, .mix = 1};
}

static double clipped(double x) {
    return neiro_clamp(x, -1, 1);
}

TEST(a_hard_clip_aliases_little) {
    const neiro_wshape_settings settings = tabled(clipped, 2);
    feed(1760, 1, 1);
    run(&settings);
    assert_near(partial(1760), 2.0 / 3 + sqrt(3) / NEIRO_PI, 1e-4);
    assert_at_most(aliasing(1760), -90);
}

/* cos(c + I cos m) = cos c cos(I cos m) - sin c sin(I cos m): two curves and two carriers. */
TEST(frequency_modulation_has_bessels_sidebands) {
    const double carrier = 5000;
    feed(310, 1, 0.5);
    neiro_wshape_settings settings = tabled(cos, 10);
    run(&settings);
    memcpy(other, output, sizeof other);
    settings = tabled(sin, 10);
    run(&settings);
    for (int sample = 0; sample < LENGTH; sample++) {
        const double angle = NEIRO_TWO_PI * carrier * sample / RATE;
        output[sample] = (float)(other[sample] * cos(angle) - output[sample] * sin(angle));
    }
    for (int sideband = -10; sideband <= 10; sideband++) {
        assert_near(partial(carrier + 310 * sideband), fabs(jn(sideband, 5)), 1e-5);
    }
    assert_near(spectrum_of(&settings, 0.5).values[3], -2 * jn(3, 5), 1e-5);
}

TEST(two_points_make_a_line_and_a_missing_table_silence) {
    float ends[] = {-0.5F, 1.5F};
    neiro_wshape_settings settings = {.table = neiro_view_of(ends, 2), .mix = 1};
    neiro_wshape *shaper = neiro_wshape_create(RATE, &settings, NULL);
    const neiro_view drawn = neiro_view_of(other, 5);
    neiro_wshape_draw(shaper, &drawn);
    neiro_wshape_destroy(shaper);
    for (int point = 0; point < 5; point++) {
        assert_near(other[point], -0.5 + 0.5 * point, 1e-6);
    }
    settings.table = neiro_view_of(NULL, 0);
    settings.normalize = true;
    feed(440, 1, 1);
    run(&settings);
    assert_near(measure_peak(output, LENGTH), 0, 0);
}

TEST(blocks_of_any_size_give_the_same_sound) {
    neiro_wshape_settings before = sawtooth(3);
    neiro_wshape_settings after = sawtooth(20);
    before.normalize = after.normalize = true;
    feed(523, 0.9, 0.3);
    for (int sample = 9001; sample < LENGTH; sample++) {
        indices[sample] = fminf(0.9F, (float)sample / 20000);
    }
    run_changing(&before, &after, NEIRO_MAX_BLOCK);
    memcpy(other, output, sizeof other);
    for (int block = 1; block < NEIRO_MAX_BLOCK; block += 44) {
        run_changing(&before, &after, block);
        assert_at_most(measure_error_db(output, other, LENGTH), -110);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cosine_gives_the_asked_harmonics_up_to_order_64),
        cmocka_unit_test(each_order_alone_is_its_chebyshev_polynomial),
        cmocka_unit_test(the_lowest_notes_keep_their_harmonics),
        cmocka_unit_test(sixteen_harmonics_do_not_alias),
        cmocka_unit_test(a_weak_high_partial_over_a_low_tone_does_not_alias),
        cmocka_unit_test(the_spectrum_is_that_of_equation_6),
        cmocka_unit_test(the_spectrum_matches_the_sound),
        cmocka_unit_test(normalising_keeps_the_loudness_of_a_full_scale_sine),
        cmocka_unit_test(a_sweep_of_the_index_makes_no_thump_at_any_input_level),
        cmocka_unit_test(a_jump_of_the_index_glides),
        cmocka_unit_test(an_index_at_audio_rate_is_in_step_with_the_signal),
        cmocka_unit_test(no_change_of_setting_clicks),
        cmocka_unit_test(weights_sent_in_every_block_neither_click_nor_get_lost),
        cmocka_unit_test(wild_input_stays_bounded),
        cmocka_unit_test(a_hard_clip_aliases_little),
        cmocka_unit_test(frequency_modulation_has_bessels_sidebands),
        cmocka_unit_test(two_points_make_a_line_and_a_missing_table_silence),
        cmocka_unit_test(blocks_of_any_size_give_the_same_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
