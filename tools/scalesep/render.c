/* The two inner loops of making training scenes, called from native.py. */
#include "core/scalesep/evidence.h"

#include <math.h>
#include <stddef.h>

enum { CONTROL_STEP = 32 }; /* samples between the points of an envelope */

static inline float sine_of_turns(float turns) {
    const float x = turns - rintf(turns);
    const float square = x * x;
    return x * (6.2830536F +
                square * (-41.331067F +
                          square * (81.364761F + square * (-70.970284F + square * 32.768824F))));
}

/* Adds partials to `sound`. `turns` (running phase) and `levels` hold `points` values for each
 * partial, CONTROL_STEP samples apart. */
void render_partials(float *restrict sound, const double *turns, const float *levels, int partials,
                     int points) {
    for (int partial = 0; partial < partials; partial++, turns += points, levels += points) {
        for (int point = 0; point + 1 < points; point++) {
            const float phase = (float)(turns[point] - floor(turns[point]));
            const float speed = (float)(turns[point + 1] - turns[point]) / CONTROL_STEP;
            const float level = levels[point];
            const float slope = (levels[point + 1] - level) / CONTROL_STEP;
            float *step = sound + (ptrdiff_t)point * CONTROL_STEP;
#pragma GCC unroll 1
            for (int i = 0; i < CONTROL_STEP; i++) {
                step[i] += (level + slope * (float)i) * sine_of_turns(phase + speed * (float)i);
            }
        }
    }
}

/* Runs the object's own front end over `count` hops. */
void render_evidence(const float *sound, int count, evidence_frame *frames) {
    scalesep_bank bank;
    evidence_history history = {0};
    scalesep_bank_tune(&bank, 440);
    scalesep_bank_reset(&bank);
    for (int i = 0; i < count; i++, sound += BANK_HOP) {
        bank_frame heard;
        scalesep_bank_process(&bank, sound, &heard);
        scalesep_evidence_update(&history, &bank, &heard, &frames[i]);
    }
}
