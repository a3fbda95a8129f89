/* scalesep~'s notes, as a table or a MIDI file. */
#include "core/dsp/base.h"
#include "render/draft.h"
#include "render/failure.h"
#include "render/feed.h"
#include "render/jobs.h"
#include "render/midi_file.h"

#include <stdlib.h>

enum { NOTE_OUTLET = 0, HIGHEST_MIDI_VALUE = 127 };
/* Long enough to hear a note that starts in the file's last moments. */
#define TAIL_MS 150.0

typedef struct {
    note_event *events;
    size_t count;
    int rate;
} score;

static void hear_note(void *context, const outlet_event *event) {
    score *heard = context;
    if (event->outlet == NOTE_OUTLET && event->count == 2) {
        heard->events = resize(heard->events, heard->count + 1, sizeof *heard->events);
        heard->events[heard->count++] =
            (note_event){(double)event->frame / heard->rate,
                         (int)lround(neiro_clamp(event->numbers[0], 0, HIGHEST_MIDI_VALUE)),
                         (int)ceil(neiro_clamp(event->numbers[1], 0, HIGHEST_MIDI_VALUE))};
    }
}

static void print_notes(FILE *file, const score *heard) {
    static const char *const names[] = {"C",  "C#", "D",  "D#", "E",  "F",
                                        "F#", "G",  "G#", "A",  "A#", "B"};
    fputs("onset\toffset\tmidi\tvelocity\tnote\n", file);
    for (size_t index = 0; index < heard->count; index++) {
        const note_event *start = &heard->events[index];
        if (start->velocity == 0) {
            continue;
        }
        size_t end = index + 1 < heard->count ? index + 1 : index;
        while (end + 1 < heard->count && heard->events[end].pitch != start->pitch) {
            end++;
        }
        fprintf(file, "%.3f\t%.3f\t%d\t%d\t%s%d\n", start->seconds, heard->events[end].seconds,
                start->pitch, start->velocity, names[start->pitch % 12], start->pitch / 12 - 1);
    }
}

void render_notes(const options *given) {
    feed playing = feed_open(given, given->inputs, given->input_count, true);
    FILE *file = text_open(given);
    score heard = {.rate = playing.rate};
    session running =
        session_start(given, playing.rate, 1, playing.count, (event_listener){hear_note, &heard});
    while (feed_play(&playing, &running, neiro_ms_to_samples(TAIL_MS, playing.rate))) {
    }
    session_tell(&running, "reset"); /* ends the notes that still sound */
    session_run(&running);
    session_end(&running);
    if (names_midi(given->output)) {
        write_midi_file(file, heard.events, heard.count, (double)playing.length / playing.rate);
    } else {
        print_notes(file, &heard);
    }
    text_publish(file);
    free(heard.events);
    feed_close(&playing);
}
