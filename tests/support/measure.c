#include "support/measure.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

#define KAISER_BETA 20.0
#define MAIN_LOBE_BINS 7.0
#define SILENCE 1e-20

double measure_db(double amplitude) {
    return 20 * log10(amplitude + SILENCE);
}

double measure_rms(const float *samples, int count) {
    double energy = 0;
    for (int index = 0; index < count; index++) {
        energy += (double)samples[index] * samples[index];
    }
    return sqrt(energy / count);
}

static double larger_or_nan(double so_far, double value) {
    return value > so_far || isnan(value) ? value : so_far;
}

double measure_peak(const float *samples, int count) {
    double peak = 0;
    for (int index = 0; index < count; index++) {
        peak = larger_or_nan(peak, fabsf(samples[index]));
    }
    return peak;
}

double measure_mean(const float *samples, int count) {
    double sum = 0;
    for (int index = 0; index < count; index++) {
        sum += samples[index];
    }
    return sum / count;
}

double measure_jump(const float *samples, int count) {
    double jump = 0;
    for (int index = 1; index < count; index++) {
        jump = larger_or_nan(jump, fabsf(samples[index] - samples[index - 1]));
    }
    return jump;
}

double measure_error_db(const float *actual, const float *expected, int count) {
    double energy = 0;
    for (int index = 0; index < count; index++) {
        const double error = (double)actual[index] - expected[index];
        energy += error * error;
    }
    return measure_db(sqrt(energy / count)) - measure_db(measure_rms(expected, count));
}

static double kaiser(int index, int count) {
    const double offset = (2.0 * index + 1) / count - 1;
    const double quarter_square = KAISER_BETA * KAISER_BETA * (1 - offset * offset) / 4;
    double value = 1;
    for (int order = 2 * (int)KAISER_BETA; order > 0; order--) {
        value = 1 + value * quarter_square / (order * order);
    }
    return value;
}

/* Padded with zeros to `size`, and scaled so that a sinusoid's peak reads its amplitude. */
static double complex *windowed(const float *samples, int count, int size) {
    double complex *values = calloc(size, sizeof *values);
    if (!values) {
        abort();
    }
    double sum = 0;
    for (int index = 0; index < count; index++) {
        const double weight = kaiser(index, count);
        values[index] = weight * samples[index];
        sum += weight;
    }
    for (int index = 0; index < count; index++) {
        values[index] *= 2 / sum;
    }
    return values;
}

static double amplitude_at(const double complex *values, int count, double frequency) {
    const double complex turn = cexp(-2 * M_PI * I * frequency);
    double complex sum = 0;
    for (int index = count - 1; index >= 0; index--) {
        sum = sum * turn + values[index];
    }
    return cabs(sum);
}

double measure_partial(const float *samples, int count, double frequency) {
    double complex *values = windowed(samples, count, count);
    const double amplitude = amplitude_at(values, count, frequency);
    free(values);
    return amplitude;
}

/* Radix 2, by decimation in frequency; then into natural order. */
static void transform(double complex *values, int size) {
    for (int half = size / 2; half > 0; half /= 2) {
        for (int offset = 0; offset < half; offset++) {
            const double complex twiddle = cexp(-M_PI * I * offset / half);
            for (int index = offset; index < size; index += 2 * half) {
                const double complex difference = values[index] - values[index + half];
                values[index] += values[index + half];
                values[index + half] = difference * twiddle;
            }
        }
    }
    for (int index = 0; index < size; index++) {
        int reversed = 0;
        for (int bit = 1; bit < size; bit *= 2) {
            reversed = 2 * reversed + ((index & bit) != 0);
        }
        if (reversed > index) {
            const double complex held = values[index];
            values[index] = values[reversed];
            values[reversed] = held;
        }
    }
}

static double complex *spectrum(const float *samples, int count, int *size) {
    for (*size = 2; *size < count;) {
        *size *= 2;
    }
    double complex *bins = windowed(samples, count, *size);
    transform(bins, *size);
    return bins;
}

double measure_strongest(const float *samples, int count) {
    int size = 0;
    double complex *values = spectrum(samples, count, &size);
    int best = 0;
    for (int bin = 1; bin <= size / 2; bin++) {
        best = cabs(values[bin]) > cabs(values[best]) ? bin : best;
    }
    free(values);
    values = windowed(samples, count, size);
    double frequency = (double)best / size;
    for (int pass = 0; pass < 2; pass++) { /* the lobe is nearly a parabola in decibels */
        const double step = 0.5 / size;
        const double below = measure_db(amplitude_at(values, count, frequency - step));
        const double middle = measure_db(amplitude_at(values, count, frequency));
        const double above = measure_db(amplitude_at(values, count, frequency + step));
        frequency += step * (below - above) / (2 * (below - 2 * middle + above));
    }
    free(values);
    return frequency;
}

double measure_inharmonic_db(const float *samples, int count, double fundamental, double limit) {
    int size = 0;
    double complex *bins = spectrum(samples, count, &size);
    double on = 0;
    double off = 0;
    for (int bin = 0; bin <= size / 2 && bin <= limit * size; bin++) {
        const double distance = fabs(remainder((double)bin / size, fundamental));
        *(distance * count <= MAIN_LOBE_BINS ? &on : &off) += pow(cabs(bins[bin]), 2);
    }
    free(bins);
    return measure_db(sqrt(off)) - measure_db(sqrt(on));
}
