/* The height-file readers. */
#include "core/terrain/heights.h"
#include "support/testing.h"

#include <string.h>

typedef struct {
    const char *bytes;
    size_t size;
} file;

#define FILE_OF(literal)                                                                           \
    { (literal), sizeof(literal) - 1 }
#define ESRI "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 30\n"

static void expect_grid(file sample, int columns, int rows, const float *expected) {
    neiro_pool pool = {0};
    neiro_heights heights;
    neiro_error error;
    if (!neiro_heights_parse(&heights, &pool, sample.bytes, sample.size, &error)) {
        fail_msg("%s\nwas refused: %s", sample.bytes, error.text);
    }
    if (heights.columns != columns || heights.rows != rows ||
        !(measure_error_db(heights.values, expected, columns * rows) < -100)) {
        fail_msg("%s\nwas misread, as %d by %d", sample.bytes, heights.columns, heights.rows);
    }
    neiro_pool_free(&pool);
}

static void expect_refusal(file sample, const char *words) {
    neiro_pool pool = {0};
    neiro_heights heights;
    neiro_error error = {"nothing"};
    if (neiro_heights_parse(&heights, &pool, sample.bytes, sample.size, &error) ||
        !strstr(error.text, words)) {
        fail_msg("%.200s\nshould give '%s', but gives: %s", sample.bytes, words, error.text);
    }
    neiro_pool_free(&pool);
}

/* Each is 0 3 8 over 4 2 5, shifted and scaled. */
TEST(every_way_of_writing_a_grid_gives_the_same_heights) {
    const float expected[] = {-1, -0.25F, 1, 0, -0.5F, 0.25F};
    const file samples[] = {
        FILE_OF("P2\n# made by hand\n3 2\n8\n0 3 8\n4 2 5\n"),
        FILE_OF("P2 3 2 65535 0 3000 8000 # wrapped\r\n4000\r\n2000 5000"),
        FILE_OF("P5\n3 2\n255\n\x0A\x0D\x12\x0E\x0C\x0F"),
        FILE_OF("P5\r\n3 2\r\n255\r\n\0\3\x08\4\2\5"),
        FILE_OF("P5 3 2 65535\n\0\0\1\x80\4\0\2\0\1\0\2\x80\n"),
        FILE_OF(ESRI "NODATA_value -9999\n0 3 8\n4 2 5\n"),
        FILE_OF("\xEF\xBB\xBFNROWS 2\r\nNCOLS 3\r\n\r\ndx 0,5\r\n0 1,5 4 2\r\n1 2,5"),
        FILE_OF("ncols,3,\nnrows,2,\ncellsize,30,\n0,3,8\n4,2,5\n,,\n\x1A"),
        FILE_OF("0 3 8\n4 2 5"),
        FILE_OF("dx,dy,dz\n0,3,8\n4,2,5"),
        FILE_OF("a,b,c,Remarks\n0,3,8,checked\n4,2,5,\n"),
        FILE_OF("0;3;8\n4;2;5;seen twice;by boat\n"),
        FILE_OF("－４,－１,４．０\n0,-2,１\n"),
        FILE_OF("  0.0e0\t3.0e+00  8\r 4 2   5\r"),
        FILE_OF("0 3 8;\n4 2 5;\n"),
        FILE_OF("0 3 8,,\n4 2 5,,\n"),
        FILE_OF("\"0 3 8\"\r\n\"4 2 5\"\r\n"),
        FILE_OF("\"0,3,8\";\n\"4,2,5\";\n"),
        FILE_OF("ncols 3,\nnrows 2,\n0 3 8,\n4 2 5,\n"),
        FILE_OF("\"ncols 3\"\n\"nrows 2\"\n\"0 3 8\"\n\"4 2 5\"\n"),
        FILE_OF("0, 3, 8,\n4, 2, 5,\n"),
        FILE_OF("0|3|8\n4|2|5\n"),
        FILE_OF("0 1,5 4\n2 1 2,5\n"),
        FILE_OF("sep=;\n0;1,5;4\n2;1;2,5\n"),
        FILE_OF("\"0\",\"1,5\",\"4\"\n\"2\",\"1\",\"2,5\"\n"),
        FILE_OF("Survey 2024;;;\n;;;\n;0;3;8\n\n;4;2;5\n;;;\nSource: a map;;;\n\x1A"),
        FILE_OF("Sheet 3\n# 9 9 9\n0 3 8\n4 2 5\n"),
        FILE_OF("H\xF6he\nwest,middle,east\n0,3,8\n4,2,5\n"),
        FILE_OF("P1 P2 P3\n0 3 8\n4 2 5\n"),
        FILE_OF("row,a,b,c\nnorth,0,3,8\nsouth,4,2,5\n"),
        FILE_OF("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,3,8\n\"2\",4,2,5\n"),
        FILE_OF("0,0;750,0;2.000,0\n1.000;500;1.250\n"),
        FILE_OF("0.0,750,\"2,000\"\n\"1,000\",500,\"1,250\"\n"),
        FILE_OF("0\t750\t2\xC2\xA0"
                "000\n1 000\t500\t1'250\n"),
        FILE_OF("1,000;1,375;2,000\n1,500;1,250;1,625\n"),
        FILE_OF("1,1.375,2\n1.5,1.25,1.625\n"),
        FILE_OF("\xE2\x88\x92"
                "4;-1;+4\n0;-2;1\n"),
        FILE_OF("1000000000 1000000003 1000000008\n1000000004 1000000002 1000000005"),
        FILE_OF("\xFF\xFE"
                "0\0\t\0003\0\t\0008\0\r\0\n\0004\0\t\0002\0\t\0005\0"),
    };
    for (int index = 0; index < NEIRO_COUNT(samples); index++) {
        expect_grid(samples[index], 3, 2, expected);
    }
}

