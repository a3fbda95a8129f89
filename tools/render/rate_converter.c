#include "render/rate_converter.h"

#include "core/dsp/base.h"
#include "core/dsp/ring.h"
#include "core/dsp/vector.h"
#include "core/dsp/window.h"
#include "render/failure.h"

#include <stdlib.h>

/* Flat to 0.9 of the lower Nyquist frequency, and 100 dB down from that frequency on. */
enum { HALF_WIDTH_SAMPLES = 66, PHASES = 512 }; /* both at the lower rate */
enum { BATCH_FRAMES = 1024 };
#define CUTOFF 0.475
#define KAISER_BETA 10.1

struct rate_converter {
    neiro_pool pool;
    frame_reader *read;
    void *context;
    int from_rate, to_rate, channels;
    int taps, phases;
    float *kernels; /* phases + 1 rows of taps */
    neiro_ring *histories;
    float *batch;
    int batch_count;
    int64_t written, real, produced; /* frames; `real` leaves out the silence after the end */
};

static void fill_kernels(rate_converter *converter, double narrowing) {
    const int half = converter->taps / 2;
    for (int phase = 0; phase <= converter->phases; phase++) {
        for (int tap = 0; tap < converter->taps; tap++) {
            const double time = tap + 1 - half - (double)phase / converter->phases;
            converter->kernels[phase * converter->taps + tap] =
                (float)neiro_lowpass_at(time, CUTOFF * narrowing, half, KAISER_BETA);
        }
    }
}

rate_converter *rate_converter_create(int from_rate, int to_rate, int channels, frame_reader *read,
                                      void *context) {
    const double narrowing = fmin(1, (double)to_rate / from_rate);
    rate_converter *converter = resize(NULL, 1, sizeof *converter);
    *converter = (rate_converter){.read = read,
                                  .context = context,
                                  .from_rate = from_rate,
                                  .to_rate = to_rate,
                                  .channels = channels,
                                  .taps = 2 * (int)ceil(HALF_WIDTH_SAMPLES / narrowing),
                                  .phases = (int)ceil(PHASES * narrowing)};
    neiro_pool *pool = &converter->pool;
    converter->kernels = neiro_pool_floats(pool, (size_t)(converter->phases + 1) * converter->taps);
    converter->batch = neiro_pool_floats(pool, (size_t)BATCH_FRAMES * channels);
    converter->histories = neiro_pool_take(pool, channels, sizeof(neiro_ring));
    for (int channel = 0; converter->histories && channel < channels; channel++) {
        neiro_ring_init(&converter->histories[channel], pool, converter->taps);
    }
    if (pool->failed) {
        fail(STATUS_FAILED, "out of memory");
    }
    fill_kernels(converter, narrowing);
    return converter;
}

static void take_frame(rate_converter *converter) {
    const int index = (int)(converter->written % BATCH_FRAMES);
    if (index == 0) {
        const bool ended = converter->real < converter->written;
        converter->batch_count =
            ended ? 0 : converter->read(converter->context, converter->batch, BATCH_FRAMES);
        neiro_screen(converter->batch, converter->batch,
                     converter->batch_count * converter->channels);
    }
    const bool is_real = index < converter->batch_count;
    for (int channel = 0; channel < converter->channels; channel++) {
        const float sample = is_real ? converter->batch[index * converter->channels + channel] : 0;
        neiro_ring_write(&converter->histories[channel], &sample, 1);
    }
    converter->real += is_real;
    converter->written++;
}

int rate_converter_read(rate_converter *converter, float *frames, int count) {
    const int taps = converter->taps;
    for (int index = 0; index < count; index++, converter->produced++) {
        const int64_t scaled_time = converter->produced * converter->from_rate;
        const int64_t whole = scaled_time / converter->to_rate;
        while (converter->written <= whole + taps / 2) {
            take_frame(converter);
        }
        if (whole >= converter->real) {
            return index;
        }
        const double phase =
            (double)(scaled_time % converter->to_rate) / converter->to_rate * converter->phases;
        const float *kernel = converter->kernels + (size_t)phase * taps;
        const float share = (float)(phase - floor(phase));
        for (int channel = 0; channel < converter->channels; channel++) {
            const float *samples = neiro_ring_recent(&converter->histories[channel], taps, 0);
            *frames++ = (1 - share) * neiro_dot(samples, kernel, taps) +
                        share * neiro_dot(samples, kernel + taps, taps);
        }
    }
    return count;
}

void rate_converter_destroy(rate_converter *converter) {
    if (converter) {
        neiro_pool_free(&converter->pool);
        free(converter);
    }
}
