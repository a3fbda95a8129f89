/* Sounds and a player for the tests of cellofy~. */
#ifndef NEIRO_TESTS_CELLOFY_FIXTURE_H
#define NEIRO_TESTS_CELLOFY_FIXTURE_H

#include "support/testing.h"

#include "core/cellofy/cellofy.h"

enum { RATE_HZ = 44100, LENGTH = 3 * RATE_HZ / 2, SETTLED = RATE_HZ, TAIL = LENGTH - SETTLED };

#define EACH_MODE(settings)                                                                        \
    for ((settings).mode = NEIRO_CELLOFY_LIVE; (settings).mode <= NEIRO_CELLOFY_STUDIO;            \
         (settings).mode++)

extern const neiro_cellofy_settings cellofy_defaults;
/* No body and no highs. */
extern const neiro_cellofy_settings cellofy_bare;

/* The sound under test, and what became of it. Each has LENGTH samples. */
extern float cellofy_in[], cellofy_out[];

void cellofy_silence(void);

/* These add to the input. Harmonic n has an amplitude of 0.2 / n^slope. */
void cellofy_add_tone(double hz, int harmonics, double slope);
void cellofy_add_vibrato(double hz, int harmonics, double depth);
void cellofy_add_noise(double level);

/* The phase, in radians, of a 6 Hz vibrato that swings by `depth` of its frequency. */
double cellofy_vibrato_phase(double hz, double depth, int index);

void cellofy_play(neiro_cellofy *cellofy, int start, int end, int block);

/* Plays all of the input through a new object. Returns the latency. */
int cellofy_render(const neiro_cellofy_settings *settings, double rate);

/* The level of a sinusoid in the settled part of the output. */
double cellofy_partial_db(double hz);

#endif
