#include "render/feed.h"

#include "render/failure.h"

#include <math.h>

enum { DEFAULT_RATE_HZ = 48000 };

/* A number is a constant where the inlet has a use for one, unless a file has that name. */
static void open_input(feed *playing, const options *given, const char *text) {
    const int inlet = playing->count++;
    const bool takes_number = inlet > 0 || given->object->kind == KIND_OSCILLATOR;
    double number = 0;
    if (takes_number && parse_number(text, &number) && access(text, F_OK) != 0) {
        playing->constants[inlet] = (float)number;
        return;
    }
    playing->files[inlet] = input_open(text);
    if (!playing->leader) {
        playing->leader = playing->files[inlet];
        playing->leader_path = text;
    }
}

static int rate_for(const feed *playing, const options *given) {
    if (given->rate || playing->leader) {
        return given->rate ? given->rate : input_rate(playing->leader);
    }
    if (given->array_count == 0) {
        return DEFAULT_RATE_HZ;
    }
    input *array = input_open(given->arrays[0].path);
    const int rate = input_rate(array);
    input_close(array);
    return rate;
}

feed feed_open(const options *given, char *const *inputs, int count, bool mono) {
    const object_facts *object = given->object;
    feed playing = {0};
    if (count == 0 && object->kind != KIND_OSCILLATOR && object->kind != KIND_GRANULATOR) {
        fail(STATUS_MISUSED, "%s needs a sound file as its input", object->name);
    }
    for (int inlet = 0; inlet < count; inlet++) {
        open_input(&playing, given, inputs[inlet]);
    }
    if (!playing.leader && given->seconds == 0) {
        fail(STATUS_MISUSED, "with no sound file as an input, %s needs -d SECONDS", object->name);
    }
    playing.rate = rate_for(&playing, given);
    playing.channels = playing.leader && !mono ? input_channels(playing.leader) : 1;
    for (int inlet = 0; inlet < count; inlet++) {
        if (playing.files[inlet]) {
            input_prepare(playing.files[inlet], playing.rate, playing.channels);
        }
    }
    playing.length_is_known = given->seconds > 0;
    playing.length = playing.length_is_known ? llround(given->seconds * playing.rate)
                                             : input_length(playing.leader);
    return playing;
}

static void fill_inlet(feed *playing, session *running, int inlet) {
    input *file = playing->files[inlet];
    if (!file) {
        for (int channel = 0; channel < playing->channels; channel++) {
            for (int frame = 0; frame < CHUNK_FRAMES; frame++) {
                session_input(running, channel, inlet)[frame] = playing->constants[inlet];
            }
        }
        return;
    }
    const int read =
        input_read(file, session_input(running, 0, inlet), (size_t)playing->count * CHUNK_FRAMES);
    const int64_t reached = playing->position + read;
    if (file == playing->leader && !playing->length_is_known) {
        playing->length_is_known = read < CHUNK_FRAMES;
        if (playing->length_is_known || reached > playing->length) {
            playing->length = reached;
        }
    }
}

bool feed_play(feed *playing, session *running, int tail) {
    if (playing->length_is_known && playing->position >= playing->length + tail) {
        show_progress(0, 0);
        return false;
    }
    const double seconds = (double)playing->length / playing->rate;
    show_progress(fmin(seconds, (double)playing->position / playing->rate), seconds);
    for (int inlet = 0; inlet < playing->count; inlet++) {
        fill_inlet(playing, running, inlet);
    }
    session_run(running);
    playing->position += CHUNK_FRAMES;
    return true;
}

void feed_close(feed *playing) {
    for (int inlet = 0; inlet < playing->count; inlet++) {
        input_close(playing->files[inlet]);
    }
}
