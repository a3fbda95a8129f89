#include "render/midi_file.h"

#include "render/draft.h"

#include <math.h>

enum { TICKS_PER_BEAT = 500, MICROSECONDS_PER_BEAT = 500000, TICKS_PER_SECOND = 1000 };
enum { NOTE_OFF = 0x80, NOTE_ON = 0x90, SET_TEMPO = 0xFF5103, END_OF_TRACK = 0xFF2F00 };
enum { HEADER_BYTES = 6, RELEASE_VELOCITY = 64 };

bool names_midi(const char *path) {
    return path && (has_extension(path, "mid") || has_extension(path, "midi"));
}

static void put_big_endian(FILE *file, long value, int bytes) {
    while (bytes-- > 0) {
        fputc((int)(value >> (8 * bytes)) & 0xFF, file);
    }
}

/* Seven bits a byte, with the top bit set on all but the last. */
static void put_wait(FILE *file, long *now, double seconds) {
    const long ticks = lround(seconds * TICKS_PER_SECOND) - *now;
    *now += ticks;
    for (int shift = 21; shift > 0; shift -= 7) {
        if (ticks >> shift) {
            fputc(0x80 | ((int)(ticks >> shift) & 0x7F), file);
        }
    }
    fputc((int)ticks & 0x7F, file);
}

void write_midi_file(FILE *file, const note_event *events, size_t count, double seconds) {
    fputs("MThd", file);
    put_big_endian(file, HEADER_BYTES, 4);
    put_big_endian(file, 0, 2); /* format */
    put_big_endian(file, 1, 2); /* tracks */
    put_big_endian(file, TICKS_PER_BEAT, 2);
    fputs("MTrk", file);
    put_big_endian(file, 0, 4); /* its length, once that is known */
    const long track_start = ftell(file);
    long now = 0;
    put_wait(file, &now, 0);
    put_big_endian(file, SET_TEMPO, 3);
    put_big_endian(file, MICROSECONDS_PER_BEAT, 3);
    for (const note_event *event = events; event < events + count; event++) {
        put_wait(file, &now, event->seconds);
        fputc(event->velocity ? NOTE_ON : NOTE_OFF, file);
        fputc(event->pitch, file);
        fputc(event->velocity ? event->velocity : RELEASE_VELOCITY, file);
        seconds = fmax(seconds, event->seconds);
    }
    put_wait(file, &now, seconds);
    put_big_endian(file, END_OF_TRACK, 3);
    const long track_bytes = ftell(file) - track_start;
    fseek(file, track_start - 4, SEEK_SET);
    put_big_endian(file, track_bytes, 4);
}
