/* xsynth~ as a vocoder: envelopes, loudness, and inputs that break naive ones. */
#include "core/xsynth_rig.h"
#include "support/testing.h"

enum { SECOND = XSYNTH_RIG_RATE, SETTLED = SECOND / 2, SAW_PERIOD = 294 /* 150 Hz */ };

static const neiro_xsynth_method flatteners[] = {NEIRO_XSYNTH_LINEAR, NEIRO_XSYNTH_LPC,
                                                 NEIRO_XSYNTH_CEPSTRUM};

static double resonator_db(double frequency, double centre, double radius) {
    const double above =
        1 + radius * radius - 2 * radius * cos(NEIRO_TWO_PI * (frequency - centre));
    const double below =
        1 + radius * radius - 2 * radius * cos(NEIRO_TWO_PI * (frequency + centre));
    return -10 * log10(above * below);
}

static double harmonic_db(const xsynth_rig *rig, double hz) {
    const int count = (int)rig->rate / 5;
    return measure_db(measure_partial(rig->output + rig->position - count, count, hz / rig->rate));
}

/* A saw at 150 Hz speaks with a 100 Hz voice whose one formant is at 1500 Hz. */
static xsynth_rig *speak(neiro_xsynth_method method, int rate, double formant) {
    xsynth_rig *rig = xsynth_rig_fresh();
    rig->rate = rate;
    xsynth_rig_add_saw(rig->source, rate / 150, 0.2);
    xsynth_rig_add_pulses(rig->filter, rate / 100, 1);
    xsynth_rig_resonate(rig->filter, 1500.0 / rate, exp(-NEIRO_PI * 600 / rate));
    rig->settings.method = method;
    rig->settings.size = neiro_power_of_two(rate / 25);
    rig->settings.whiten = 1;
    rig->settings.formant = formant;
    xsynth_rig_play(rig, rate / 2);
    return rig;
}

static void check_formant(const xsynth_rig *rig, double ratio) {
    const double centre = 1500 / rig->rate;
    const double radius = exp(-NEIRO_PI * 600 / rig->rate);
    const double peak = harmonic_db(rig, 1500 * ratio) - resonator_db(centre, centre, radius);
    for (int hz = 600; hz <= 4200; hz += 300) {
        assert_near(harmonic_db(rig, hz * ratio) - peak,
                    resonator_db(hz / rig->rate, centre, radius), 1.5);
    }
}

TEST(the_saw_takes_the_envelope_of_the_voice_at_any_rate) {
    static const int rates[] = {22050, 44100, 192000};
    for (int method = 0; method < NEIRO_COUNT(flatteners); method++) {
        for (int rate = 0; rate < NEIRO_COUNT(rates); rate++) {
            check_formant(speak(flatteners[method], rates[rate] / 300 * 300, 0), 1);
        }
    }
}

TEST(formant_moves_the_envelope) {
    for (int method = 0; method < NEIRO_COUNT(flatteners); method++) {
        check_formant(speak(flatteners[method], SECOND, 12), 2);
    }
}

static xsynth_rig *vowel_on_saw(int variant, double source_rms) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_saw(rig->source, SAW_PERIOD, source_rms);
    xsynth_rig_add_pulses(rig->filter, 400, 1);
    xsynth_rig_resonate(rig->filter, 0.015, 0.97);
    rig->settings.method = variant % XSYNTH_RIG_METHODS;
    rig->settings.phase = variant / XSYNTH_RIG_METHODS;
    return rig;
}

enum { VARIANTS = 2 * XSYNTH_RIG_METHODS }; /* each method in each phase */

TEST(the_output_is_about_as_loud_as_the_quieter_input) {
    for (int variant = 0; variant < VARIANTS; variant++) {
        xsynth_rig *rig = vowel_on_saw(variant, 0.5);
        xsynth_rig_play(rig, SECOND);
        assert_near(xsynth_rig_level(rig->output, SETTLED, SECOND), -20, 2);
        rig = vowel_on_saw(variant, 0.01);
        xsynth_rig_play(rig, SECOND);
        assert_between(xsynth_rig_level(rig->output, SETTLED, SECOND), -40, -35);
    }
}

