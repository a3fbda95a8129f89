/* A terrain with its inputs and its output, for the tests of its sound. */
#ifndef NEIRO_TESTS_TERRAIN_RIG_H
#define NEIRO_TESTS_TERRAIN_RIG_H

#include "core/terrain/terrain.h"
#include "support/testing.h"

enum { RATE = 44100, LENGTH = 12288, SETTLED = 4096, TAIL = LENGTH - SETTLED };

static float frequencies[LENGTH], x_input[LENGTH], y_input[LENGTH], output[LENGTH];

/* The paper's ellipse, with its DC. */
static inline neiro_terrain_settings rig_settings(neiro_surface surface) {
    return (neiro_terrain_settings){.radius = {1, 0.5},
                                    .ratio = 1,
                                    .surface = surface,
                                    .ripple = 2,
                                    .membrane = {.mass = 1, .tension = 1, .damping = 1},
                                    .antialias = true};
}

static inline void rig_feed(double hz, double x, double y) {
    for (int sample = 0; sample < LENGTH; sample++) {
        frequencies[sample] = (float)hz;
        x_input[sample] = (float)x;
        y_input[sample] = (float)y;
    }
}

static inline void rig_play(neiro_terrain *terrain, int from, int to, int block) {
    for (int at = from; at < to; at += block) {
        const float *inputs[] = {frequencies + at, x_input + at, y_input + at};
        neiro_terrain_process(terrain, inputs, (float *[]){output + at}, neiro_min(block, to - at));
    }
}

/* The settings change to `later` once the sound has settled. */
static inline void rig_run_changing(const neiro_terrain_settings *settings,
                                    const neiro_terrain_settings *later, int block) {
    neiro_terrain *terrain = neiro_terrain_create(RATE, settings, NULL);
    assert_non_null(terrain);
    rig_play(terrain, 0, SETTLED, block);
    assert_true(neiro_terrain_set(terrain, later, NEIRO_GLIDE, NULL));
    rig_play(terrain, SETTLED, LENGTH, block);
    neiro_terrain_destroy(terrain);
}

static inline void rig_run(const neiro_terrain_settings *settings) {
    rig_run_changing(settings, settings, NEIRO_MAX_BLOCK);
}

static inline double rig_partial(double hz) {
    return measure_partial(output + SETTLED, TAIL, hz / RATE);
}

static inline double rig_aliasing(double hz) {
    return measure_inharmonic_db(output + SETTLED, TAIL, hz / RATE, 20000.0 / RATE);
}

#endif
