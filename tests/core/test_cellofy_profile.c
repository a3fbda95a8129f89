/* The profile's text format. */
#include "support/testing.h"

#include "core/cellofy/cellofy.h"
#include "core/cellofy/profile_text.h"

#include <stdio.h>
#include <string.h>

enum { TEXT_BYTES = 1 << 16 };

static char text[TEXT_BYTES];

/* From the documented format, with each level telling where it belongs. */
static void write_by_the_manual(const char *line_end, char decimal_mark) {
    char *end = text + sprintf(text, "cellofy-profile 1%s", line_end);
    for (int row = 0; row < 2 * 19; row++) {
        const int within = row % 19;
        end += sprintf(end, row < 19 ? "source " : "target ");
        end += within < 17 ? sprintf(end, "register %d", 32 + 4 * within)
                           : sprintf(end, within == 17 ? "resonances" : "envelope");
        for (int level = 0; level < (within < 17 ? 58 : 229); level++) {
            end += sprintf(end, " -%d%c%d", row + level / 10, decimal_mark, level % 10);
        }
        end += sprintf(end, "%s", line_end);
    }
    sprintf(end, "end%s", line_end);
}

static void replace_first(const char *old, const char *new) {
    char *place = strstr(text, old);
    assert_non_null(place);
    memmove(place + strlen(new), place + strlen(old), strlen(place + strlen(old)) + 1);
    for (; *new; new ++) {
        *place++ = *new;
    }
}

static void check_read(const void *bytes, size_t size) {
    cellofy_profile profile = {0};
    neiro_error error = {""};
    const bool valid = cellofy_profile_parse(&profile, bytes, size, &error);
    assert_string_equal(error.text, "");
    assert_true(valid);
    assert_near(profile.sides[CELLOFY_SOURCE].registers[2][57], -7.7, 1e-5);
    assert_near(profile.sides[CELLOFY_SOURCE].resonances[1], -17.1, 1e-5);
    assert_near(profile.sides[CELLOFY_TARGET].envelope[228], -59.8, 1e-5);
}

static void check_refused(size_t size, const char *cause) {
    cellofy_profile profile = cellofy_builtin_profile;
    neiro_error error;
    assert_false(cellofy_profile_parse(&profile, text, size, &error));
    if (!strstr(error.text, cause)) {
        fail_msg("'%s' lacks '%s'", error.text, cause);
    }
    assert_memory_equal(&profile, &cellofy_builtin_profile, sizeof profile);
}

TEST(it_is_read_however_an_editor_saved_it) {
    static const char *const endings[] = {"\n", "\r\n", "\r", " \t\n\n", " # a comment\n"};
    for (int index = 0; index < NEIRO_COUNT(endings); index++) {
        write_by_the_manual(endings[index], index % 2 ? ',' : '.');
        check_read(text, strlen(text));
        replace_first("cellofy", "\xEF\xBB\xBF\nCellofy");
        check_read(text, strlen(text));
    }
}

TEST(a_spreadsheet_may_respell_the_whole_numbers) {
    write_by_the_manual("\t\t\r\n", ',');
    replace_first("profile 1", "profile\t1,0");
    replace_first("register 32", "register\t32.0");
    replace_first("register 36", "register\t3,6E+01");
    check_read(text, strlen(text));
}

TEST(utf16_is_read) {
    static unsigned char wide[2 * TEXT_BYTES] = {0xFF, 0xFE};
    write_by_the_manual("\r\n", '.');
    for (size_t index = 0; text[index]; index++) {
        wide[2 + 2 * index] = (unsigned char)text[index];
    }
    check_read(wide, 2 + 2 * strlen(text));
}

TEST(what_is_written_is_the_documented_format) {
    neiro_pool pool = {0};
    cellofy_profile profile;
    size_t size = 0;
    write_by_the_manual("\n", '.');
    replace_first("-0.0", "0.0");
    assert_true(cellofy_profile_parse(&profile, text, strlen(text), NULL));
    const char *written = cellofy_profile_format(&profile, &pool, &size);
    assert_int_equal(size, strlen(text));
    assert_memory_equal(written, text, size);
    neiro_pool_free(&pool);
}

TEST(damage_is_refused_by_line_and_cause) {
    static const char *const cases[][3] = {
        {"cellofy-profile", "P2", "line 1: not a body profile"},
        {"profile 1", "profile 2", "line 1: version 2 is newer than 1"},
        {"profile 1", "profile one", "line 1: 'one' is not a version"},
        {" -0.5", "", "line 2: 'source register 32' has 57 levels and needs 58"},
        {" -0.5", " 1 2", "line 2: 'source register 32' has 59 levels"},
        {" -0.5", " nan", "line 2: 'nan' is not a level"},
        {" -0.5", " 201", "line 2: '201' is not a level from -200 to 200"},
        {"register 36", "register 37", "line 3: expected 'source register 36', found '37'"},
        {"register 36", "register\n36", "line 3: expected 'source register 36', but the line ends"},
        {"profile 1", "profile,1", "line 1: save it with spaces or tabs"},
        {"profile 1", "profile;1", "line 1: save it with spaces or tabs"},
        {"profile 1", "profile 1;", "line 1: save it with spaces or tabs"},
        {"cellofy-profile", "\"cellofy-profile\"", "line 1: save it with spaces or tabs"},
        {"end\n", "", "cut short; 'end' should follow"},
        {"end\n", "end\n\nmore", "line 42: 'more' comes after 'end'"}};
    for (int index = 0; index < NEIRO_COUNT(cases); index++) {
        write_by_the_manual("\n", '.');
        replace_first(cases[index][0], cases[index][1]);
        check_refused(strlen(text), cases[index][2]);
    }
}

