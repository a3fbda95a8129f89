/* supersaw~est's table: a row per file or, with the flag -every, a row per analysis. */
#include "core/dsp/base.h"
#include "render/draft.h"
#include "render/failure.h"
#include "render/feed.h"
#include "render/jobs.h"

#include <stdlib.h>
#include <string.h>

enum { VOICES_OUTLET, DETUNE_OUTLET };
/* As much as the object analyses at once, taken from where the sound starts. -d may shorten it. */
#define EXCERPT_SECONDS 2.0
#define SILENCE_GAIN 1e-3F

typedef struct {
    FILE *file;
    const char *path;
    int rate;
    int64_t first_frame; /* of the file, where the object's own count of frames is 0 */
    int count;           /* of rows printed */
    outlet_event detune, confidence, pitches, offsets, gains;
} table;

static void print_numbers(FILE *file, const outlet_event *event, int decimals) {
    fputs(event->count ? "\t" : "\t-", file);
    for (int index = 0; index < event->count; index++) {
        fprintf(file, "%s%.*f", index ? " " : "", decimals, event->numbers[index]);
    }
}

/* `voices` is NULL when the object found none. */
static void print_row(table *rows, const outlet_event *voices, int64_t frame) {
    show_progress(0, 0);
    if (rows->count++ == 0) {
        fputs("file\ttime\tvoices\tdetune\tconfidence\tpitches\toffsets\tgains\n", rows->file);
    }
    for (const char *character = rows->path; *character; character++) {
        fputc(*character == '\t' || *character == '\n' ? ' ' : *character, rows->file);
    }
    fprintf(rows->file, "\t%.3f", (double)(rows->first_frame + frame) / rows->rate);
    if (voices) {
        print_numbers(rows->file, voices, 0);
    } else {
        fputs("\tnone", rows->file);
    }
    outlet_event *const columns[] = {&rows->detune, &rows->confidence, &rows->pitches,
                                     &rows->offsets, &rows->gains};
    static const int decimals[] = {5, 2, 2, 4, 2};
    for (int column = 0; column < NEIRO_COUNT(columns); column++) {
        print_numbers(rows->file, columns[column], decimals[column]);
        columns[column]->count = 0;
    }
    fputc('\n', rows->file);
}

/* The outlets fire from right to left, so the voices complete a row. */
static void hear_estimate(void *context, const outlet_event *event) {
    table *rows = context;
    if (event->outlet == VOICES_OUTLET) {
        print_row(rows, event, event->frame);
    } else if (event->outlet == DETUNE_OUTLET) {
        rows->detune = *event;
    } else if (strcmp(event->selector, "none") == 0) {
        print_row(rows, NULL, event->frame);
    } else if (strcmp(event->selector, "confidence") == 0) {
        rows->confidence = *event;
    } else if (strcmp(event->selector, "pitches") == 0) {
        rows->pitches = *event;
    } else if (strcmp(event->selector, "offsets") == 0) {
        rows->offsets = *event;
    } else if (strcmp(event->selector, "gains") == 0) {
        rows->gains = *event;
    }
}

static void analyse_excerpt(const options *given, feed *playing, session *running, table *rows) {
    const double seconds = given->seconds > 0 ? given->seconds : EXCERPT_SECONDS;
    const size_t wanted = (size_t)(fmin(seconds, EXCERPT_SECONDS) * playing->rate);
    float *samples = resize(NULL, wanted + CHUNK_FRAMES, sizeof *samples);
    size_t count = 0;
    int read = CHUNK_FRAMES;
    while (count < wanted && read == CHUNK_FRAMES) {
        read = input_read(playing->leader, samples + count, 0);
        int silent = 0;
        while (count == 0 && silent < read && !(fabsf(samples[silent]) > SILENCE_GAIN)) {
            silent++;
        }
        memmove(samples + count, samples + count + silent, (read - silent) * sizeof *samples);
        rows->first_frame += silent;
        count += read - silent;
    }
    if (count == 0) {
        rows->first_frame = 0;
        print_row(rows, NULL, 0);
    } else {
        session_fill_array(running, "sound", samples, count < wanted ? count : wanted);
        session_tell(running, "analyze sound");
    }
    free(samples);
}

void render_estimates(const options *given) {
    if (given->input_count == 0) {
        fail(STATUS_MISUSED, "%s needs a sound file as its input", given->object->name);
    }
    table rows = {.file = text_open(given)};
    for (int index = 0; index < given->input_count; index++) {
        feed playing = feed_open(given, given->inputs + index, 1, true);
        rows.path = given->inputs[index];
        rows.rate = playing.rate;
        rows.first_frame = 0;
        session running =
            session_start(given, playing.rate, 1, 1, (event_listener){hear_estimate, &rows});
        if (has_flag(given->arguments, "-every")) {
            while (feed_play(&playing, &running, 0)) {
            }
        } else {
            running.subject = rows.path;
            analyse_excerpt(given, &playing, &running, &rows);
        }
        session_end(&running);
        feed_close(&playing);
    }
    text_publish(rows.file);
}
