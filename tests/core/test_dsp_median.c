/* Running medians, against sorting. */
#include "support/testing.h"

#include "core/dsp/median.h"
#include "core/dsp/random.h"

enum { MOST = 128 };

static int ascending(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static float median_of(float *values, int count) {
    qsort(values, count, sizeof *values, ascending);
    return values[count / 2];
}

/* Few different values, so that there are many ties. */
static float draw(neiro_random *random) {
    return (float)(neiro_random_index(random, 17) - 8);
}

static void check_streams(int length) {
    enum { STREAMS = 13, STEPS = 100 };
    static float values[STEPS][2 * 8];
    neiro_pool pool = {0};
    neiro_random random = {length};
    neiro_medians medians;
    neiro_medians_init(&medians, &pool, STREAMS, length);
    for (int step = 0; step < STEPS; step++) {
        for (int stream = 0; stream < STREAMS; stream++) {
            values[step][stream] = draw(&random);
        }
        neiro_medians_push(&medians, values[step]);
        for (int stream = 0; stream < STREAMS; stream++) {
            float window[MOST];
            for (int age = 0; age < length; age++) {
                window[age] = age <= step ? values[step - age][stream] : 0;
                assert_near(neiro_medians_past(&medians, age)[stream], window[age], 0);
            }
            assert_true(neiro_medians_now(&medians)[stream] == median_of(window, length));
        }
    }
    neiro_pool_free(&pool);
}

TEST(each_stream_has_the_median_of_its_past) {
    check_streams(1);
    check_streams(3);
    check_streams(31);
}

static float mirrored_median(const float *row, int count, int centre, int length) {
    float window[MOST];
    for (int index = 0; index < length; index++) {
        int at = centre + index - length / 2;
        while (count > 1 && (at < 0 || at >= count)) {
            at = at < 0 ? -at : 2 * (count - 1) - at;
        }
        window[index] = row[count > 1 ? at : 0];
    }
    return median_of(window, length);
}

TEST(a_row_is_filtered_whatever_its_size_and_whatever_came_before) {
    static const int shapes[][2] = {{1, 3}, {5, 21}, {8, 1}, {65, 9}, {127, 47}};
    neiro_random random = {2};
    for (int shape = 0; shape < NEIRO_COUNT(shapes); shape++) {
        const int count = shapes[shape][0];
        neiro_pool pool = {0};
        neiro_median_filter filter;
        neiro_median_filter_init(&filter, &pool, count, shapes[shape][1]);
        for (int run = 0; run < 3; run++) {
            float row[MOST];
            float filtered[MOST];
            for (int index = 0; index < count; index++) {
                row[index] = draw(&random);
            }
            neiro_median_filter_run(&filter, row, filtered);
            for (int index = 0; index < count; index++) {
                assert_true(filtered[index] ==
                            mirrored_median(row, count, index, shapes[shape][1]));
            }
        }
        neiro_pool_free(&pool);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_stream_has_the_median_of_its_past),
        cmocka_unit_test(a_row_is_filtered_whatever_its_size_and_whatever_came_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