TEST(without_normalize_levels_multiply) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_noise(rig->source, 0.5);
    xsynth_rig_add_pulses(rig->filter, 100, 1);
    rig->settings.normalize = false;
    rig->settings.method = NEIRO_XSYNTH_CEPSTRUM;
    rig->settings.order = 20;
    xsynth_rig_play(rig, SECOND);
    assert_near(xsynth_rig_level(rig->output, SETTLED, SECOND), measure_db(0.5 * 0.1), 1);
}

/* A voice that is louder than the source is the case that a simple gain control would squash. */
TEST(a_soft_syllable_stays_soft) {
    enum { SOFT = SECOND, SYLLABLE = SECOND / 4, MARGIN = 4096 };
    xsynth_rig *rig = vowel_on_saw(NEIRO_XSYNTH_LPC, 0.01);
    for (int index = SOFT; index < SOFT + SYLLABLE; index++) {
        rig->filter[index] /= 10;
    }
    xsynth_rig_play(rig, SOFT + SYLLABLE);
    assert_near(xsynth_rig_level(rig->output, SOFT + MARGIN, SOFT + SYLLABLE) -
                    xsynth_rig_level(rig->output, SETTLED, SOFT),
                -20, 1.5);
}

static double loudest_moment(const float *signal, int start, int end) {
    double loudest = -INFINITY;
    for (int at = start; at + 2 * SAW_PERIOD <= end; at += SAW_PERIOD / 2) {
        loudest = fmax(loudest, xsynth_rig_level(signal, at, at + 2 * SAW_PERIOD));
    }
    return loudest;
}

TEST(neither_input_bursts_when_it_starts) {
    for (int trial = 0; trial < 4 * VARIANTS; trial++) {
        const int onset = SETTLED + 97 * trial;
        xsynth_rig *rig = vowel_on_saw(trial / 4, 0.5);
        float *late = trial % 2 ? rig->source : rig->filter;
        xsynth_rig_silence(late, 0, onset);
        xsynth_rig_add_noise(late, trial / 2 % 2 ? 1e-4 : 0);
        xsynth_rig_play(rig, onset + SETTLED);
        assert_between(loudest_moment(rig->output, 0, onset + SETTLED), -23, -16);
    }
}

/* A snare over a bass note: the filter that flattens the bass raises the snare's band by 40 dB. */
TEST(a_bright_hit_on_a_dull_source_makes_no_spike) {
    for (int trial = 0; trial < 8; trial++) {
        const int onset = SETTLED + 197 * trial;
        xsynth_rig *rig = xsynth_rig_fresh();
        xsynth_rig_add_noise(rig->source, 0.1);
        xsynth_rig_silence(rig->source, 0, onset);
        xsynth_rig_add_noise(rig->source, 0.001);
        xsynth_rig_add_sine(rig->source, 800, 0.15);
        xsynth_rig_add_noise(rig->filter, 0.1);
        rig->settings.method = NEIRO_XSYNTH_LPC + trial % 2;
        rig->settings.phase = NEIRO_XSYNTH_MINIMUM_PHASE;
        xsynth_rig_play(rig, onset + SETTLED);
        /* Gaussian noise at the filter sound's level peaks at about 0.4. */
        assert_between(measure_peak(rig->output + onset, SETTLED), 0.2, 0.8);
    }
}

/* Its peaks are 20 dB over its level, but they recur, and so are no spikes. */
TEST(a_steady_pulse_train_keeps_its_peaks) {
    xsynth_rig *rig = xsynth_rig_fresh();
    xsynth_rig_add_pulses(rig->source, 100, 1);
    xsynth_rig_add_pulses(rig->filter, 100, 1);
    rig->settings.method = NEIRO_XSYNTH_LPC;
    rig->settings.order = NEIRO_XSYNTH_MIN_ORDER;
    rig->settings.phase = NEIRO_XSYNTH_MINIMUM_PHASE;
    xsynth_rig_play(rig, SECOND);
    assert_near(measure_db(measure_peak(rig->output + SETTLED, SETTLED)), 0, 1.5);
}