TEST(cells_with_no_data_are_bridged) {
    const float expected[] = {-1, 0, 1, -0.5F, -0.25F, 0, 0, -0.5F, -1};
    const file samples[] = {
        FILE_OF("ncols 3\nnrows 3\nnodata_value 7\n0 7 4\n7 7 7\n2 1 0\n"),
        FILE_OF("ncols 3\nnrows 3\n0 -9999 4\n1 nan 2\n2 1 0\n"),
        FILE_OF("ncols 3\nnrows 3\nnodata_value -3.40282e+38\n0 -3.4028234e38 4 1 1.5 2 2 1 0"),
        FILE_OF("My map\nncols 3\nnrows 3\nNODATA_value -32768\n0 -32768 4\n1 1.5 2\n2 1 0\n"),
        FILE_OF("ncols;3;\nnrows;3;\nNODATA_value;99;\n0;99;4\n1;1,5;2\n2;1;0\n"),
        FILE_OF("0,NaN,4\n#N/A,NA,-9999\n2,1,0\n"),
    };
    for (int index = 0; index < NEIRO_COUNT(samples); index++) {
        expect_grid(samples[index], 3, 3, expected);
    }
}

typedef struct {
    file sample;
    const char *words;
} refusal;

TEST(a_damaged_file_is_refused_by_line_and_cause) {
    const refusal refusals[] = {
        {FILE_OF(" \n"), "empty"},
        {FILE_OF("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"), "a PNG image"},
        {FILE_OF("P6\n2 2\n255\n"), "P6 is not a greyscale"},
        {FILE_OF("My map\nP2\n2 2\n9\n1 2\n3 4\n"), "line 2: a PGM image must begin with"},
        {FILE_OF("P5\n3 2"), "line 2: the file is cut short"},
        {FILE_OF("P5\n#\n4097 2\n255\n"), "line 3: the width is '4097'"},
        {FILE_OF("P5\n3 2\n70000\n"), "line 3: the maximum"},
        {FILE_OF("P5\n3 2\n255\nabcd"), "cut short in row 2 of 2"},
        {FILE_OF("P5\n3 2\n255\nabcdefghijkl"), "6 bytes more"},
        {FILE_OF("P5\n3 2\n99\nabcdef"), "row 2 has the grey level 100"},
        {FILE_OF("P2\n3 2\n9\n1 2 3\n4 5\n"), "line 5: the file is cut short, after 5 of 6"},
        {FILE_OF("P2\n3 2\n9\n1 2 3\n4 5 16\n"), "line 5: '16'"},
        {FILE_OF("P2\n3 2\n9\n1 2 3\n4 5 6\n7"), "line 6: more values"},
        {FILE_OF("ncols 3\nnrows 1e9\n"), "line 2: nrows is '1e9'"},
        {FILE_OF("ncols 3\n1 2 3\n"), "line 2: the header ends without nrows"},
        {FILE_OF(ESRI "1 2 3\n"), "line 6: the file is cut short"},
        {FILE_OF(ESRI "1 2 3\n4 5\n6\n"), "line 7 has 2 values"},
        {FILE_OF(ESRI "1 2 3\n4 5 6\n7 8 9\n"), "line 8: more values"},
        {FILE_OF(ESRI "1 2\n3 4\n5 6\n"), "swap ncols and nrows"},
        {FILE_OF(ESRI "1 2 3\n4 five 6\n"), "line 7: 'five'"},
        {FILE_OF(ESRI "nodata_value 0\n0 0 0\n0 0 0\n"), "no data"},
        {FILE_OF("5,2,3\n\n4,5\n"), "line 3 has 2 values, but line 1 has 3"},
        {FILE_OF("5,2\n4,5,6\n"), "line 2 has 3 values"},
        {FILE_OF("5\n4,5,6\n7,8,9\n"), "line 1: '5'"},
        {FILE_OF("5,2,3\n4,5,6\n7"), "line 3 has 1 value,"},
        {FILE_OF("5,2,3\n4,,6\n"), "line 2: cell 2 is empty"},
        {FILE_OF("5,,3\n4,5,6\n"), "line 1: cell 2 is empty"},
        {FILE_OF("5,2,3\n4,5,\n"), "line 2 has 2 values"},
        {FILE_OF("5,2,lost\n4,5,6\n"), "line 2 has 3 values, but line 1 has 2"},
        {FILE_OF("5,2,3\n4,5,lost\n"), "line 2: 'lost'"},
        {FILE_OF("Map\nncols,3\nnrows,3\n1,2,3\n4,5,6\n"), "line 5: the file is cut short"},
        {FILE_OF("ncols 3 4\nnrows 2\n"), "line 1: ncols is '3 4'"},
        {FILE_OF("5,2,3\n4,5,6\nTotal,9,7,9\n"), "line 3: 'Total'"},
        {FILE_OF("5,2,3\n4,5,6\n#REF!,#REF!,#REF!\n"), "line 3: '#REF!'"},
        {FILE_OF("5,2,3\nlost\n4,5,6\n"), "line 2: 'lost'"},
        {FILE_OF("5,2,3\n4,1e99,6\n"), "line 2: '1e99' is too large"},
        {FILE_OF("5,2,3\n"), "at least 2 by 2"},
        {FILE_OF("Dear Sir,\nhello\n"), "line 1 ('Dear Sir,')"},
    };
    for (int index = 0; index < NEIRO_COUNT(refusals); index++) {
        expect_refusal(refusals[index].sample, refusals[index].words);
    }
}

