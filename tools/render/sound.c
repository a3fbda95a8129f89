/* Sound in, sound out: one copy of the object per channel, with its latency taken off. */
#include "render/failure.h"
#include "render/feed.h"
#include "render/jobs.h"
#include "render/output.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char *default_name(const options *given, const feed *playing, char *name) {
    const char *path = playing->leader ? playing->leader_path : "neiro";
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(base, '.');
    const char *object = given->object->name;
    snprintf(name, PATH_MAX, "%.*s-%.*s.wav",
             (int)(dot && dot > base ? (size_t)(dot - base) : strlen(base)), base,
             (int)strcspn(object, "~"), object);
    if (access(name, F_OK) == 0) {
        fail(STATUS_MISUSED, "%s exists already; name the output with -o", name);
    }
    return name;
}

static int output_channels(const options *given, const feed *playing) {
    const bool generates = !playing->leader;
    if (given->stereo && (playing->channels > 1 || given->object->signal_outlets < 2)) {
        fail(STATUS_MISUSED, "-s needs a mono input and an object with two signal outlets");
    }
    return generates || given->stereo ? given->object->signal_outlets : playing->channels;
}

/* Left and right outlets go to odd and even channels, and are averaged for a mono file. */
static float sample_of(const options *given, const session *running, int channels, int channel,
                       int frame) {
    if (channels > running->plan.copies) {
        return session_output(running, 0, channel)[frame];
    }
    if (given->object->signal_outlets == 1 || given->object->kind == KIND_DETECTOR) {
        return session_output(running, channel, 0)[frame];
    }
    if (channels == 1) {
        return (session_output(running, 0, 0)[frame] + session_output(running, 0, 1)[frame]) / 2;
    }
    return session_output(running, channel, channel % 2)[frame];
}

void render_sound(const options *given) {
    char name[PATH_MAX];
    feed playing = feed_open(given, given->inputs, given->input_count, false);
    const char *path = given->output ? given->output : default_name(given, &playing, name);
    const int channels = output_channels(given, &playing);
    output *sound = output_open(path, given, playing.rate, channels, playing.length);
    session running =
        session_start(given, playing.rate, playing.channels, playing.count, (event_listener){0});
    float *frames = resize(NULL, (size_t)CHUNK_FRAMES * channels, sizeof *frames);
    bool audible = false;
    while (feed_play(&playing, &running, running.latency)) {
        const int64_t start = playing.position - CHUNK_FRAMES - running.latency;
        int count = 0;
        for (int frame = 0; frame < CHUNK_FRAMES && start + frame < playing.length; frame++) {
            for (int channel = 0; start + frame >= 0 && channel < channels; channel++) {
                frames[count] = sample_of(given, &running, channels, channel, frame);
                audible = audible || frames[count] != 0;
                count++;
            }
        }
        output_write(sound, frames, count / channels);
    }
    session_end(&running);
    output_finish(sound);
    if (!audible) {
        warn("%s is silent", path);
    }
    if (!given->output) {
        puts(path);
    }
    free(frames);
    feed_close(&playing);
}
