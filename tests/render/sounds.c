/* Makes and measures sound files for the renderer's tests.
 *
 *   sounds make FILE RATE CHANNELS SECONDS FORMAT   channel c is a faded sine of 300 (c + 1) Hz;
 *                                                   FORMAT is libsndfile's number
 *   sounds facts FILE                               prints the rate, channels and frames
 *   sounds within DECIBELS FILE REFERENCE           succeeds if they differ by no more than that
 *   sounds pitch FILE                               prints the strongest frequency of channel 0 */
#include "support/measure.h"

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static SNDFILE *open_sound(const char *path, int mode, SF_INFO *facts) {
    SNDFILE *file = sf_open(path, mode, facts);
    if (!file) {
        printf("%s: %s\n", path, sf_strerror(NULL));
        exit(EXIT_FAILURE);
    }
    return file;
}

static float *load(const char *path, SF_INFO *facts) {
    *facts = (SF_INFO){0};
    SNDFILE *file = open_sound(path, SFM_READ, facts);
    float *samples = calloc(facts->frames * facts->channels + 1, sizeof *samples);
    facts->frames = sf_readf_float(file, samples, facts->frames);
    sf_close(file);
    return samples;
}

static int make(char **words) {
    enum { MAX_CHANNELS = 16 };
    SF_INFO facts = {.samplerate = (int)strtol(words[1], NULL, 0),
                     .channels = (int)strtol(words[2], NULL, 0),
                     .format = (int)strtol(words[4], NULL, 0)};
    const double seconds = strtod(words[3], NULL);
    SNDFILE *file = open_sound(words[0], SFM_WRITE, &facts);
    for (long frame = 0; frame < lround(seconds * facts.samplerate); frame++) {
        const double time = (double)frame / facts.samplerate;
        const double gain = 0.5 * pow(sin(M_PI * time / seconds), 2);
        float samples[MAX_CHANNELS];
        for (int channel = 0; channel < facts.channels; channel++) {
            samples[channel] = (float)(gain * sin(2 * M_PI * 300 * (channel + 1) * time));
        }
        sf_writef_float(file, samples, 1);
    }
    return sf_close(file);
}

static int within(char **words) {
    SF_INFO facts;
    SF_INFO expected;
    float *samples = load(words[1], &facts);
    float *reference = load(words[2], &expected);
    double error = NAN;
    if (facts.frames == expected.frames && facts.channels == expected.channels &&
        facts.samplerate == expected.samplerate) {
        error = measure_error_db(samples, reference, (int)facts.frames * facts.channels);
    }
    printf("%ld frames against %ld: %.1f dB\n", (long)facts.frames, (long)expected.frames, error);
    free(samples);
    free(reference);
    return error <= strtod(words[0], NULL) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int describe(const char *what, const char *path) {
    SF_INFO facts;
    float *samples = load(path, &facts);
    if (strcmp(what, "facts") == 0) {
        printf("%d %d %ld\n", facts.samplerate, facts.channels, (long)facts.frames);
    } else {
        for (long frame = 0; frame < facts.frames; frame++) {
            samples[frame] = samples[frame * facts.channels];
        }
        printf("%.0f\n", measure_strongest(samples, (int)facts.frames) * facts.samplerate);
    }
    free(samples);
    return EXIT_SUCCESS;
}

int main(int count, char **words) {
    if (count == 7 && strcmp(words[1], "make") == 0) {
        return make(words + 2);
    }
    if (count == 5 && strcmp(words[1], "within") == 0) {
        return within(words + 2);
    }
    return count == 3 ? describe(words[1], words[2]) : EXIT_FAILURE;
}
