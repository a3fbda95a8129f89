/* Prints cellofy~'s built-in profile as C, learned from the University of Iowa's bowed notes by the
 * code behind the `learn` message.
 *
 * The folder has an index.tsv whose lines start: file, instrument, pitch, label, measured pitch.
 * A file's name gives its string, as in viola_60_sulG_ff.flac. Subfolders are left out. */
#include "core/cellofy/learner.h"

#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_BYTES = 4096, LEVELS_PER_LINE = 11, LOWEST_CELLO_STRING = 36, FIFTH = 7, OCTAVE = 12 };
enum { FILE_NAME, INSTRUMENT, MEASURED_PITCH = 4, FIELD_COUNT };

static bool read_mono(const char *path, neiro_pool *pool, cellofy_recording *recording,
                      neiro_error *error) {
    SF_INFO format = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &format);
    if (!file) {
        return neiro_fail(error, "%s", sf_strerror(NULL));
    }
    float *samples = neiro_pool_take(pool, format.frames, sizeof(float) * format.channels);
    recording->samples =
        neiro_view_of(samples, samples ? sf_readf_float(file, samples, format.frames) : 0);
    recording->samples.stride = format.channels;
    recording->rate = format.samplerate;
    sf_close(file);
    return neiro_pool_check(pool, error);
}

static bool learn_file(cellofy_learner *learner, const char *folder, char *const *fields,
                       neiro_error *error) {
    static const char strings[] = "CGDA";
    const char *mark = strstr(fields[FILE_NAME], "_sul");
    const char *string = mark && mark[4] ? strchr(strings, mark[4]) : NULL;
    if (!string) {
        return neiro_fail(error, "the name does not give the string");
    }
    const bool is_viola = strcmp(fields[INSTRUMENT], "viola") == 0;
    cellofy_recording recording = {
        .pitch = strtod(fields[MEASURED_PITCH], NULL),
        .open_string = LOWEST_CELLO_STRING + FIFTH * (int)(string - strings) + OCTAVE * is_viola};
    char path[2 * LINE_BYTES];
    snprintf(path, sizeof path, "%s/%s", folder, fields[FILE_NAME]);
    neiro_pool pool = {0};
    const bool learned =
        read_mono(path, &pool, &recording, error) &&
        cellofy_learner_add(learner, is_viola ? CELLOFY_SOURCE : CELLOFY_TARGET, &recording, error);
    neiro_pool_free(&pool);
    return learned;
}

/* False for the heading, and for files in subfolders. */
static bool split_row(char *line, char **fields) {
    for (int field = 0; field < FIELD_COUNT; field++) {
        fields[field] = strtok(field == 0 ? line : NULL, "\t\r\n");
        if (!fields[field]) {
            return false;
        }
    }
    return !strchr(fields[FILE_NAME], '/') &&
           (strcmp(fields[INSTRUMENT], "viola") == 0 || strcmp(fields[INSTRUMENT], "cello") == 0);
}

static bool learn_folder(cellofy_learner *learner, const char *folder) {
    char line[LINE_BYTES];
    snprintf(line, sizeof line, "%s/index.tsv", folder);
    FILE *index = fopen(line, "r");
    if (!index) {
        perror(line);
        return false;
    }
    bool learned = true;
    while (learned && fgets(line, sizeof line, index)) {
        char *fields[FIELD_COUNT];
        neiro_error error;
        if (split_row(line, fields) && !learn_file(learner, folder, fields, &error)) {
            fprintf(stderr, "%s: %s\n", fields[FILE_NAME], error.text);
            learned = false;
        }
    }
    fclose(index);
    return learned;
}

static void print_levels(const float *levels, int count) {
    printf("        {");
    for (int index = 0; index < count; index++) {
        const char *gap = index % LEVELS_PER_LINE == 0 ? ",\n         " : ", ";
        printf("%s%.1f", index == 0 ? "" : gap, levels[index]);
    }
    printf("},\n");
}

static void print_profile(const cellofy_profile *profile) {
    printf(
        "/* Written by `make train-cellofy`, from the viola and cello of the University of Iowa\n"
        " * Electronic Music Studios' Musical Instrument Samples (Lawrence Fritts). */\n"
        "#include \"core/cellofy/profile.h\"\n\n"
        "/* clang-format off */\n"
        "const cellofy_profile cellofy_builtin_profile = {.sides = {\n");
    for (int side = 0; side < CELLOFY_SIDE_COUNT; side++) {
        const cellofy_instrument *instrument = &profile->sides[side];
        printf("    {.registers = {\n");
        for (int index = 0; index < CELLOFY_REGISTERS; index++) {
            print_levels(instrument->registers[index], CELLOFY_BANDS);
        }
        printf("     },\n     .resonances =\n");
        print_levels(instrument->resonances, CELLOFY_POINTS);
        printf("     .envelope =\n");
        print_levels(instrument->envelope, CELLOFY_POINTS);
        printf("    },\n");
    }
    printf("}};\n/* clang-format on */\n");
}

int main(int count, char **arguments) {
    if (count != 2) {
        fprintf(stderr, "usage: cellofy-train <iowa-arco folder> > builtin_profile.c\n");
        return 2;
    }
    cellofy_learner learner = {0};
    cellofy_profile profile = {0};
    bool trained = learn_folder(&learner, arguments[1]);
    if (trained && (learner.counts[CELLOFY_SOURCE] == 0 || learner.counts[CELLOFY_TARGET] == 0)) {
        fprintf(stderr, "%s: the index must list both viola and cello notes\n", arguments[1]);
        trained = false;
    }
    if (trained && cellofy_learner_finish(&learner, &profile, NULL)) {
        print_profile(&profile);
    }
    cellofy_learner_clear(&learner);
    return trained && fflush(stdout) == 0 ? 0 : 1;
}
