/* What the granulator's tests share. */
#ifndef NEIRO_TESTS_GRAIN_RIG_H
#define NEIRO_TESTS_GRAIN_RIG_H

#include "core/grain/grain.h"
#include "support/testing.h"

enum { RATE = 44100, SECOND = RATE, RIG_SAMPLES = 4 * SECOND };

/* `sound` is for a test to fill, as the input or as an array. `left` and `right` hold what the last
 * grain_rig_run gave. */
typedef struct {
    neiro_grain *granulator;
    neiro_grain_settings settings;
    int block;
    int64_t fed;     /* samples of input so far; `sound` repeats */
    int64_t done_at; /* when the end of an array was told, or -1 */
    int resize_count;
    float sound[RIG_SAMPLES], left[RIG_SAMPLES], right[RIG_SAMPLES];
} grain_rig;

/* The one rig, with grain~'s default settings and no granulator. `sound` is kept. */
grain_rig *grain_rig_open(void);
/* The same, with the first `length` samples of `sound` as the array. */
grain_rig *grain_rig_open_array(int length);
int grain_rig_close(void **unused_state);

/* Makes a granulator with the rig's settings, and plays it. */
void grain_rig_start(grain_rig *rig);
void grain_rig_apply(grain_rig *rig);
void grain_rig_run(grain_rig *rig, int count);

void grain_rig_noise(grain_rig *rig);
void grain_rig_tone(grain_rig *rig, double hz);
void grain_rig_constant(grain_rig *rig, float value);

/* The largest second difference, which for a unit sinusoid is (2 pi hz / RATE)^2. */
double grain_rig_bend(const float *samples, int count);

#endif
