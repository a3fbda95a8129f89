#include "core/xsynth_rig.h"

#include "core/dsp/random.h"
#include "support/testing.h"

#include <string.h>

xsynth_rig *xsynth_rig_fresh(void) {
    static xsynth_rig rig;
    neiro_xsynth_destroy(rig.xsynth);
    memset(&rig, 0, sizeof rig);
    rig.settings = (neiro_xsynth_settings){
        .size = 2048, .order = 128, .amount = 1, .normalize = true, .mix = 1};
    rig.rate = XSYNTH_RIG_RATE;
    rig.block = NEIRO_MAX_BLOCK;
    return &rig;
}

void xsynth_rig_play(xsynth_rig *rig, int end) {
    neiro_xsynth_destroy(rig->xsynth);
    rig->xsynth = neiro_xsynth_create(rig->rate, &rig->settings, NULL);
    assert_non_null(rig->xsynth);
    rig->position = 0;
    xsynth_rig_play_on(rig, end);
}

void xsynth_rig_play_on(xsynth_rig *rig, int end) {
    assert_true(end <= XSYNTH_RIG_LENGTH);
    assert_true(neiro_xsynth_set(rig->xsynth, &rig->settings, NEIRO_GLIDE, NULL));
    while (rig->position < end) {
        const int count = neiro_min(rig->block, end - rig->position);
        const float *inputs[] = {rig->source + rig->position, rig->filter + rig->position};
        float *output = rig->output + rig->position;
        neiro_xsynth_process(rig->xsynth, inputs, &output, count);
        rig->position += count;
    }
}

void xsynth_rig_add_sine(float *input, double period, double amplitude) {
    for (int index = 0; index < XSYNTH_RIG_LENGTH; index++) {
        input[index] += (float)(amplitude * sin(NEIRO_TWO_PI * index / period));
    }
}

void xsynth_rig_add_pulses(float *input, int period, double height) {
    for (int index = 0; index < XSYNTH_RIG_LENGTH; index += period) {
        input[index] += (float)height;
    }
}

void xsynth_rig_add_saw(float *input, int period, double rms) {
    for (int index = 0; index < XSYNTH_RIG_LENGTH; index++) {
        input[index] += (float)(rms * sqrt(12) * ((index % period + 0.5) / period - 0.5));
    }
}

void xsynth_rig_add_noise(float *input, double rms) {
    neiro_random random = {1};
    for (int index = 0; index < XSYNTH_RIG_LENGTH; index++) {
        input[index] += (float)(rms * sqrt(3) * neiro_random_between(&random, -1, 1));
    }
}

void xsynth_rig_resonate(float *input, double cycles_per_sample, double radius) {
    const double feedback = 2 * radius * cos(NEIRO_TWO_PI * cycles_per_sample);
    for (int index = 2; index < XSYNTH_RIG_LENGTH; index++) {
        input[index] += (float)(feedback * input[index - 1] - radius * radius * input[index - 2]);
    }
    const float gain = (float)(0.1 / measure_rms(input, XSYNTH_RIG_LENGTH));
    for (int index = 0; index < XSYNTH_RIG_LENGTH; index++) {
        input[index] *= gain;
    }
}

void xsynth_rig_silence(float *input, int start, int end) {
    memset(input + start, 0, (end - start) * sizeof(float));
}

double xsynth_rig_level(const float *signal, int start, int end) {
    return measure_db(measure_rms(signal + start, end - start));
}
