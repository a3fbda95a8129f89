/* Orbits and the surfaces that have formulas. */
#include "core/dsp/oversampler.h"
#include "terrain_rig.h"

#include <string.h>

static float expected[LENGTH];

typedef struct {
    double x, y;
} point;

static point reference_curve(neiro_orbit orbit, double u, double v, double t) {
    const double lemniscate = cos(u + t) / (1 + sin(v) * sin(v));
    const double limacon = (1 + 2 * cos(v + t)) / 3;
    const double spiral = (1 - cos(u + t)) / 2;
    const point curves[] = {{cos(u + t), sin(v)},
                            {cos(2 * v + t) * cos(u), cos(2 * v + t) * sin(u)},
                            {lemniscate, sqrt(8) * lemniscate * sin(v)},
                            {limacon * cos(u), limacon * sin(u)},
                            {spiral * cos(4 * v), spiral * sin(4 * v)}};
    return curves[orbit];
}

static double reference_surface(neiro_surface surface, double x, double y, double k) {
    const double heights[] = {[NEIRO_SURFACE_PARABOLOID] = x * x + y * y,
                              [NEIRO_SURFACE_SINE] = sin(k * x) * sin(k * y),
                              [NEIRO_SURFACE_SADDLE] = x * x - y * y,
                              [NEIRO_SURFACE_RINGS] = cos(k * (x * x + y * y)),
                              [NEIRO_SURFACE_DUNES] = sin(k * (x + y * y))};
    return heights[surface];
}

static double reference(const neiro_terrain_settings *s, double hz, double seconds) {
    const double u = NEIRO_TWO_PI * hz * seconds;
    const point unit = reference_curve(s->orbit, u, u * s->ratio, s->phase);
    const double a = unit.x * s->radius[0];
    const double b = unit.y * s->radius[1];
    const double k = NEIRO_TWO_PI * s->ripple;
    double height = 0;
    for (int pass = 0; pass < 3; pass++) {
        const double stretch = 1 + s->feedback * height;
        const double x = s->center[0] + stretch * (a * cos(s->rotate) - b * sin(s->rotate));
        const double y = s->center[1] + stretch * (a * sin(s->rotate) + b * cos(s->rotate));
        height = (1 - s->morph) * reference_surface(s->surface, x, y, k) +
                 s->morph * reference_surface(s->second_surface, x, y, k);
    }
    return height;
}

static double error_from(int start, const neiro_terrain_settings *settings, double hz) {
    for (int sample = start; sample < LENGTH; sample++) {
        const double seconds = (double)(sample - NEIRO_OVERSAMPLER_LATENCY) / RATE;
        expected[sample] = (float)reference(settings, hz, seconds);
    }
    return measure_error_db(output + start, expected + start, LENGTH - start);
}

static const neiro_surface formulas[] = {NEIRO_SURFACE_PARABOLOID, NEIRO_SURFACE_SINE,
                                         NEIRO_SURFACE_SADDLE, NEIRO_SURFACE_RINGS,
                                         NEIRO_SURFACE_DUNES};

/* (a^2 + b^2) / 2 + (a^2 - b^2) / 2 cos 2u */
TEST(the_paraboloid_under_an_ellipse_gives_twice_the_frequency) {
    const neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_PARABOLOID);
    rig_feed(RATE / 128.0, 0, 0);
    rig_run(&settings);
    assert_near(rig_partial(RATE / 64.0), 0.375, 1e-6);
    assert_near(measure_mean(output + SETTLED, TAIL), 0.625, 1e-6);
    assert_at_most(rig_aliasing(RATE / 64.0), -120);
}

/* The saddle under a circle is cos 2u. A low rate makes the hour short; 2f / rate has no short
 * binary form, so a step that was rounded would add up. */
