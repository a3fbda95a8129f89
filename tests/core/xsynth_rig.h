/* What the tests of xsynth~ share: signals, and an object that plays through them. */
#ifndef NEIRO_TESTS_XSYNTH_RIG_H
#define NEIRO_TESTS_XSYNTH_RIG_H

#include "core/xsynth/xsynth.h"

enum { XSYNTH_RIG_RATE = 44100, XSYNTH_RIG_LENGTH = 3 * XSYNTH_RIG_RATE, XSYNTH_RIG_METHODS = 4 };

typedef struct {
    neiro_xsynth_settings settings;
    double rate;
    int block;
    neiro_xsynth *xsynth;
    int position;
    float source[XSYNTH_RIG_LENGTH], filter[XSYNTH_RIG_LENGTH], output[XSYNTH_RIG_LENGTH];
} xsynth_rig;

/* The one rig, with silent inputs and the default settings. */
xsynth_rig *xsynth_rig_fresh(void);

/* Makes a new object with the rig's settings, and plays from the start up to sample `end`. */
void xsynth_rig_play(xsynth_rig *rig, int end);
/* Sends the rig's settings to the object while it sounds, and plays on. */
void xsynth_rig_play_on(xsynth_rig *rig, int end);

/* Each adds a sound to a whole input. Periods are in samples. */
void xsynth_rig_add_sine(float *input, double period, double amplitude);
void xsynth_rig_add_pulses(float *input, int period, double height);
void xsynth_rig_add_saw(float *input, int period, double rms);
void xsynth_rig_add_noise(float *input, double rms);

/* Puts an input through a two-pole resonator, and scales it to an RMS level of 0.1. */
void xsynth_rig_resonate(float *input, double cycles_per_sample, double radius);
void xsynth_rig_silence(float *input, int start, int end);

/* The RMS level of samples start to end, in dB. */
double xsynth_rig_level(const float *signal, int start, int end);

#endif
