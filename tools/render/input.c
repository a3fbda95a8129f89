#include "render/input.h"

#include "core/dsp/base.h"
#include "render/failure.h"
#include "render/protocol.h"
#include "render/rate_converter.h"

#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct input {
    const char *path;
    SNDFILE *file;
    SF_INFO facts;
    int64_t frames_read;
    int rate, channels;
    rate_converter *converter; /* NULL when the rates agree */
    float *frames;             /* a chunk, interleaved as in the file */
};

input *input_open(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0) {
        fail(STATUS_FAILED, "%s: %s", path, strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        fail(STATUS_FAILED, "%s: is a folder; give one sound file at a time", path);
    }
    input *sound = resize(NULL, 1, sizeof *sound);
    *sound = (input){.path = path};
    /* To libsndfile a lone dash is the standard input. */
    sound->file = sf_open(strcmp(path, "-") == 0 ? "./-" : path, SFM_READ, &sound->facts);
    if (!sound->file) {
        fail(STATUS_FAILED, "%s: cannot read it as sound: %s", path, sf_strerror(NULL));
    }
    if (sound->facts.samplerate < NEIRO_MIN_RATE_HZ ||
        sound->facts.samplerate > NEIRO_MAX_RATE_HZ) {
        fail(STATUS_FAILED, "%s: its rate is %d Hz, and must be from %d to %d", path,
             sound->facts.samplerate, NEIRO_MIN_RATE_HZ, NEIRO_MAX_RATE_HZ);
    }
    sound->frames = resize(NULL, (size_t)CHUNK_FRAMES * sound->facts.channels, sizeof(float));
    return sound;
}

int input_rate(const input *sound) {
    return sound->facts.samplerate;
}

int input_channels(const input *sound) {
    return sound->facts.channels;
}

int64_t input_length(const input *sound) {
    const double frames = (double)sound->facts.frames * sound->rate / sound->facts.samplerate;
    return (int64_t)fmin(ceil(frames), 0x1p62);
}

/* An MP3's length is an estimate, and a stream has none. */
static bool length_is_certain(const SF_INFO *facts) {
    enum { FORMAT_MPEG = 0x230000 }; /* older headers lack the name */
    return (facts->format & SF_FORMAT_TYPEMASK) != FORMAT_MPEG && facts->seekable &&
           facts->frames < SF_COUNT_MAX;
}

static int read_frames(void *context, float *frames, int count) {
    input *sound = context;
    const int read = (int)sf_readf_float(sound->file, frames, count);
    const bool stopped_early = read < count && sound->frames_read + read < sound->facts.frames;
    sound->frames_read += read;
    if (sf_error(sound->file) || (stopped_early && length_is_certain(&sound->facts))) {
        fail(STATUS_FAILED, "%s: damaged or cut short after %.2f s", sound->path,
             (double)sound->frames_read / sound->facts.samplerate);
    }
    return read;
}

void input_prepare(input *sound, int rate, int channels) {
    sound->rate = rate;
    sound->channels = channels;
    if (rate != sound->facts.samplerate) {
        sound->converter = rate_converter_create(sound->facts.samplerate, rate,
                                                 sound->facts.channels, read_frames, sound);
    }
}

static float mean(const float *frame, int channels) {
    float sum = 0;
    for (int channel = 0; channel < channels; channel++) {
        sum += frame[channel];
    }
    return sum / (float)channels;
}

int input_read(input *sound, float *target, size_t stride) {
    const int file_channels = sound->facts.channels;
    const int count = sound->converter
                          ? rate_converter_read(sound->converter, sound->frames, CHUNK_FRAMES)
                          : read_frames(sound, sound->frames, CHUNK_FRAMES);
    for (int channel = 0; channel < sound->channels; channel++, target += stride) {
        for (int index = 0; index < count; index++) {
            const float *frame = sound->frames + (size_t)index * file_channels;
            target[index] =
                sound->channels == 1 ? mean(frame, file_channels) : frame[channel % file_channels];
        }
        memset(target + count, 0, (CHUNK_FRAMES - count) * sizeof *target);
    }
    return count;
}

void input_close(input *sound) {
    if (sound) {
        rate_converter_destroy(sound->converter);
        sf_close(sound->file);
        free(sound->frames);
        free(sound);
    }
}
