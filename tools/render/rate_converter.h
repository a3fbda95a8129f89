/* Offline conversion between two whole-number sample rates, with no delay and no drift. */
#ifndef NEIRO_RENDER_RATE_CONVERTER_H
#define NEIRO_RENDER_RATE_CONVERTER_H

typedef struct rate_converter rate_converter;

/* Gives up to `count` interleaved frames; fewer means the end. */
typedef int frame_reader(void *context, float *frames, int count);

rate_converter *rate_converter_create(int from_rate, int to_rate, int channels, frame_reader *read,
                                      void *context);
int rate_converter_read(rate_converter *converter, float *frames, int count);
void rate_converter_destroy(rate_converter *converter);

#endif
