/* The profile reader. What it accepts must give a finite filter, and be read again once written. */
#include "core/cellofy/curve.h"
#include "core/cellofy/profile_text.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void require(bool condition) {
    if (!condition) {
        abort();
    }
}

static void check_filter(const cellofy_profile *profile, bool follows_pitch) {
    static const float no_colour[CELLOFY_POINTS];
    const cellofy_recipe recipe = {follows_pitch, 1, 1, -12, 11025, 20000};
    cellofy_curve curve;
    cellofy_curve_design(&curve, profile, &recipe, 60, no_colour);
    require(isfinite(curve.top_share));
    for (int point = 0; point < CELLOFY_POINTS; point++) {
        require(isfinite(curve.gains[point]));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    cellofy_profile profile;
    neiro_error error = {""};
    if (!cellofy_profile_parse(&profile, bytes, size, &error)) {
        require(strlen(error.text) > 0);
        return 0;
    }
    check_filter(&profile, true);
    check_filter(&profile, false);
    neiro_pool pool = {0};
    const char *text = cellofy_profile_format(&profile, &pool, &size);
    require(cellofy_profile_parse(&profile, text, size, &error));
    neiro_pool_free(&pool);
    return 0;
}
