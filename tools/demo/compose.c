/* Synthesises the sounds that `make demo` plays through the objects.
 * Usage: compose FOLDER, which gets viola.wav, piano.wav and voice.wav. */
#include "core/dsp/random.h"

#include <sndfile.h>
#include <stdio.h>
#include <string.h>

enum { RATE_HZ = 44100, SECONDS = 6, FRAMES = RATE_HZ * SECONDS, PATH_BYTES = 4096 };
#define HIGHEST_HZ 16000.0
#define PEAK 0.4

typedef struct {
    double start, seconds, pitch;
} note;

typedef struct {
    double hz, width_hz, gain;
} resonance;

typedef struct {
    const char *name;
    const note *notes;
    int note_count;
    double attack_seconds, release_seconds, decay_per_second;
    double vibrato_semitones, stiffness, breath;
    /* The amplitude of a partial, `seconds` into the piece. */
    double (*colour)(double hz, int harmonic, double seconds);
} instrument;

static float samples[FRAMES];

static double resonate(const resonance *peaks, int count, double hz) {
    double gain = 0;
    for (int index = 0; index < count; index++) {
        gain += peaks[index].gain / hypot(1, 2 * (hz - peaks[index].hz) / peaks[index].width_hz);
    }
    return gain;
}

static double viola_colour(double hz, int harmonic, double seconds) {
    static const resonance body[] = {
        {230, 60, 0.8}, {400, 120, 1}, {900, 500, 0.7}, {2000, 1200, 1}};
    (void)seconds;
    return resonate(body, NEIRO_COUNT(body), hz) / harmonic / hypot(1, hz / 5000);
}

/* The hammer strikes an eighth of the way along the string. */
static double piano_colour(double hz, int harmonic, double seconds) {
    (void)seconds;
    return (0.2 + fabs(sin(NEIRO_PI * harmonic / 8))) / pow(harmonic, 1.5) /
           (1 + pow(hz / 2000, 2));
}

/* Slides through the formants of a, i, u, e and o. */
static double voice_colour(double hz, int harmonic, double seconds) {
    static const double vowels[][3] = {{800, 1200, 2600},
                                       {290, 2300, 3000},
                                       {330, 1200, 2300},
                                       {480, 1900, 2600},
                                       {480, 800, 2600}};
    const double place = seconds * 2;
    const double share = neiro_clamp(4 * (place - floor(place)) - 3, 0, 1);
    const double *from = vowels[(int)place % NEIRO_COUNT(vowels)];
    const double *to = vowels[((int)place + 1) % NEIRO_COUNT(vowels)];
    double gain = 1.0 / harmonic;
    for (int formant = 0; formant < 3; formant++) {
        const double ratio = hz / (from[formant] + share * (to[formant] - from[formant]));
        gain /= hypot(1 - ratio * ratio, 0.1 * ratio);
    }
    return gain;
}

static void add_partial(const instrument *player, const note *played, int harmonic, double hz) {
    enum { CONTROL_FRAMES = 32 };
    const double vibrato_hz = 5.5;
    const int first = (int)(played->start * RATE_HZ);
    const int count = neiro_min((int)(played->seconds * RATE_HZ), FRAMES - first);
    double phase = harmonic * harmonic;
    double gain = 0;
    double gain_step = 0;
    double phase_step = 0;
    for (int frame = 0; frame < count; frame++) {
        if (frame % CONTROL_FRAMES == 0) {
            const double time = (double)(frame + CONTROL_FRAMES) / RATE_HZ;
            const double bend = player->vibrato_semitones * sin(NEIRO_TWO_PI * vibrato_hz * time);
            const double bent_hz = hz * neiro_semitones_to_ratio(bend * fmin(1, 3 * time));
            const double edges = fmin(time / player->attack_seconds,
                                      (played->seconds - time) / player->release_seconds);
            const double target = neiro_clamp(edges, 0, 1) *
                                  exp(-player->decay_per_second * sqrt(harmonic) * time) *
                                  player->colour(bent_hz, harmonic, played->start + time);
            gain_step = (target - gain) / CONTROL_FRAMES;
            phase_step = NEIRO_TWO_PI * bent_hz / RATE_HZ;
        }
        gain += gain_step;
        phase += phase_step;
        samples[first + frame] += (float)(gain * sin(phase));
    }
}

static void play(const instrument *player) {
    memset(samples, 0, sizeof samples);
    for (const note *played = player->notes; played < player->notes + player->note_count;
         played++) {
        for (int harmonic = 1;; harmonic++) {
            const double hz = neiro_midi_to_hz(played->pitch) * harmonic *
                              sqrt(1 + player->stiffness * harmonic * harmonic);
            if (hz > HIGHEST_HZ) {
                break;
            }
            add_partial(player, played, harmonic, hz);
        }
    }
    neiro_random random = {1};
    float peak = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        samples[frame] *= (float)(1 + player->breath * neiro_random_normal(&random));
        peak = fmaxf(peak, fabsf(samples[frame]));
    }
    for (int frame = 0; frame < FRAMES; frame++) {
        samples[frame] *= (float)(PEAK / peak);
    }
}

static bool save(const char *folder, const char *name) {
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/%s.wav", folder, name);
    SF_INFO facts = {
        .samplerate = RATE_HZ, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_24};
    SNDFILE *file = sf_open(path, SFM_WRITE, &facts);
    if (!file || sf_write_float(file, samples, FRAMES) != FRAMES || sf_close(file) != 0) {
        fprintf(stderr, "compose: cannot write %s\n", path);
        return false;
    }
    return true;
}

int main(int count, char **arguments) {
    /* The opening of "Sakura", a traditional melody. */
    static const note melody[] = {{0.1, 0.5, 57}, {0.62, 0.5, 57}, {1.15, 1, 59},  {2.2, 0.5, 57},
                                  {2.7, 0.5, 59}, {3.2, 0.5, 60},  {3.7, 0.5, 59}, {4.2, 0.5, 57},
                                  {4.7, 0.3, 59}, {5, 0.8, 53}};
    static const note chords[] = {{0.2, 0.8, 48}, {1.2, 0.8, 48}, {1.2, 0.8, 50}, {2.2, 0.8, 60},
                                  {3.2, 0.8, 53}, {3.2, 0.8, 57}, {3.2, 0.8, 62}, {4.2, 1.5, 55},
                                  {4.2, 1.5, 59}, {4.2, 1.5, 64}};
    static const note chant[] = {{0.1, 1.3, 47}, {1.6, 1.3, 50}, {3.1, 1.3, 45}, {4.6, 1.2, 47}};
    const instrument players[] = {
        {"viola", melody, NEIRO_COUNT(melody), 0.06, 0.05, 0, 0.2, 0, 0.01, viola_colour},
        {"piano", chords, NEIRO_COUNT(chords), 0.003, 0.08, 1.5, 0, 2e-4, 0.001, piano_colour},
        {"voice", chant, NEIRO_COUNT(chant), 0.05, 0.1, 0, 0.3, 0, 0.005, voice_colour},
    };
    if (count != 2) {
        fputs("Usage: compose FOLDER\n", stderr);
        return 2;
    }
    for (int index = 0; index < NEIRO_COUNT(players); index++) {
        play(&players[index]);
        if (!save(arguments[1], players[index].name)) {
            return 1;
        }
    }
    return 0;
}
