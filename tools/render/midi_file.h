/* Standard MIDI Files of format 0, at 120 beats a minute with a tick of one millisecond. */
#ifndef NEIRO_RENDER_MIDI_FILE_H
#define NEIRO_RENDER_MIDI_FILE_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    double seconds;
    int pitch, velocity; /* a velocity of 0 ends the note */
} note_event;

bool names_midi(const char *path);

/* The events are in order of time. `file` must be seekable. */
void write_midi_file(FILE *file, const note_event *events, size_t count, double seconds);

#endif
