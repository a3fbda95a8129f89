#include "render/options.h"

#include "core/dsp/base.h"
#include "render/failure.h"
#include "render/protocol.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_SECONDS 1e6
#define LARGEST_GAIN_DB 120

static const object_facts objects[] = {
    {"supersaw~est", KIND_ESTIMATOR, 1, 0, 3, false}, {"supersaw~", KIND_OSCILLATOR, 1, 2, 1, true},
    {"xsynth~", KIND_EFFECT, 2, 1, 1, false},         {"scalesep~", KIND_DETECTOR, 1, 2, 2, false},
    {"wshape~", KIND_EFFECT, 2, 1, 1, false},         {"grain~", KIND_GRANULATOR, 1, 2, 1, true},
    {"terrain~", KIND_OSCILLATOR, 3, 1, 1, false},    {"cellofy~", KIND_EFFECT, 1, 1, 1, false},
};

static const char usage[] =
    "Usage: neiro-render [-o OUT] [-d SECONDS] 'OBJECT FLAGS' [IN...]\n"
    "\n"
    "Runs one neiro object in Pd, faster than real time. The inputs feed its inlets in order.\n"
    "An input is a WAV, AIFF, FLAC, Ogg or MP3 file, or a number such as a frequency. The output\n"
    "has the first file's rate, channels and length, and lines up with it.\n"
    "\n"
    "  neiro-render -o cello.wav 'cellofy~ -mode studio' viola.flac\n"
    "  neiro-render -o talk.wav 'xsynth~ -method lpc' synth.wav speech.wav\n"
    "  neiro-render -o bright.wav 'wshape~ -harmonics 1 0 0.3' flute.wav\n"
    "  neiro-render -o saw.wav -d 3 'supersaw~ -voices 7 -detune 0.25' 220\n"
    "  neiro-render -o hills.wav -d 3 'terrain~ -read \"my map.pgm\"' 110\n"
    "  neiro-render -o slow.wav -d 20 -a in=voice.wav 'grain~ -array in -stretch 4 -play'\n"
    "  neiro-render -o piano.mid scalesep~ piano.mp3    (without -o, prints the notes)\n"
    "  neiro-render supersaw~est lead.wav pad.wav       (prints a row per file)\n"
    "\n"
    "  -o OUT        .wav .aiff .flac .ogg .opus .mp3 .caf .w64, or .mid for scalesep~\n"
    "                (default: a new WAV file here, named after the input and the object)\n"
    "  -d SECONDS    the output's length; needed when no input is a file\n"
    "  -r HZ         the sample rate (default: the first file's, or 48000)\n"
    "  -b 16|24|32   bits per sample (default: 32, floating point; 24 for AIFF and FLAC)\n"
    "  -g DB         a gain for the output, such as -6\n"
    "  -s            from a mono file, write both signal outlets of grain~ or scalesep~\n"
    "  -a NAME=FILE  load a sound into an array that the flags can name\n"
    "  --            what follows is not an option\n"
    "\n"
    "FLAGS are the object's creation flags: see its help patch. Put quotes round a word with\n"
    "spaces. PD names the Pd program (default: pd). The exit status is 0 for success, 1 for a\n"
    "failure and 2 for misuse. A failure leaves OUT as it was.\n";

static double number_option(char letter, const char *text, double low, double high) {
    double value = 0;
    if (!parse_number(text, &value) || value < low || value > high) {
        fail(STATUS_MISUSED, "-%c %s: must be a number from %.10g to %.10g", letter, text, low,
             high);
    }
    return value;
}

static void add_array(options *parsed, char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] == '-') {
        length++;
    }
    if (text[length] != '=' || !isalpha((unsigned char)text[0]) || length >= NAME_BYTES) {
        fail(STATUS_MISUSED,
             "-a %s: must be NAME=FILE, with a short name that starts with a letter", text);
    }
    if (parsed->array_count == MAX_ARRAYS) {
        fail(STATUS_MISUSED, "-a: at most %d arrays", MAX_ARRAYS);
    }
    text[length] = '\0';
    parsed->arrays[parsed->array_count++] = (array_option){text, text + length + 1};
}

static void take_option(options *parsed, char letter, char *value) {
    if (!value) {
        fail(STATUS_MISUSED, "-%c needs a value", letter);
    }
    if (letter == 'o') {
        parsed->output = value;
    } else if (letter == 'd') {
        parsed->seconds = number_option(letter, value, 1e-3, LONGEST_SECONDS);
    } else if (letter == 'r') {
        parsed->rate = (int)number_option(letter, value, NEIRO_MIN_RATE_HZ, NEIRO_MAX_RATE_HZ);
    } else if (letter == 'g') {
        parsed->gain_db = number_option(letter, value, -LARGEST_GAIN_DB, LARGEST_GAIN_DB);
    } else if (letter == 'a') {
        add_array(parsed, value);
    } else if (strcmp(value, "16") == 0 || strcmp(value, "24") == 0 || strcmp(value, "32") == 0) {
        parsed->bits = (int)number_option(letter, value, 16, 32);
    } else {
        fail(STATUS_MISUSED, "-b %s: must be 16, 24 or 32", value);
    }
}

static void take_object(options *parsed, const char *text) {
    static const char prefix[] = "neiro/";
    const word_list words = split_words(text);
    const char *name = words.count > 0 ? words.items[0].text : "";
    name += strncmp(name, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
    char names[NEIRO_COUNT(objects) * NAME_BYTES] = "";
    for (int index = 0; index < NEIRO_COUNT(objects); index++) {
        if (strcmp(name, objects[index].name) == 0) {
            parsed->object = &objects[index];
            parsed->arguments = (word_list){words.items + 1, words.count - 1};
            return;
        }
        snprintf(names + strlen(names), NAME_BYTES, " %s", objects[index].name);
    }
    fail(STATUS_MISUSED, "no object called '%s'; there are:%s", name, names);
}

options parse_options(int count, char **arguments) {
    /* The operands are gathered at the front of the arguments, behind the point being read. */
    options parsed = {.program = arguments[0], .inputs = arguments + 1};
    bool options_over = false;
    for (int index = 1; index < count; index++) {
        char *text = arguments[index];
        double number = 0;
        if (options_over || text[0] != '-' || !text[1] || parse_number(text, &number)) {
            parsed.inputs[parsed.input_count++] = text;
        } else if (strcmp(text, "--") == 0) {
            options_over = true;
        } else if (strcmp(text, "--help") == 0 || strcmp(text, "-h") == 0) {
            fputs(usage, stdout);
            exit(EXIT_SUCCESS);
        } else if (strcmp(text, "-s") == 0) {
            parsed.stereo = true;
        } else if (strchr("odrbga", text[1]) && !text[2]) {
            take_option(&parsed, text[1], arguments[++index]);
        } else {
            fail(STATUS_MISUSED,
                 "no option %s; an object's flags go inside its quotes, as in 'grain~ -pitch 7'",
                 text);
        }
    }
    if (parsed.input_count == 0) {
        fail(STATUS_MISUSED, "no object given");
    }
    take_object(&parsed, *parsed.inputs++);
    parsed.input_count--;
    if (parsed.input_count > parsed.object->inlets && parsed.object->kind != KIND_ESTIMATOR) {
        fail(STATUS_MISUSED, "%s takes at most %d input%s, not %d", parsed.object->name,
             parsed.object->inlets, parsed.object->inlets > 1 ? "s" : "", parsed.input_count);
    }
    return parsed;
}
