/* A sound file being written, in the format that its name asks for. */
#ifndef NEIRO_RENDER_OUTPUT_H
#define NEIRO_RENDER_OUTPUT_H

#include "render/options.h"

#include <stdint.h>

typedef struct output output;

/* `frames` is the expected length, by which a long WAV file becomes RF64. */
output *output_open(const char *path, const options *given, int rate, int channels, int64_t frames);

/* Interleaved frames, which it may clip in place. */
void output_write(output *sound, float *frames, int count);

/* Publishes the file, and warns if it went past full scale. */
void output_finish(output *sound);

#endif