TEST(the_phase_is_exact_after_an_hour) {
    enum { LOW_RATE = 1000, HZ = 97, RUNS = 3600 * LOW_RATE / LENGTH + 1 };
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SADDLE);
    settings.radius[1] = 1;
    settings.antialias = false;
    neiro_terrain *terrain = neiro_terrain_create(LOW_RATE, &settings, NULL);
    rig_feed(HZ, 0, 0);
    for (int run = 0; run <= RUNS; run++) {
        rig_play(terrain, 0, LENGTH, NEIRO_MAX_BLOCK);
    }
    neiro_terrain_destroy(terrain);
    for (int sample = 0; sample < LENGTH; sample++) {
        const double time = (double)RUNS * LENGTH + sample - NEIRO_OVERSAMPLER_LATENCY;
        expected[sample] = (float)cos(2 * NEIRO_TWO_PI * HZ * time / LOW_RATE);
    }
    assert_at_most(measure_error_db(output, expected, LENGTH), -100);
}

/* sin(A cos u) sin(B sin u) = (cos(R cos(u + p)) - cos(R cos(u - p))) / 2, with R and p the polar
 * form of A and B. So harmonic 2n has the amplitude 2 J(2n, R) sin 2np. */
TEST(the_sine_surface_gives_the_spectrum_of_frequency_modulation) {
    const neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SINE);
    const double index = 2 * NEIRO_TWO_PI * hypot(1, 0.5);
    rig_feed(440, 0, 0);
    rig_run(&settings);
    for (int harmonic = 1; harmonic < 30; harmonic++) {
        const double even = 2 * jn(harmonic, index) * sin(harmonic * atan(0.5));
        assert_near(rig_partial(440 * harmonic), harmonic % 2 ? 0 : fabs(even), 1e-5);
    }
}

TEST(every_orbit_on_every_formula_follows_the_mathematics) {
    rig_feed(31, 0, 0);
    for (int orbit = NEIRO_ORBIT_LISSAJOUS; orbit <= NEIRO_ORBIT_SPIRAL; orbit++) {
        neiro_terrain_settings settings = rig_settings(formulas[orbit]);
        settings.orbit = orbit;
        settings.second_surface = formulas[(orbit + 2) % NEIRO_COUNT(formulas)];
        settings.morph = 0.3;
        settings.ratio = 1.37;
        settings.phase = 0.4;
        settings.rotate = 4;
        settings.center[0] = 0.2;
        settings.center[1] = -0.1;
        settings.ripple = 0.7;
        settings.feedback = orbit % 2 ? 0 : -0.1;
        rig_run(&settings);
        assert_at_most(error_from(SETTLED, &settings, 31), -95);
    }
}

TEST(the_sine_terrain_does_not_alias) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SINE);
    const double tones[] = {701, 997, 2500, 1760};
    for (int tone = 0; tone < NEIRO_COUNT(tones); tone++) {
        rig_feed(tones[tone], 0, 0);
        rig_run(&settings);
        assert_at_most(rig_aliasing(tones[tone]), -100);
    }
    settings.antialias = false;
    rig_run(&settings);
    assert_at_least(rig_aliasing(1760), -10);
}

TEST(no_orbit_or_formula_aliases) {
    neiro_random random = {7};
    for (int trial = 0; trial < 25; trial++) {
        neiro_terrain_settings settings = rig_settings(formulas[trial % 5]);
        const double hz = round(neiro_random_between(&random, 200, 1500));
        settings.orbit = trial / 5;
        settings.ripple = neiro_random_between(&random, 0.2, 3);
        settings.center[0] = settings.center[1] = neiro_random_between(&random, -0.5, 0.5);
        rig_feed(hz, 0, 0);
        rig_run(&settings);
        assert_at_most(rig_aliasing(hz), -80);
    }
}

TEST(outside_x_and_y_can_be_the_whole_orbit) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SINE);
    rig_feed(1760, 0, 0);
    rig_run(&settings);
    memcpy(expected, output, sizeof expected);
    for (int sample = 0; sample < LENGTH; sample++) {
        x_input[sample] = (float)cos(NEIRO_TWO_PI * 1760 * sample / RATE);
        y_input[sample] = (float)sin(NEIRO_TWO_PI * 1760 * sample / RATE) / 2;
    }
    settings.radius[0] = settings.radius[1] = 0;
    rig_run(&settings);
    assert_at_most(measure_error_db(output + SETTLED, expected + SETTLED, TAIL), -90);
}

