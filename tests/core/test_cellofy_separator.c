/* The separation into sines, transients and noise. */
#include "cellofy_fixture.h"

#include "core/cellofy/separator.h"

#include <string.h>

enum { MEASURED = RATE_HZ }; /* samples */

static float parts[CELLOFY_PART_COUNT][LENGTH];

static const float *part_in_time(int part) {
    return parts[part] + cellofy_separator_latency(RATE_HZ, part);
}

static void separate(float separation) {
    neiro_pool pool = {0};
    cellofy_separator separator;
    cellofy_separator_init(&separator, &pool, RATE_HZ, NULL);
    for (int done = 0; done < LENGTH; done += NEIRO_MAX_BLOCK) {
        const int count = neiro_min(NEIRO_MAX_BLOCK, LENGTH - done);
        cellofy_parts block;
        cellofy_separator_process(&separator, cellofy_in + done, &block, count, separation);
        for (int part = 0; part < CELLOFY_PART_COUNT; part++) {
            memcpy(parts[part] + done, block.samples[part], sizeof(float) * count);
        }
    }
    neiro_pool_free(&pool);
}

/* Over the second half of what is measured, against the input. */
static double share_db(int part) {
    return measure_db(measure_rms(part_in_time(part) + MEASURED / 2, MEASURED / 2) /
                      measure_rms(cellofy_in + MEASURED / 2, MEASURED / 2));
}

static void add_clicks(void) {
    for (int index = 5000; index < LENGTH; index += 11000) {
        cellofy_in[index] += 1;
    }
}

TEST(the_three_parts_sum_to_the_input) {
    cellofy_silence();
    cellofy_add_tone(220, 20, 1);
    cellofy_add_noise(0.01);
    add_clicks();
    separate(2);
    for (int index = 0; index < MEASURED; index++) {
        cellofy_out[index] = part_in_time(CELLOFY_SINES)[index] +
                             part_in_time(CELLOFY_TRANSIENTS)[index] +
                             part_in_time(CELLOFY_NOISE)[index];
    }
    assert_at_most(measure_error_db(cellofy_out, cellofy_in, MEASURED), -120);
    assert_at_least(share_db(CELLOFY_TRANSIENTS), -40);
    assert_at_least(share_db(CELLOFY_NOISE), -40);
}

static void check_all_goes_to(int wanted, double others_db) {
    separate(2);
    for (int part = 0; part < CELLOFY_PART_COUNT; part++) {
        if (part == wanted) {
            assert_near(share_db(part), 0, 2);
        } else {
            assert_at_most(share_db(part), others_db);
        }
    }
}

TEST(a_tone_is_sines_even_with_vibrato) {
    cellofy_silence();
    cellofy_add_tone(220, 30, 1);
    check_all_goes_to(CELLOFY_SINES, -35);
    cellofy_silence();
    cellofy_add_vibrato(440, 30, 0.02);
    check_all_goes_to(CELLOFY_SINES, -35);
}

TEST(clicks_are_transients) {
    cellofy_silence();
    add_clicks();
    check_all_goes_to(CELLOFY_TRANSIENTS, -60);
}

TEST(noise_is_noise_and_more_so_at_a_higher_separation) {
    cellofy_silence();
    cellofy_add_noise(0.1);
    check_all_goes_to(CELLOFY_NOISE, -10);
    separate(5);
    assert_at_most(share_db(CELLOFY_SINES), -40);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_three_parts_sum_to_the_input),
        cmocka_unit_test(a_tone_is_sines_even_with_vibrato),
        cmocka_unit_test(clicks_are_transients),
        cmocka_unit_test(noise_is_noise_and_more_so_at_a_higher_separation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
