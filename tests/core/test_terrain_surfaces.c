/* Grids and the scanned membrane. */
#include "terrain_rig.h"

#include <string.h>

enum { SIDE = 33 };

static float cells[SIDE * SIDE], drawn[SIDE];

static const float *slice(const neiro_terrain *terrain, double y, int points) {
    const neiro_view view = neiro_view_of(drawn, points);
    neiro_terrain_draw_slice(terrain, y, &view);
    return drawn;
}

static neiro_terrain_settings gridded(int columns, int rows) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_GRID);
    settings.grid = neiro_view_of(cells, columns * rows);
    settings.grid_columns = columns;
    return settings;
}

TEST(a_grid_passes_through_its_heights_with_the_first_row_on_top) {
    neiro_random random = {3};
    for (int columns = 2; columns <= 11; columns += 3) {
        const int rows = 13 - columns;
        for (int at = 0; at < columns * rows; at++) {
            cells[at] = (float)neiro_random_between(&random, -1, 1);
        }
        const neiro_terrain_settings settings = gridded(columns, rows);
        neiro_terrain *terrain = neiro_terrain_create(RATE, &settings, NULL);
        for (int at = 0; at < columns * rows; at++) {
            const int row = at / columns;
            const double y = 1 - 2.0 * row / (rows - 1);
            assert_near(slice(terrain, y, columns)[at % columns], cells[at], 1e-5);
        }
        neiro_terrain_destroy(terrain);
    }
}

/* cos(pi x) under x = 1.5 cos u has the harmonics 2 J(n, 1.5 pi), if the mirror is seamless. */
TEST(a_grid_is_smooth_between_its_heights_and_across_its_edge) {
    for (int at = 0; at < SIDE * SIDE; at++) {
        cells[at] = (float)(500 + 20 * cos(NEIRO_PI * (at % SIDE / 16.0 - 1)));
    }
    neiro_terrain_settings settings = gridded(SIDE, SIDE);
    settings.radius[0] = 1.5;
    rig_feed(1001, 0, 0);
    rig_run(&settings);
    for (int harmonic = 2; harmonic < 12; harmonic += 2) {
        assert_near(rig_partial(1001 * harmonic), fabs(2 * jn(harmonic, 1.5 * NEIRO_PI)), 2e-5);
    }
    assert_at_most(rig_aliasing(1001), -100);
}

enum { ROUGH_COLUMNS = 601, ROUGH_ROWS = 380 };

/* The hill cos(pi x) cos(pi y), which a mirror continues, under noise. */
static neiro_terrain_settings rough_hill(double roughness) {
    static float ground[ROUGH_COLUMNS * ROUGH_ROWS];
    neiro_random random = {5};
    for (int row = 0; row < ROUGH_ROWS; row++) {
        const double height = 0.5 * cos(NEIRO_PI * (2.0 * row / (ROUGH_ROWS - 1) - 1));
        for (int column = 0; column < ROUGH_COLUMNS; column++) {
            ground[row * ROUGH_COLUMNS + column] =
                (float)(height * cos(NEIRO_PI * (2.0 * column / (ROUGH_COLUMNS - 1) - 1)) +
                        neiro_random_between(&random, -roughness, roughness));
        }
    }
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_GRID);
    settings.grid = neiro_view_of(ground, ROUGH_COLUMNS * ROUGH_ROWS);
    settings.grid_columns = ROUGH_COLUMNS;
    return settings;
}

/* Under the ellipse the hill is a sum of two waves of index pi sqrt(5) / 2. */
TEST(a_high_note_on_a_large_rough_grid_keeps_its_shape_and_does_not_alias) {
    const neiro_terrain_settings settings = rough_hill(0.02);
    rig_feed(3001, 0, 0);
    rig_run(&settings);
    assert_at_most(rig_aliasing(3001), -80);
    const double index = NEIRO_PI * sqrt(1.25);
    assert_near(rig_partial(2 * 3001), fabs(jn(2, index) * cos(2 * atan(0.5))), 0.002);
}