TEST(a_silent_filter_input_gives_silence) {
    for (int variant = 0; variant < VARIANTS; variant++) {
        xsynth_rig *rig = vowel_on_saw(variant, 0.5);
        xsynth_rig_silence(rig->filter, SETTLED, SECOND);
        xsynth_rig_play(rig, SECOND);
        assert_at_most(measure_peak(rig->output + SETTLED + 5000, SETTLED - 5000), 0);
    }
}

TEST(flattening_leaves_a_noise_floor_where_it_is) {
    enum { END = XSYNTH_RIG_LENGTH };
    for (int method = 0; method < NEIRO_COUNT(flatteners); method++) {
        xsynth_rig *rig = vowel_on_saw(flatteners[method], 0.2);
        rig->settings.whiten = 1;
        xsynth_rig_silence(rig->source, SETTLED, END);
        xsynth_rig_add_noise(rig->source, 1e-4);
        xsynth_rig_play(rig, END);
        assert_at_most(loudest_moment(rig->output, SECOND, END), -80 + 7);
    }
}

/* Flattening takes the tone down by about 20 dB. Unchecked, it would raise the noise by 40 too. */
TEST(flattening_leaves_the_noise_under_a_tone_down) {
    static float flat[] = {1, 1};
    for (int method = 0; method < NEIRO_COUNT(flatteners); method++) {
        xsynth_rig *rig = xsynth_rig_fresh();
        xsynth_rig_add_sine(rig->source, 20, 0.1 * sqrt(2));
        xsynth_rig_add_noise(rig->source, 0.1 * neiro_db_to_gain(-70));
        rig->settings.method = flatteners[method];
        rig->settings.whiten = 1;
        rig->settings.response = neiro_view_of(flat, 2);
        xsynth_rig_play(rig, SECOND);
        assert_at_most(measure_inharmonic_db(rig->output + SETTLED, 16384, 1.0 / 20, 0.5), -35);
    }
}

static void add_hard_sound(float *input, int kind) {
    if (kind == 1) {
        xsynth_rig_add_sine(input, 100.3, 1);
    } else if (kind == 2) {
        xsynth_rig_add_pulses(input, 5000, 1);
    } else if (kind == 3) {
        xsynth_rig_add_pulses(input, 1, 1);
    }
}

/* Silence, a pure tone, clicks and a constant, each against each. */
TEST(envelopes_stay_stable) {
    enum { KINDS = 4 };
    for (int trial = 0; trial < 2 * 2 * KINDS * KINDS; trial++) {
        xsynth_rig *rig = xsynth_rig_fresh();
        add_hard_sound(rig->source, trial % KINDS);
        add_hard_sound(rig->filter, trial / KINDS % KINDS);
        rig->settings.method = NEIRO_XSYNTH_LPC + trial / (KINDS * KINDS) % 2;
        rig->settings.order = trial < 2 * KINDS * KINDS ? 16 : NEIRO_XSYNTH_MAX_ORDER;
        xsynth_rig_play(rig, SETTLED);
        assert_at_most(measure_rms(rig->output, SETTLED), 1.5);
        assert_at_most(measure_peak(rig->output, SETTLED), 4);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_saw_takes_the_envelope_of_the_voice_at_any_rate),
        cmocka_unit_test(formant_moves_the_envelope),
        cmocka_unit_test(the_output_is_about_as_loud_as_the_quieter_input),
        cmocka_unit_test(without_normalize_levels_multiply),
        cmocka_unit_test(a_soft_syllable_stays_soft),
        cmocka_unit_test(neither_input_bursts_when_it_starts),
        cmocka_unit_test(a_bright_hit_on_a_dull_source_makes_no_spike),
        cmocka_unit_test(a_steady_pulse_train_keeps_its_peaks),
        cmocka_unit_test(a_silent_filter_input_gives_silence),
        cmocka_unit_test(flattening_leaves_a_noise_floor_where_it_is),
        cmocka_unit_test(flattening_leaves_the_noise_under_a_tone_down),
        cmocka_unit_test(envelopes_stay_stable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
