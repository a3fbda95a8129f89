/* SuperSaws made from the paper's equations, independently of supersaw~, and an estimator to try on
 * them. */
#ifndef NEIRO_TESTS_SUPERSAW_FIXTURE_H
#define NEIRO_TESTS_SUPERSAW_FIXTURE_H

#include "core/supersaw/estimator.h"

enum { SUPERSAW_FIXTURE_RATE = 44100, SUPERSAW_FIXTURE_ROOM = 4 * SUPERSAW_FIXTURE_RATE };

typedef struct {
    neiro_list notes, offsets;
    neiro_list gains; /* none: all 1 */
    double seconds;
    double rate; /* 0: SUPERSAW_FIXTURE_RATE */
    int seed;
    bool aliased; /* plain ramps, as from phasor~ */
} supersaw_recipe;

typedef struct {
    float *samples; /* shared by all sounds; SUPERSAW_FIXTURE_ROOM long */
    int length;
} supersaw_sound;

neiro_list supersaw_fixture_even(int voices, double detune);
supersaw_sound supersaw_fixture_sound(const supersaw_recipe *recipe);
neiro_estimator_settings supersaw_fixture_defaults(void);

/* Analyses the whole sound with a new estimator. */
supersaw_result supersaw_fixture_estimate(supersaw_sound sound,
                                          const neiro_estimator_settings *settings);

#endif
