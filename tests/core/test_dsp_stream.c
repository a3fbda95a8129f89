/* Framing, smoothing, the dry path and pools. */
#include "support/testing.h"

#include "core/dsp/denormals.h"
#include "core/dsp/framer.h"
#include "core/dsp/mix.h"
#include "core/dsp/random.h"
#include "core/dsp/window.h"

enum { LENGTH = 4000, RATE_HZ = 48000, GLIDE = 960 /* samples */ };

static float input[LENGTH], output[LENGTH];

static void fill_with_sine(void) {
    for (int index = 0; index < LENGTH; index++) {
        input[index] = (float)sin(index * 0.01);
    }
}

/* Hann frames, taken in a hop's last step and added from the start of the next hop. */
TEST(sliced_overlap_add_is_a_delay_whatever_the_blocks) {
    enum { HOP = 50, FRAME = 2 * HOP, STEPS = 3, LATENCY = FRAME + HOP };
    neiro_pool pool = {0};
    neiro_random random = {3};
    neiro_ring ring;
    neiro_overlap overlap;
    neiro_framer framer;
    float window[FRAME];
    neiro_window_fill(window, FRAME, NEIRO_WINDOW_HANN);
    neiro_ring_init(&ring, &pool, LATENCY);
    neiro_overlap_init(&overlap, &pool, LATENCY);
    neiro_framer_init(&framer, HOP, STEPS);
    fill_with_sine();
    for (int done = 0, span = 0; done < LENGTH; done += span) {
        for (int step = 0; neiro_framer_due(&framer, &step);) {
            assert_int_equal(done % HOP, step * HOP / STEPS);
            if (step == STEPS - 1) {
                neiro_overlap_add(&overlap, neiro_ring_recent(&ring, FRAME, framer.position),
                                  window, FRAME, HOP - framer.position);
            }
        }
        span = neiro_framer_advance(&framer,
                                    neiro_min(1 + neiro_random_index(&random, 30), LENGTH - done));
        neiro_ring_write(&ring, input + done, span);
        neiro_overlap_take(&overlap, output + done, span);
    }
    assert_at_most(measure_error_db(output + LATENCY, input, LENGTH - LATENCY), -130);
    neiro_pool_free(&pool);
}

TEST(a_ramp_is_a_line_that_lands_exactly) {
    neiro_ramp ramp;
    neiro_ramp_init(&ramp, RATE_HZ, NEIRO_GLIDE_MS);
    neiro_ramp_aim(&ramp, 1, NEIRO_AT_ONCE);
    for (int done = 0; done < LENGTH; done += 40) {
        neiro_ramp_aim(&ramp, 0.25, NEIRO_GLIDE);
        neiro_ramp_fill(&ramp, output + done, 40);
    }
    for (int index = 0; index < LENGTH; index++) {
        assert_near(output[index], fmax(0.25, 1 - 0.75 * (index + 1) / GLIDE),
                    index < GLIDE ? 1e-6 : 0);
    }
}

TEST(the_dry_path_follows_latency_changes_without_a_click) {
    enum { BLOCK = 40, LAST_LATENCY = 100, SETTLED = 3000 };
    neiro_pool pool = {0};
    neiro_mix mix;
    neiro_mix_init(&mix, &pool, RATE_HZ, 300);
    neiro_mix_set(&mix, 0.5, 0, NEIRO_AT_ONCE);
    fill_with_sine();
    for (int done = 0; done < LENGTH; done += BLOCK) {
        if (done == 400 || done == 800) {
            neiro_mix_set(&mix, 0.5, done == 400 ? 300 : LAST_LATENCY, NEIRO_GLIDE);
        }
        float wet[BLOCK] = {0};
        neiro_mix_process(&mix, input + done, (float *[]){wet}, 1, BLOCK);
        for (int index = 0; index < BLOCK; index++) {
            output[done + index] = 2 * wet[index];
        }
    }
    assert_at_most(measure_jump(output, LENGTH), 0.01 + 2.0 / GLIDE);
    assert_memory_equal(output + SETTLED, input + SETTLED - LAST_LATENCY,
                        (LENGTH - SETTLED) * sizeof(float));
    neiro_pool_free(&pool);
}

TEST(a_pool_refuses_an_overflowing_size_and_stays_failed) {
    neiro_pool pool = {0};
    neiro_error error;
    assert_int_equal((uintptr_t)neiro_pool_floats(&pool, 3) % NEIRO_ALIGNMENT_BYTES, 0);
    assert_true(neiro_pool_check(&pool, &error));
    assert_null(neiro_pool_floats(&pool, SIZE_MAX / 4 + 2));
    assert_null(neiro_pool_floats(&pool, 1));
    assert_false(neiro_pool_check(&pool, &error));
    assert_string_equal(error.text, "out of memory");
    neiro_pool_free(&pool);
}

TEST(denormals_are_flushed_only_between_the_calls) {
    volatile float tiny = 1e-30F;
    const neiro_float_mode mode = neiro_denormals_flush();
    volatile float flushed = tiny * 1e-10F;
    neiro_denormals_restore(mode);
    assert_true(flushed == 0);
    assert_true(tiny * 1e-10F > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sliced_overlap_add_is_a_delay_whatever_the_blocks),
        cmocka_unit_test(a_ramp_is_a_line_that_lands_exactly),
        cmocka_unit_test(the_dry_path_follows_latency_changes_without_a_click),
        cmocka_unit_test(a_pool_refuses_an_overflowing_size_and_stays_failed),
        cmocka_unit_test(denormals_are_flushed_only_between_the_calls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
