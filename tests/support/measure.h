/* Measurements for tests, in double precision and independent of the core.
 * Frequencies are in cycles per sample; 0 dB is an amplitude (or an RMS level) of 1. */
#ifndef NEIRO_TESTS_MEASURE_H
#define NEIRO_TESTS_MEASURE_H

/* Zero gives -400, so that it can be compared. NaN stays NaN. */
double measure_db(double amplitude);

double measure_rms(const float *samples, int count);
double measure_peak(const float *samples, int count);
double measure_mean(const float *samples, int count);

/* The largest step between neighbours. */
double measure_jump(const float *samples, int count);

/* The RMS of actual - expected, in dB against the RMS of expected. */
double measure_error_db(const float *actual, const float *expected, int count);

/* The rest look through a Kaiser window (beta 20), whose main lobe is 6.5 bins to each side. */

/* The amplitude of a sinusoid. */
double measure_partial(const float *samples, int count, double frequency);

/* The frequency of the strongest sinusoid. */
double measure_strongest(const float *samples, int count);

/* Energy below `limit` that is away from the multiples of `fundamental`, in dB against the energy
 * on them. Covers aliasing and sidebands. */
double measure_inharmonic_db(const float *samples, int count, double fundamental, double limit);

#endif
