/* The inputs of a run, and the loop that plays them into Pd. */
#ifndef NEIRO_RENDER_FEED_H
#define NEIRO_RENDER_FEED_H

#include "render/input.h"
#include "render/session.h"

typedef struct {
    input *files[MAX_INLETS]; /* NULL where the input is a number */
    float constants[MAX_INLETS];
    int count;
    input *leader; /* the first file, if there is one */
    const char *leader_path;
    int rate, channels;
    int64_t length; /* frames; until `length_is_known`, only what the leader's header says */
    bool length_is_known;
    int64_t position;
} feed;

/* With `mono`, the files are mixed down. Fails the program if the inputs do not suit the object. */
feed feed_open(const options *given, char *const *inputs, int count, bool mono);

/* Plays the next chunk. False, with nothing played, once `tail` frames past the end are done. */
bool feed_play(feed *playing, session *running, int tail);
void feed_close(feed *playing);

#endif
