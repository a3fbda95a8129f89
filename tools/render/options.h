/* The command line. */
#ifndef NEIRO_RENDER_OPTIONS_H
#define NEIRO_RENDER_OPTIONS_H

#include "render/words.h"

enum { MAX_ARRAYS = 8, MAX_INLETS = 3 };

typedef enum {
    KIND_EFFECT,     /* needs a file at its left inlet */
    KIND_OSCILLATOR, /* its left inlet is a frequency */
    KIND_GRANULATOR, /* an effect with a file, a generator without */
    KIND_DETECTOR,
    KIND_ESTIMATOR
} object_kind;

typedef struct {
    const char *name;
    object_kind kind;
    int inlets, signal_outlets, message_outlets;
    bool has_seed;
} object_facts;

typedef struct {
    const char *name, *path;
} array_option;

typedef struct {
    const char *program;
    const object_facts *object;
    word_list arguments; /* the words after the object's name */
    char **inputs;
    int input_count;
    const char *output; /* NULL if not given */
    double seconds;     /* these three are 0 if not given */
    int rate, bits;
    double gain_db;
    bool stereo;
    array_option arrays[MAX_ARRAYS];
    int array_count;
} options;

/* Fails the program on misuse, and ends it after --help. */
options parse_options(int count, char **arguments);

#endif
