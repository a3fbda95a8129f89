#include "supersaw_fixture.h"

#include "core/dsp/random.h"
#include "support/testing.h"

#include <string.h>

enum { PERIOD = 8192 };

neiro_list supersaw_fixture_even(int voices, double detune) {
    neiro_list offsets = {.count = voices};
    for (int voice = 0; voices > 1 && voice < voices; voice++) {
        offsets.values[voice] = detune * (-1.0 + 2.0 * voice / (voices - 1));
    }
    return offsets;
}

/* One period of equation 2. Neighbouring voices differ by few harmonics, so only those are redone.
 */
static const double *saw_period(int harmonics) {
    static double sines[PERIOD], period[PERIOD + 1];
    static int present;
    for (int point = 0; present == 0 && point < PERIOD; point++) {
        sines[point] = sin(NEIRO_TWO_PI * point / PERIOD);
    }
    while (present != harmonics) {
        const double change = present < harmonics ? 1.0 : -1.0;
        const int harmonic = present < harmonics ? ++present : present--;
        const double amplitude = change * (harmonic % 2 ? 2.0 : -2.0) / (NEIRO_PI * harmonic);
        for (int point = 0; point <= PERIOD; point++) {
            period[point] += amplitude * sines[harmonic * point % PERIOD];
        }
    }
    return period;
}

static void add_saw(supersaw_sound sound, double cycles, double gain, double phase) {
    const double *period = saw_period((int)ceil(0.5 / cycles) - 1);
    for (int index = 0; index < sound.length; index++) {
        const double place = (phase + cycles * index) * PERIOD;
        const long whole = (long)place;
        const double *pair = period + whole % PERIOD;
        sound.samples[index] +=
            (float)(gain * (pair[0] + (place - (double)whole) * (pair[1] - pair[0])));
    }
}

static void add_ramp(supersaw_sound sound, double cycles, double gain, double phase) {
    for (int index = 0; index < sound.length; index++) {
        const double turns = phase + cycles * index;
        sound.samples[index] += (float)(2 * gain * (turns - round(turns)));
    }
}

supersaw_sound supersaw_fixture_sound(const supersaw_recipe *recipe) {
    static float samples[SUPERSAW_FIXTURE_ROOM];
    const double rate = recipe->rate > 0 ? recipe->rate : SUPERSAW_FIXTURE_RATE;
    const supersaw_sound sound = {samples, (int)lround(recipe->seconds * rate)};
    neiro_random random = {(uint64_t)recipe->seed};
    assert_true(sound.length <= SUPERSAW_FIXTURE_ROOM);
    memset(samples, 0, sizeof samples);
    for (int note = 0; note < recipe->notes.count; note++) {
        for (int voice = 0; voice < recipe->offsets.count; voice++) {
            const double pitch = recipe->notes.values[note] + recipe->offsets.values[voice];
            const double gain = recipe->gains.count > 0 ? recipe->gains.values[voice] : 1.0;
            (recipe->aliased ? add_ramp : add_saw)(sound, 440 * pow(2, (pitch - 69) / 12) / rate,
                                                   0.05 * gain, neiro_random_uniform(&random));
        }
    }
    return sound;
}

neiro_estimator_settings supersaw_fixture_defaults(void) {
    return (neiro_estimator_settings){.method = SUPERSAW_METHOD_FIT,
                                      .max_voices = 16,
                                      .max_detune = 0.55,
                                      .threshold = 0.9,
                                      .window_ms = 500};
}

supersaw_result supersaw_fixture_estimate(supersaw_sound sound,
                                          const neiro_estimator_settings *settings) {
    neiro_estimator *estimator = neiro_estimator_create(SUPERSAW_FIXTURE_RATE, settings, NULL);
    const neiro_view view = neiro_view_of(sound.samples, sound.length);
    supersaw_result result = {0};
    assert_true(neiro_estimator_analyze(estimator, &view, 0, 0, &result, NULL));
    neiro_estimator_destroy(estimator);
    return result;
}
