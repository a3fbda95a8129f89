#include "cellofy_fixture.h"

#include "core/dsp/random.h"

#include <string.h>

#define VIBRATO_HZ 6.0

const neiro_cellofy_settings cellofy_defaults = {.transpose = -12,
                                                 .body = 1,
                                                 .adapt = 0.8,
                                                 .highs = 1,
                                                 .gains = {1, 1, 1},
                                                 .separation = 2,
                                                 .mix = 1};
const neiro_cellofy_settings cellofy_bare = {
    .transpose = -12, .gains = {1, 1, 1}, .separation = 2, .mix = 1};

float cellofy_in[LENGTH], cellofy_out[LENGTH];

void cellofy_silence(void) {
    memset(cellofy_in, 0, sizeof cellofy_in);
}

double cellofy_vibrato_phase(double hz, double depth, int index) {
    const double time = (double)index / RATE_HZ;
    return hz * (NEIRO_TWO_PI * time + depth / VIBRATO_HZ * sin(NEIRO_TWO_PI * VIBRATO_HZ * time));
}

/* By the recurrence of the sines of multiple angles, since the tests also run under emulation. */
static void add_harmonics(double hz, int harmonics, double slope, double depth) {
    double amplitudes[NEIRO_MAX_LIST];
    for (int number = 1; number <= harmonics; number++) {
        amplitudes[number] = 0.2 / pow(number, slope);
    }
    for (int index = 0; index < LENGTH; index++) {
        const double phase = cellofy_vibrato_phase(hz, depth, index);
        const double twice_cosine = 2 * cos(phase);
        double previous = 0;
        double present = sin(phase);
        double sum = 0;
        for (int number = 1; number <= harmonics; number++) {
            sum += amplitudes[number] * present;
            const double next = twice_cosine * present - previous;
            previous = present;
            present = next;
        }
        cellofy_in[index] += (float)sum;
    }
}

void cellofy_add_tone(double hz, int harmonics, double slope) {
    add_harmonics(hz, harmonics, slope, 0);
}

void cellofy_add_vibrato(double hz, int harmonics, double depth) {
    add_harmonics(hz, harmonics, 1, depth);
}

void cellofy_add_noise(double level) {
    neiro_random random = {7};
    for (int index = 0; index < LENGTH; index++) {
        cellofy_in[index] += (float)(level * sqrt(3) * neiro_random_between(&random, -1, 1));
    }
}

void cellofy_play(neiro_cellofy *cellofy, int start, int end, int block) {
    for (int done = start; done < end; done += block) {
        const float *input = cellofy_in + done;
        float *output = cellofy_out + done;
        neiro_cellofy_process(cellofy, &input, &output, neiro_min(block, end - done));
    }
}

int cellofy_render(const neiro_cellofy_settings *settings, double rate) {
    neiro_cellofy *cellofy = neiro_cellofy_create(rate, settings, NULL);
    assert_non_null(cellofy);
    cellofy_play(cellofy, 0, LENGTH, NEIRO_MAX_BLOCK);
    const int latency = neiro_cellofy_latency(cellofy);
    neiro_cellofy_destroy(cellofy);
    return latency;
}

double cellofy_partial_db(double hz) {
    return measure_db(measure_partial(cellofy_out + SETTLED, TAIL, hz / RATE_HZ));
}
