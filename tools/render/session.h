/* A running `pd -nogui -batch` with copies of one object in it. Any error that Pd prints fails the
 * program. */
#ifndef NEIRO_RENDER_SESSION_H
#define NEIRO_RENDER_SESSION_H

#include "render/options.h"
#include "render/protocol.h"

#include <stdio.h>

typedef struct {
    void (*hear)(void *context, const outlet_event *event);
    void *context;
} event_listener;

typedef struct {
    patch_plan plan;
    int rate, latency;
    event_listener listener;
    float *inputs, *outputs;
    const char *subject; /* if set, the file that Pd's errors are about */

    pid_t process;
    int socket;
    FILE *log;
    off_t log_position;
} session;

/* Starts Pd, loads the arrays and applies the flags. The listener may be empty. */
session session_start(const options *given, int rate, int copies, int fed_inlets,
                      event_listener listener);

/* Sends a message of ours to every copy; its text is split as flags are. */
void session_tell(session *running, const char *format, ...) __attribute__((format(printf, 2, 3)));
void session_fill_array(session *running, const char *name, const float *samples, size_t count);

/* Turns CHUNK_FRAMES of the inputs into as many of the outputs. */
void session_run(session *running);
void session_end(session *running);

static inline float *session_input(const session *running, int copy, int inlet) {
    return running->inputs + (size_t)(copy * running->plan.fed_inlets + inlet) * CHUNK_FRAMES;
}

static inline const float *session_output(const session *running, int copy, int outlet) {
    return running->outputs + (size_t)(copy * running->plan.signal_outlets + outlet) * CHUNK_FRAMES;
}

#endif
