#include "core/grain_rig.h"

static grain_rig the_rig;

int grain_rig_close(void **unused_state) {
    (void)unused_state;
    neiro_grain_destroy(the_rig.granulator);
    the_rig.granulator = NULL;
    return 0;
}

grain_rig *grain_rig_open(void) {
    grain_rig_close(NULL);
    the_rig.block = NEIRO_MAX_BLOCK;
    the_rig.settings = (neiro_grain_settings){.buffer = 10000,
                                              .frequency = 440,
                                              .partials = 48,
                                              .length = 50,
                                              .density = 40,
                                              .window = NEIRO_GRAIN_HANN,
                                              .position = {.count = 1},
                                              .stretch = 1,
                                              .bands = 1,
                                              .quality = NEIRO_GRAIN_AUTO,
                                              .normalize = true,
                                              .max_grains = 2048,
                                              .mix = 1,
                                              .seed = {.value = 1}};
    return &the_rig;
}

grain_rig *grain_rig_open_array(int length) {
    grain_rig *rig = grain_rig_open();
    rig->settings.source = NEIRO_GRAIN_ARRAY;
    rig->settings.array = neiro_view_of(rig->sound, length);
    return rig;
}

void grain_rig_start(grain_rig *rig) {
    neiro_grain_destroy(rig->granulator);
    rig->granulator = neiro_grain_create(RATE, &rig->settings, NULL);
    assert_non_null(rig->granulator);
    assert_true(neiro_grain_play(rig->granulator, NULL));
    rig->fed = 0;
    rig->done_at = -1;
    rig->resize_count = 0;
}

void grain_rig_apply(grain_rig *rig) {
    assert_true(neiro_grain_set(rig->granulator, &rig->settings, NEIRO_GLIDE, NULL));
}

void grain_rig_run(grain_rig *rig, int count) {
    assert_at_most(count, RIG_SAMPLES);
    for (int done = 0, span = 0; done < count; done += span) {
        const int at = (int)(rig->fed % RIG_SAMPLES);
        span = neiro_min(neiro_min(rig->block, count - done), RIG_SAMPLES - at);
        neiro_grain_process(rig->granulator, (const float *[]){rig->sound + at},
                            (float *[]){rig->left + done, rig->right + done}, span);
        rig->fed += span;
        const neiro_grain_news news = neiro_grain_take_news(rig->granulator);
        rig->done_at = news.is_done ? rig->fed : rig->done_at;
        rig->resize_count += news.was_resized;
    }
}

void grain_rig_noise(grain_rig *rig) {
    neiro_random random = {7};
    for (int index = 0; index < RIG_SAMPLES; index++) {
        rig->sound[index] = (float)neiro_random_between(&random, -1, 1);
    }
}

void grain_rig_tone(grain_rig *rig, double hz) {
    for (int index = 0; index < RIG_SAMPLES; index++) {
        rig->sound[index] = (float)sin(NEIRO_TWO_PI * hz * index / RATE);
    }
}

void grain_rig_constant(grain_rig *rig, float value) {
    for (int index = 0; index < RIG_SAMPLES; index++) {
        rig->sound[index] = value;
    }
}

double grain_rig_bend(const float *samples, int count) {
    double largest = 0;
    for (int index = 2; index < count; index++) {
        const double bend = fabs(samples[index] - 2.0 * samples[index - 1] + samples[index - 2]);
        largest = bend <= largest ? largest : bend;
    }
    return largest;
}
