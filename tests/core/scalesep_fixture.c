#include "scalesep_fixture.h"

#include "support/testing.h"

#include <stdio.h>
#include <string.h>

enum { PARTIALS = 12 };
static const double STIFFNESS = 2e-4;
static const double ATTACK_S = 0.003;
static const double RELEASE_S = 0.02;
static const double VIBRATO_HZ = 5.5;

scalesep_take *scalesep_take_begin(double rate, double seconds) {
    static scalesep_take take;
    neiro_scalesep_destroy(take.object);
    memset(&take, 0, sizeof take);
    take.rate = rate;
    take.length = (int)(seconds * rate);
    take.block = NEIRO_MAX_BLOCK;
    assert_in_range(take.length, 1, TAKE_MOST_SAMPLES);
    take.settings = (neiro_scalesep_settings){.range = {36, 96},
                                              .tuning_hz = 440,
                                              .threshold = 0.5,
                                              .gate_db = -72,
                                              .filter = NEIRO_SCALESEP_ADAPTIVE,
                                              .detector = NEIRO_SCALESEP_MODEL};
    return &take;
}

void scalesep_take_add(scalesep_take *take, scalesep_tone tone) {
    const bool is_bowed = tone.vibrato_semitones > 0;
    const int first = (int)(tone.start_s * take->rate);
    const int count = neiro_min((int)(tone.length_s * take->rate), take->length - first);
    for (int number = 1; number <= PARTIALS; number++) {
        const double stretch = is_bowed ? 1 : sqrt(1 + STIFFNESS * number * number);
        const double hz = number * stretch * neiro_midi_to_hz(tone.pitch);
        const double decay = is_bowed ? 1 : exp(-(1 + 0.5 * number) / take->rate);
        double level = tone.amplitude * pow(number, -1.3) *
                       neiro_db_to_gain(number == 1 ? tone.fundamental_db : 0);
        double phase = number * number * tone.pitch;
        for (int index = 0; index < count && hz < 0.45 * take->rate; index++) {
            const double time = index / take->rate;
            const double edge = fmin(fmin(time / ATTACK_S, (tone.length_s - time) / RELEASE_S), 1);
            const double bend =
                is_bowed ? tone.vibrato_semitones * sin(NEIRO_TWO_PI * VIBRATO_HZ * time) : 0;
            take->input[first + index] += (float)(level * edge * sin(phase));
            phase += NEIRO_TWO_PI * hz * neiro_semitones_to_ratio(bend) / take->rate;
            level *= decay;
        }
    }
}

static void collect(scalesep_take *take) {
    neiro_scalesep_event event;
    while (neiro_scalesep_next_event(take->object, &event)) {
        assert_true(take->event_count < TAKE_MOST_EVENTS);
        take->events[take->event_count++] =
            (timed_event){event.pitch, event.velocity, take->played / take->rate};
    }
}

void scalesep_take_play_to(scalesep_take *take, double seconds) {
    if (!take->object) {
        take->object = neiro_scalesep_create(take->rate, &take->settings, NULL);
        assert_non_null(take->object);
    }
    collect(take);
    const int end = (int)fmin(seconds * take->rate, take->length);
    while (take->played < end) {
        const int count = neiro_min(take->block, end - take->played);
        const float *inputs[] = {take->input + take->played};
        float *outputs[] = {take->selected + take->played, take->rest + take->played};
        neiro_scalesep_process(take->object, inputs, outputs, count);
        take->played += count;
        collect(take);
    }
}

void scalesep_take_play(scalesep_take *take) {
    scalesep_take_play_to(take, INFINITY);
}

void scalesep_take_apply(scalesep_take *take) {
    assert_true(neiro_scalesep_set(take->object, &take->settings, NEIRO_GLIDE, NULL));
    collect(take);
}

const char *scalesep_take_pitches(const scalesep_take *take) {
    static char text[4 * TAKE_MOST_EVENTS + 2];
    size_t used = 0;
    text[1] = '\0';
    for (int pitch = SCALESEP_LOWEST_PITCH; pitch <= SCALESEP_HIGHEST_PITCH; pitch++) {
        for (int index = 0; index < take->event_count; index++) {
            if (take->events[index].pitch == pitch && take->events[index].velocity > 0) {
                used += snprintf(text + used, sizeof text - used, " %d", pitch);
            }
        }
    }
    return text + 1;
}

int scalesep_take_open_notes(const scalesep_take *take) {
    bool sounding[SCALESEP_HIGHEST_PITCH + 1] = {false};
    int open = 0;
    for (int index = 0; index < take->event_count; index++) {
        const timed_event *event = &take->events[index];
        assert_true(sounding[event->pitch] != (event->velocity > 0));
        sounding[event->pitch] = event->velocity > 0;
        open += event->velocity > 0 ? 1 : -1;
    }
    return open;
}
