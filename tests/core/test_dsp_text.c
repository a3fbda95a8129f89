/* Text as different programs save it. */
#include "support/testing.h"

#include "core/dsp/base.h"
#include "core/dsp/text.h"

#include <string.h>

#define BYTES(literal)                                                                             \
    { (literal), (literal) + sizeof(literal) - 1 }

static neiro_span span_of(const char *text) {
    return (neiro_span){text, text + strlen(text)};
}

TEST(every_encoding_and_line_ending_gives_the_same_lines) {
    static const neiro_span files[] = {
        BYTES("a\n\nb"),
        BYTES("A\r\n\r\nb\r\n"),
        BYTES("a\r\rb\r"),
        BYTES("\xEF\xBB\xBF a\t\n \nb\xC2\xA0\n"),
        BYTES("\xFF\xFE"
              "a\0\xA0\0\r\0\n\0\r\0\n\0b\0"),
        BYTES("\xFE\xFF\0a\0\n\0\n\0b"),
        BYTES("a\0\n\0\n\0b\0"),
    };
    static const char *const expected[] = {"a", "", "b"};
    for (int file = 0; file < NEIRO_COUNT(files); file++) {
        neiro_pool pool = {0};
        neiro_text text;
        neiro_span line;
        assert_true(neiro_text_open(&text, &pool, files[file].begin,
                                    files[file].end - files[file].begin, NULL));
        for (int index = 0; index < NEIRO_COUNT(expected); index++) {
            assert_true(neiro_text_line(&text, &line));
            assert_true(neiro_span_is(neiro_span_trim(line), expected[index]));
            assert_int_equal(text.line_number, index + 1);
        }
        assert_false(neiro_text_line(&text, &line));
        neiro_pool_free(&pool);
    }
}

TEST(numbers_are_read_whole_or_not_at_all) {
    static const double expected[] = {1, -0.1, 0.5, 7, 1250, -3, 2.5e-20};
    neiro_span words = span_of(" 1\t-0.1 .5 +7. 1.25E+3 \xE2\x88\x92"
                               "3 25e-21");
    neiro_span word;
    double value = 0;
    for (int index = 0; index < NEIRO_COUNT(expected); index++) {
        assert_true(neiro_span_word(&words, &word));
        assert_true(neiro_span_number(word, '.', &value));
        assert_near(value / expected[index], 1, 1e-15);
    }
    assert_true(neiro_span_number(span_of("1,5"), ',', &value));
    assert_near(value, 1.5, 0);
    for (words = span_of("- . 1,5 1e 1x 1.2.3 nan inf 1e999 0x10");
         neiro_span_word(&words, &word);) {
        assert_false(neiro_span_number(word, '.', &value));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_and_line_ending_gives_the_same_lines),
        cmocka_unit_test(numbers_are_read_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