TEST(a_low_note_after_a_high_one_has_all_the_detail_again) {
    static float wanted[LENGTH];
    const neiro_terrain_settings settings = rough_hill(0.5);
    rig_feed(RATE / 256.0, 0, 0);
    rig_run(&settings);
    memcpy(wanted, output, sizeof wanted);
    for (int sample = 0; sample < 512; sample++) {
        frequencies[sample] = RATE / 16.0F;
    }
    rig_run(&settings);
    assert_at_most(measure_error_db(output + SETTLED, wanted + SETTLED, TAIL), -60);
}

TEST(a_ragged_array_is_refused_and_the_old_grid_stays) {
    cells[0] = 0.5F;
    cells[1] = cells[2] = cells[3] = cells[4] = 0;
    neiro_terrain_settings settings = gridded(2, 2);
    neiro_terrain *terrain = neiro_terrain_create(RATE, &settings, NULL);
    settings.grid.length = 5;
    assert_false(neiro_terrain_set(terrain, &settings, NEIRO_AT_ONCE, NULL));
    assert_near(slice(terrain, 1, 2)[0], 0.5, 1e-6);
    settings.grid.length = 0;
    assert_true(neiro_terrain_set(terrain, &settings, NEIRO_AT_ONCE, NULL));
    assert_near(slice(terrain, 1, 2)[0], 0, 0);
    neiro_terrain_destroy(terrain);
}

TEST(grids_loaded_in_every_block_fade_and_the_last_survives_a_change_of_rate) {
    const neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_GRID);
    neiro_terrain *terrain = neiro_terrain_create(RATE, &settings, NULL);
    rig_feed(100, 0, 0);
    for (int at = 0; at < LENGTH; at += NEIRO_MAX_BLOCK) {
        cells[0] = cells[1] = cells[2] = cells[3] = sinf((float)at);
        assert_true(neiro_terrain_load(terrain, &(neiro_heights){cells, 2, 2}, NEIRO_GLIDE, NULL));
        rig_play(terrain, at, at + NEIRO_MAX_BLOCK, NEIRO_MAX_BLOCK);
    }
    assert_between(measure_jump(output, LENGTH), 1e-4, 2 / (0.019 * RATE));
    neiro_terrain *faster = neiro_terrain_create(96000, &settings, NULL);
    neiro_terrain_hand_over(faster, terrain);
    neiro_terrain_destroy(terrain);
    assert_true(neiro_terrain_set(faster, &settings, NEIRO_GLIDE, NULL));
    assert_near(slice(faster, 0, 3)[1], cells[0], 1e-6);
    neiro_terrain_destroy(faster);
}

/* Only the membrane matters, so the point stands still and nothing is oversampled. */
static void let_pass(neiro_terrain *terrain, double rate, double seconds) {
    rig_feed(0, 0, 0);
    for (int block = 0; block < (int)lround(seconds * rate / NEIRO_MAX_BLOCK); block++) {
        rig_play(terrain, 0, NEIRO_MAX_BLOCK, NEIRO_MAX_BLOCK);
    }
}

/* The projection on the lowest mode, cos(pi x / 2) cos(pi y / 2). */
static double lowest_mode(const neiro_terrain *terrain) {
    double sum = 0;
    for (int row = 0; row < SIDE; row++) {
        const float *heights = slice(terrain, row / 16.0 - 1, SIDE);
        for (int column = 0; column < SIDE; column++) {
            sum += heights[column] * sin(NEIRO_PI * row / 32) * sin(NEIRO_PI * column / 32);
        }
    }
    return sum / 256;
}