TEST(a_file_that_could_mean_two_things_is_refused_with_the_cure) {
    const refusal refusals[] = {
        {FILE_OF("998;999\n1.076;997\n"), "line 2: '1.076' may have decimals or a thousands"},
        {FILE_OF("998,\"1,076\"\n999,997\n"), "write '1,0760'"},
        {FILE_OF("1.5;2\n3;4,5\n"), "line 1 has a decimal point ('1.5') and line 2"},
        {FILE_OF("12,1O,14\n4,5,6\n7,8,9\n"), "line 1: '1O'"},
        {FILE_OF("l2,10,14\n4,5,6\n7,8,9\n"), "line 1: 'l2'"},
        {FILE_OF("12;10;14\n4,5,6\n7,8,9\n"), "line 2"},
        {FILE_OF("12;x;14\n4,5,6\n7,8,9\n"), "line 1"},
        {FILE_OF(",0,1\n0,5,7\n1,6,2\n"), "line 1: the corner cell is empty"},
        {FILE_OF("0,1,2,3\n5,7,1,9\n6,2,8,8\n"), "the first row may be numbering"},
        {FILE_OF("1,5,7\n2,9,2\n3,4,4\n4,8,1\n"), "the first column may be numbering"},
        {FILE_OF("id,a,b\n1,5,7\n2,9,2\n3,4,4\n4,8,1\n"), "the first column may be numbering"},
        {FILE_OF("x,y,z\n0,0,5\n1,0,7\n0,1,2\n1,1,3\n"), "line 1: this is a list of points"},
    };
    for (int index = 0; index < NEIRO_COUNT(refusals); index++) {
        expect_refusal(refusals[index].sample, refusals[index].words);
    }
    expect_grid((file)FILE_OF("0.0,1,2,3\n4,0,0,2\n"), 4, 2,
                (float[]){-1, -0.5F, 0, 0.5F, 1, -1, -1, 0});
}

static file checkerboard(int columns, int rows, float *heights) {
    static char text[4 * (NEIRO_MAX_GRID_SIDE + 1)];
    for (int at = 0; at < columns * rows; at++) {
        const bool is_high = (at / columns + at % columns) % 2;
        text[2 * at] = is_high ? '7' : '3';
        text[2 * at + 1] = (at + 1) % columns ? ',' : '\n';
        heights[at] = is_high ? 1 : -1;
    }
    return (file){text, (size_t)2 * columns * rows};
}

TEST(each_side_may_be_4096_and_no_more) {
    static float heights[2 * (NEIRO_MAX_GRID_SIDE + 1)];
    expect_grid(checkerboard(4096, 2, heights), 4096, 2, heights);
    expect_grid(checkerboard(2, 4096, heights), 2, 4096, heights);
    expect_refusal(checkerboard(4097, 2, heights), "line 1 has 4097 values");
    expect_refusal(checkerboard(2, 4097, heights), "line 4097: more than 4096 rows");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_writing_a_grid_gives_the_same_heights),
        cmocka_unit_test(cells_with_no_data_are_bridged),
        cmocka_unit_test(a_damaged_file_is_refused_by_line_and_cause),
        cmocka_unit_test(a_file_that_could_mean_two_things_is_refused_with_the_cure),
        cmocka_unit_test(each_side_may_be_4096_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