TEST(an_empty_file_is_called_empty) {
    strcpy(text, "\xEF\xBB\xBF \n# nothing yet\n");
    check_refused(0, "line 1: not a body profile: it is empty");
    check_refused(strlen(text), "line 1: not a body profile: it is empty");
}

TEST(a_file_cut_off_anywhere_is_refused) {
    write_by_the_manual("\n", '.');
    for (size_t size = 0; size < strlen(text) - 1; size += size + 200 < strlen(text) ? 97 : 1) {
        check_refused(size, "line ");
    }
}

/* The body filter at 220.5, 441, 882, 2205 and 4410 Hz for middle C, against its gain at the first.
 */
static void check_meaning(const cellofy_profile *profile, neiro_cellofy_filter filter,
                          const double *expected_db) {
    enum { POINTS = 101 };
    static const int points[] = {1, 2, 4, 10, 20};
    float gains[POINTS];
    const neiro_view view = neiro_view_of(gains, POINTS);
    const neiro_cellofy_settings settings = {
        .transpose = -12, .filter = filter, .body = 1, .separation = 2};
    neiro_cellofy *cellofy = neiro_cellofy_create(44100, &settings, NULL);
    neiro_cellofy_use_profile(cellofy, profile, NEIRO_AT_ONCE);
    neiro_cellofy_response(cellofy, 60, &view);
    for (int index = 1; index < NEIRO_COUNT(points); index++) {
        assert_near(measure_db(gains[points[index]] / gains[points[0]]),
                    expected_db[index] - expected_db[0], 0.01);
    }
    neiro_cellofy_destroy(cellofy);
}

/* The gains were worked out from the file with numpy, by the manual's formulas. */
TEST(a_stored_version_1_profile_opens_and_keeps_its_meaning) {
    FILE *file = fopen("tests/patches/cellofy-files/version-1.txt", "rb");
    assert_non_null(file);
    const size_t size = fread(text, 1, sizeof text, file);
    fclose(file);
    cellofy_profile profile = {0};
    assert_true(cellofy_profile_parse(&profile, text, size, NULL));
    check_meaning(&profile, NEIRO_CELLOFY_FOLLOW, (double[]){-1.272, 1.615, -3.914, 9.589, 5.624});
    check_meaning(&profile, NEIRO_CELLOFY_PAPER, (double[]){0.192, -0.4, -0.708, 6.222, 2.820});
}

TEST(the_profile_and_gathered_notes_survive_a_change_of_rate) {
    static float note[16000];
    const neiro_cellofy_settings settings = {.separation = 2};
    neiro_cellofy *old = neiro_cellofy_create(44100, &settings, NULL);
    neiro_cellofy *new = neiro_cellofy_create(48000, &settings, NULL);
    cellofy_profile profile;
    write_by_the_manual("\n", '.');
    assert_true(cellofy_profile_parse(&profile, text, strlen(text), NULL));
    neiro_cellofy_use_profile(old, &profile, NEIRO_AT_ONCE);
    for (int index = 0; index < NEIRO_COUNT(note); index++) {
        note[index] = (float)(index % 100) / 100;
    }
    const cellofy_recording recording = {neiro_view_of(note, NEIRO_COUNT(note)), 44000, 69, 69};
    assert_true(cellofy_learner_add(neiro_cellofy_learner(old), CELLOFY_TARGET, &recording, NULL));
    neiro_cellofy_hand_over(new, old);
    neiro_cellofy_destroy(old);
    assert_memory_equal(neiro_cellofy_profile(new), &profile, sizeof profile);
    assert_true(cellofy_learner_finish(neiro_cellofy_learner(new), &profile, NULL));
    neiro_cellofy_destroy(new);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_read_however_an_editor_saved_it),
        cmocka_unit_test(a_spreadsheet_may_respell_the_whole_numbers),
        cmocka_unit_test(utf16_is_read),
        cmocka_unit_test(what_is_written_is_the_documented_format),
        cmocka_unit_test(damage_is_refused_by_line_and_cause),
        cmocka_unit_test(an_empty_file_is_called_empty),
        cmocka_unit_test(a_file_cut_off_anywhere_is_refused),
        cmocka_unit_test(a_stored_version_1_profile_opens_and_keeps_its_meaning),
        cmocka_unit_test(the_profile_and_gathered_notes_survive_a_change_of_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
