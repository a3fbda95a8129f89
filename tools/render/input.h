/* A sound file, read a chunk at a time at the rate and with the channels that the run needs. */
#ifndef NEIRO_RENDER_INPUT_H
#define NEIRO_RENDER_INPUT_H

#include <stddef.h>
#include <stdint.h>

typedef struct input input;

/* These fail the program if the file cannot be read to its end. */
input *input_open(const char *path);
int input_rate(const input *sound);
int input_channels(const input *sound);

/* Call once before reading. One channel is the mean of the file's; more repeat them in turn. */
void input_prepare(input *sound, int rate, int channels);

/* In frames at the prepared rate, as the file's header has it. */
int64_t input_length(const input *sound);

/* Writes CHUNK_FRAMES to each channel, `stride` floats apart, with silence after the end. Returns
 * how many came before the end. */
int input_read(input *sound, float *target, size_t stride);
void input_close(input *sound);

#endif
