#include "render/output.h"

#include "core/dsp/base.h"
#include "render/draft.h"
#include "render/failure.h"

#include <errno.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

/* As numbers, so that this builds with a libsndfile from before Opus and MP3. */
enum { CODEC_OPUS = 0x0064, FORMAT_MP3 = 0x230082 };
#define LARGEST_RIFF_BYTES 4e9

static const struct {
    const char *extension;
    int format;
    int bits; /* the default; 0 for a lossy format */
} formats[] = {
    {"wav", SF_FORMAT_WAV, 32},
    {"aiff", SF_FORMAT_AIFF, 24},
    {"aif", SF_FORMAT_AIFF, 24},
    {"flac", SF_FORMAT_FLAC, 24},
    {"caf", SF_FORMAT_CAF, 32},
    {"w64", SF_FORMAT_W64, 32},
    {"ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS, 0},
    {"opus", SF_FORMAT_OGG | CODEC_OPUS, 0},
    {"mp3", FORMAT_MP3, 0},
};

struct output {
    const char *path;
    FILE *draft;
    SNDFILE *file;
    int channels;
    bool is_float;
    float gain, peak;
    long long overs; /* samples past full scale */
    int write_error;
};

static int format_for(const char *path, int wanted_bits, double samples) {
    for (int index = 0; index < NEIRO_COUNT(formats); index++) {
        int format = formats[index].format;
        if (!has_extension(path, formats[index].extension)) {
            continue;
        }
        if (formats[index].bits == 0) {
            return format;
        }
        const int bits = wanted_bits ? wanted_bits : formats[index].bits;
        const bool is_huge = samples * bits / 8 > LARGEST_RIFF_BYTES;
        if (is_huge && format == SF_FORMAT_AIFF) {
            fail(STATUS_FAILED, "%s: too long for AIFF, which holds 4 GB; use .wav", path);
        }
        format = is_huge && format == SF_FORMAT_WAV ? SF_FORMAT_RF64 : format;
        return format | (bits == 32   ? SF_FORMAT_FLOAT
                         : bits == 24 ? SF_FORMAT_PCM_24
                                      : SF_FORMAT_PCM_16);
    }
    fail(STATUS_MISUSED,
         "%s: the name must end in .wav, .aiff, .flac, .ogg, .opus, .mp3, .caf or .w64", path);
}

/* libsndfile's encoders lose some write errors, so the bytes pass through here. */
static sf_count_t write_bytes(const void *bytes, sf_count_t count, void *context) {
    output *sound = context;
    if (fwrite(bytes, 1, count, sound->draft) != (size_t)count) {
        sound->write_error = errno;
    }
    return count;
}

static sf_count_t read_bytes(void *bytes, sf_count_t count, void *context) {
    return (sf_count_t)fread(bytes, 1, count, ((output *)context)->draft);
}

static sf_count_t tell(void *context) {
    return ftello(((output *)context)->draft);
}

static sf_count_t seek(sf_count_t offset, int origin, void *context) {
    output *sound = context;
    if (fseeko(sound->draft, offset, origin) != 0) {
        sound->write_error = errno;
    }
    return tell(context);
}

static sf_count_t length(void *context) {
    const sf_count_t position = tell(context);
    const sf_count_t end = seek(0, SEEK_END, context);
    seek(position, SEEK_SET, context);
    return end;
}

output *output_open(const char *path, const options *given, int rate, int channels,
                    int64_t frames) {
    SF_VIRTUAL_IO bytes = {length, seek, read_bytes, write_bytes, tell};
    SF_INFO facts = {.samplerate = rate,
                     .channels = channels,
                     .format = format_for(path, given->bits, (double)frames * channels)};
    output *sound = resize(NULL, 1, sizeof *sound);
    *sound = (output){.path = path,
                      .draft = draft_open(path, given),
                      .channels = channels,
                      .gain = (float)pow(10, given->gain_db / 20),
                      .is_float = (facts.format & SF_FORMAT_SUBMASK) == SF_FORMAT_FLOAT};
    sound->file = sf_open_virtual(&bytes, SFM_WRITE, &facts, sound);
    if (!sound->file) {
        fail(STATUS_FAILED, "%s: this format cannot hold %d channel%s at %d Hz%s: %s", path,
             channels, channels > 1 ? "s" : "", rate, sound->is_float ? " in floating point" : "",
             sf_strerror(NULL));
    }
    /* The peak chunk holds the time of day, and would make equal renders differ. */
    sf_command(sound->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    sf_command(sound->file, SFC_SET_CLIPPING, NULL, SF_TRUE);
    return sound;
}

static void check_written(const output *sound, bool accepted) {
    if (sound->write_error || !accepted) {
        fail(STATUS_FAILED, "cannot write %s: %s", sound->path,
             sound->write_error ? strerror(sound->write_error) : "the encoder failed");
    }
}

void output_write(output *sound, float *frames, int count) {
    for (int index = 0; index < count * sound->channels; index++) {
        frames[index] *= sound->gain;
        const float size = fabsf(frames[index]);
        if (size > 1) {
            sound->overs++;
            sound->peak = fmaxf(sound->peak, size);
            frames[index] = sound->is_float ? frames[index] : copysignf(1, frames[index]);
        }
    }
    check_written(sound, sf_writef_float(sound->file, frames, count) == count);
}

void output_finish(output *sound) {
    check_written(sound, sf_close(sound->file) == 0);
    draft_publish(sound->draft);
    if (sound->overs > 0) {
        warn("%s peaks at %+.2f dB: %lld samples %s; -g lowers it", sound->path,
             20 * log10((double)sound->peak), sound->overs,
             sound->is_float ? "are kept whole, but will clip when played" : "were clipped");
    }
    free(sound);
}
