/* Any bytes give either heights from -1 to 1 that splines can be fitted to, or a cause. */
#include "core/terrain/relief.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    neiro_pool pool = {0};
    neiro_heights heights;
    neiro_relief relief;
    neiro_error error = {""};
    if (neiro_heights_parse(&heights, &pool, bytes, size, &error)) {
        if (neiro_min(heights.columns, heights.rows) < NEIRO_MIN_GRID_SIDE ||
            neiro_max(heights.columns, heights.rows) > NEIRO_MAX_GRID_SIDE ||
            !neiro_relief_fit(&relief, &pool, &heights, &error)) {
            abort();
        }
        for (int at = 0; at < heights.columns * heights.rows; at++) {
            if (!(fabsf(heights.values[at]) <= 1)) {
                abort();
            }
        }
    } else if (error.text[0] == 0) {
        abort();
    }
    neiro_pool_free(&pool);
    return 0;
}