/* A damped oscillator with w^2 = 500 tension / mass * 8 sin^2(pi / 66), from rest. */
TEST(the_lowest_mode_swings_and_fades_as_it_should_at_any_rate) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SCANNED);
    settings.membrane = (neiro_membrane_settings){.mass = 0.5, .tension = 2, .damping = 0.5};
    const double decay = 0.5;
    const double angular = sqrt(2000 * 8 * pow(sin(NEIRO_PI / 66), 2) - decay * decay);
    for (int rate = 22050; rate <= 88200; rate *= 4) {
        neiro_terrain *terrain = neiro_terrain_create(rate, &settings, NULL);
        neiro_terrain_pluck(terrain, &(neiro_pluck){0, 0, 1, 0.3}, NEIRO_AT_ONCE);
        const double start = lowest_mode(terrain);
        let_pass(terrain, rate, 0.6);
        assert_near(lowest_mode(terrain) / start,
                    exp(-decay * 0.6) * (cos(angular * 0.6) + decay / angular * sin(angular * 0.6)),
                    0.01);
        neiro_terrain_destroy(terrain);
    }
}

/* An unstable step would fill the membrane with a chequerboard, up to its limit. */
TEST(the_membrane_is_stable_at_every_extreme) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SCANNED);
    for (int corner = 0; corner < 16; corner++) {
        const double rate = corner & 8 ? NEIRO_MIN_RATE_HZ : 22050;
        settings.membrane = (neiro_membrane_settings){.mass = corner & 1 ? 0.1 : 10,
                                                      .tension = corner & 2 ? 0 : 10,
                                                      .damping = corner & 4 ? 0 : 100};
        neiro_terrain *terrain = neiro_terrain_create(rate, &settings, NULL);
        neiro_terrain_pluck(terrain, &(neiro_pluck){0.3, 0, 0.01, 0.05}, NEIRO_GLIDE);
        let_pass(terrain, rate, 2);
        assert_between(measure_peak(slice(terrain, 0, SIDE), SIDE), 1e-9, 0.01);
        neiro_terrain_destroy(terrain);
    }
}

TEST(the_membrane_is_still_until_it_is_pushed_or_driven) {
    neiro_terrain_settings settings = rig_settings(NEIRO_SURFACE_SCANNED);
    neiro_terrain *terrain = neiro_terrain_create(RATE, &settings, NULL);
    let_pass(terrain, RATE, 0.2);
    assert_near(measure_peak(slice(terrain, 0, SIDE), SIDE), 0, 0);

    settings.membrane = (neiro_membrane_settings){0.1, 1, 2, .push = {0.5, 0.5, -1}};
    assert_true(neiro_terrain_set(terrain, &settings, NEIRO_GLIDE, NULL));
    let_pass(terrain, RATE, 1);
    assert_between(slice(terrain, 0.5, SIDE)[24], -1, -0.5);
    assert_between(slice(terrain, -0.5, SIDE)[24], -0.2, 0);

    settings.membrane = (neiro_membrane_settings){1, 1, 1, .drive = 1};
    assert_true(neiro_terrain_set(terrain, &settings, NEIRO_GLIDE, NULL));
    neiro_terrain_reset(terrain);
    let_pass(terrain, RATE, 3);
    assert_between(measure_rms(slice(terrain, 0.2, SIDE), SIDE), 0.03, 0.7);
    neiro_terrain_destroy(terrain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_grid_passes_through_its_heights_with_the_first_row_on_top),
        cmocka_unit_test(a_grid_is_smooth_between_its_heights_and_across_its_edge),
        cmocka_unit_test(a_high_note_on_a_large_rough_grid_keeps_its_shape_and_does_not_alias),
        cmocka_unit_test(a_low_note_after_a_high_one_has_all_the_detail_again),
        cmocka_unit_test(a_ragged_array_is_refused_and_the_old_grid_stays),
        cmocka_unit_test(grids_loaded_in_every_block_fade_and_the_last_survives_a_change_of_rate),
        cmocka_unit_test(the_lowest_mode_swings_and_fades_as_it_should_at_any_rate),
        cmocka_unit_test(the_membrane_is_stable_at_every_extreme),
        cmocka_unit_test(the_membrane_is_still_until_it_is_pushed_or_driven),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
