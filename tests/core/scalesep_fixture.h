/* Synthesised notes, and a way to play them through scalesep~. */
#ifndef NEIRO_TESTS_SCALESEP_FIXTURE_H
#define NEIRO_TESTS_SCALESEP_FIXTURE_H

#include "core/scalesep/scalesep.h"

enum { TAKE_MOST_SAMPLES = 1 << 17, TAKE_MOST_EVENTS = 512 };

typedef struct {
    double pitch, start_s, length_s, amplitude;
    double vibrato_semitones;
    double fundamental_db; /* against its usual level */
} scalesep_tone;

typedef struct {
    int pitch, velocity;
    double seconds;
} timed_event;

/* One run of the object. */
typedef struct {
    double rate;
    int length, played, block;
    float input[TAKE_MOST_SAMPLES], selected[TAKE_MOST_SAMPLES], rest[TAKE_MOST_SAMPLES];
    timed_event events[TAKE_MOST_EVENTS];
    int event_count;
    neiro_scalesep_settings settings;
    neiro_scalesep *object;
} scalesep_take;

/* The one take, emptied, with default settings. The object is made when it is first needed. */
scalesep_take *scalesep_take_begin(double rate, double seconds);

/* Adds a piano-like note: stretched partials that fall with their number and die away. */
void scalesep_take_add(scalesep_take *take, scalesep_tone tone);

/* Plays on until `seconds`, or the end if that is sooner, and collects the events. */
void scalesep_take_play_to(scalesep_take *take, double seconds);
void scalesep_take_play(scalesep_take *take);

/* Sends the take's settings to the running object. */
void scalesep_take_apply(scalesep_take *take);

/* The pitches of the note-ons so far, lowest first, such as "48 60". */
const char *scalesep_take_pitches(const scalesep_take *take);

/* How many notes still sound. Fails on a note-on twice, or a note-off alone. */
int scalesep_take_open_notes(const scalesep_take *take);

#endif