/* The factor rises with the pitch. Nothing in the band differs from the plain formula, which with
 * this ripple has nothing above it. */
TEST(a_glide_through_a_change_of_factor_is_exact) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SINE);
    double cycles = 0;
    settings.ripple = 0.5;
    settings.second_surface = NEIRO_SURFACE_RINGS; /* unheard, but it calls for a higher factor */
    settings.morph = 1e-9;
    rig_feed(0, 0, 0);
    for (int sample = 0; sample + NEIRO_OVERSAMPLER_LATENCY < LENGTH; sample++) {
        frequencies[sample] = 100 + 0.1F * (float)sample;
        expected[sample + NEIRO_OVERSAMPLER_LATENCY] = (float)reference(&settings, 1, cycles);
        cycles += (double)frequencies[sample] / RATE;
    }
    rig_run(&settings);
    assert_at_most(measure_error_db(output + 512, expected + 512, LENGTH - 1024), -95);
}

TEST(each_edge_treats_the_outside_in_its_own_way) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_DUNES);
    const double places[] = {1.25, -0.75, 0.75, 1};
    settings.radius[0] = settings.radius[1] = 0;
    settings.ripple = 0.1;
    rig_feed(0, 1.25, 0);
    for (int edge = NEIRO_EDGE_OPEN; edge <= NEIRO_EDGE_CLAMP; edge++) {
        settings.edge = edge;
        rig_run(&settings);
        assert_near(output[LENGTH - 1], sin(0.1 * NEIRO_TWO_PI * places[edge]), 1e-6);
    }
}

TEST(no_edge_aliases_or_touches_an_orbit_inside_it) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_DUNES);
    settings.ripple = 0.8;
    rig_feed(439, 0, 0);
    for (int edge = NEIRO_EDGE_WRAP; edge <= NEIRO_EDGE_CLAMP; edge++) {
        settings.edge = edge;
        settings.radius[0] = settings.radius[1] = 1;
        rig_run(&settings);
        assert_at_most(error_from(SETTLED, &settings, 439), -95);
        settings.radius[0] = settings.radius[1] = 1.44; /* through the corners */
        rig_run(&settings);
        assert_at_most(rig_aliasing(439), -80);
    }
}

TEST(drift_and_spin_move_the_orbit_at_their_rates) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SADDLE);
    const double seconds = (LENGTH - 1.0 - NEIRO_OVERSAMPLER_LAG) / RATE;
    settings.spin = 0.5;
    settings.drift = 0.25;
    settings.drift_hz = 1;
    rig_feed(0, 0, 0);
    rig_run(&settings);
    const double angle = NEIRO_TWO_PI * seconds;
    const double x = cos(angle / 2) + 0.25 * sin(angle);
    const double y = sin(angle / 2) + 0.25 * sin(angle * (sqrt(5) - 1) / 2);
    assert_near(output[LENGTH - 1], x * x - y * y, 1e-4);
}

/* At 20 Hz no waveform here steps by more than 0.03. A whole ratio falls into step with f0. */
TEST(each_change_is_smooth_and_ends_where_a_new_object_would_be) {
    neiro_terrain_settings before = rig_settings(NEIRO_SURFACE_DUNES);
    before.ripple = 0.5;
    before.ratio = 1.3;
    neiro_terrain_settings after[8];
    for (int change = 0; change < NEIRO_COUNT(after); change++) {
        after[change] = before;
        after[change].ratio = 2;
    }
    after[0].orbit = NEIRO_ORBIT_LIMACON;
    after[1].surface = NEIRO_SURFACE_PARABOLOID;
    after[2].radius[0] = 0.1;
    after[3].center[1] = 0.5;
    after[4].phase = 100;
    after[5].rotate = -2;
    after[6].morph = 1;
    after[7].feedback = 0.2;
    rig_feed(20, 0, 0);
    for (int change = 0; change < NEIRO_COUNT(after); change++) {
        rig_run_changing(&before, &after[change], NEIRO_MAX_BLOCK);
        assert_at_most(measure_jump(output + SETTLED - 1, TAIL), 0.04);
        assert_at_most(error_from(2 * SETTLED, &after[change], 20), -90);
    }
}

TEST(blocks_of_any_size_give_the_same_sound) {
    neiro_terrain_settings before = rig_settings(NEIRO_SURFACE_SINE);
    neiro_terrain_settings after = rig_settings(NEIRO_SURFACE_SCANNED);
    before.spin = after.membrane.drive = after.drift = after.drift_hz = 1;
    after.dcblock = true;
    rig_feed(300, 0, 0);
    for (int sample = 1001; sample < 3000; sample++) {
        frequencies[sample] = 2000;
        x_input[sample] = 0.1F * sinf((float)sample);
    }
    rig_run_changing(&before, &after, NEIRO_MAX_BLOCK);
    memcpy(expected, output, sizeof expected);
    for (int block = 1; block < NEIRO_MAX_BLOCK; block += 44) {
        rig_run_changing(&before, &after, block);
        assert_at_most(measure_error_db(output, expected, LENGTH), -110);
    }
}

TEST(pictures_show_the_cycle_and_the_surface) {
    enum { POINTS = 101 };
    const neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SINE);
    neiro_terrain *terrain = neiro_terrain_create(RATE, &settings, NULL);
    float drawn[4][POINTS];
    const neiro_view views[] = {neiro_view_of(drawn[0], POINTS), neiro_view_of(drawn[1], POINTS),
                                neiro_view_of(drawn[2], POINTS), neiro_view_of(drawn[3], POINTS)};
    rig_feed(333, 0, 0);
    rig_play(terrain, 0, 1000, NEIRO_MAX_BLOCK);
    neiro_terrain_draw_waveform(terrain, &views[0]);
    neiro_terrain_draw_path(terrain, &views[1], &views[2]);
    neiro_terrain_draw_slice(terrain, 0.125, &views[3]);
    for (int at = 0; at < POINTS; at++) {
        assert_near(drawn[0][at], reference(&settings, 1, (double)at / POINTS), 1e-5);
        assert_near(drawn[1][at], cos(NEIRO_TWO_PI * at / 100), 1e-6);
        assert_near(drawn[2][at], sin(NEIRO_TWO_PI * at / 100) / 2, 1e-6);
        assert_near(drawn[3][at], sin(2 * NEIRO_TWO_PI * (at / 50.0 - 1)), 1e-5);
    }
    neiro_terrain_destroy(terrain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_paraboloid_under_an_ellipse_gives_twice_the_frequency),
        cmocka_unit_test(the_phase_is_exact_after_an_hour),
        cmocka_unit_test(the_sine_surface_gives_the_spectrum_of_frequency_modulation),
        cmocka_unit_test(every_orbit_on_every_formula_follows_the_mathematics),
        cmocka_unit_test(the_sine_terrain_does_not_alias),
        cmocka_unit_test(no_orbit_or_formula_aliases),
        cmocka_unit_test(outside_x_and_y_can_be_the_whole_orbit),
        cmocka_unit_test(a_glide_through_a_change_of_factor_is_exact),
        cmocka_unit_test(each_edge_treats_the_outside_in_its_own_way),
        cmocka_unit_test(no_edge_aliases_or_touches_an_orbit_inside_it),
        cmocka_unit_test(drift_and_spin_move_the_orbit_at_their_rates),
        cmocka_unit_test(each_change_is_smooth_and_ends_where_a_new_object_would_be),
        cmocka_unit_test(blocks_of_any_size_give_the_same_sound),
        cmocka_unit_test(pictures_show_the_cycle_and_the_surface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
