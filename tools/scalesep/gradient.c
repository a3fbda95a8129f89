/* The network's loss and its gradient, by back-propagation through time; called from native.py.
 * A track is one pitch followed through a stretch of one scene. Rows are ordered by frame, then
 * by track. Each layer's matrix has a row per input and a last row of biases. */
#include "core/scalesep/evidence.h"
#include "core/scalesep/network_shape.h"

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Either width adds the same numbers in the same order. */
#ifdef __AVX512F__
enum { LANES = 16 };
#else
enum { LANES = 8 };
#endif

typedef float lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(4)));
typedef ptrdiff_t extent;

enum {
    TRACKS = 8,
    MOST_FRAMES = 600,
    MOST_ROWS = TRACKS * MOST_FRAMES,
    TILE_ROWS = LANES / 2,
    TILE_VECTORS = 3,
    TILE_COLUMNS = TILE_VECTORS * LANES,
    CACHED_ROWS = 64,
    STORED_VALUES = sizeof(evidence_frame) / sizeof(float)
};

static const float STORED_UNIT = 0.01F;

/* Activations; the backward pass overwrites each with the loss's slope at that point. */
static _Alignas(64) float inputs[MOST_ROWS][EVIDENCE_INPUTS];
static _Alignas(64) float wide[MOST_ROWS][NETWORK_WIDE];
static _Alignas(64) float narrow[MOST_ROWS][NETWORK_NARROW];
static _Alignas(64) float driven[MOST_ROWS][NETWORK_GATES];
static _Alignas(64) float recalled[MOST_ROWS][NETWORK_GATES];
static _Alignas(64) float states[MOST_ROWS + TRACKS][NETWORK_STATE];
static _Alignas(64) float state_slopes[MOST_ROWS + TRACKS][NETWORK_STATE];

/* The left side of a product, which may be a transposed matrix. */
typedef struct {
    const float *values;
    extent row_stride, depth_stride;
} strided;

static inline __attribute__((always_inline)) void multiply_strip(float *sum, strided left,
                                                                 const float *right, extent rows,
                                                                 extent depth, extent columns,
                                                                 extent vectors) {
    for (extent row = 0; row < rows; row += TILE_ROWS) {
        lanes tile[TILE_ROWS][TILE_VECTORS];
        for (extent i = 0; i < TILE_ROWS; i++) {
            for (extent j = 0; j < vectors; j++) {
                tile[i][j] = *(lanes *)&sum[(row + i) * columns + j * LANES];
            }
        }
        for (extent k = 0; k < depth; k++) {
            const lanes *factors = (const lanes *)&right[k * columns];
            for (extent i = 0; i < TILE_ROWS; i++) {
                const float value =
                    left.values[(row + i) * left.row_stride + k * left.depth_stride];
                for (extent j = 0; j < vectors; j++) {
                    tile[i][j] += value * factors[j];
                }
            }
        }
        for (extent i = 0; i < TILE_ROWS; i++) {
            for (extent j = 0; j < vectors; j++) {
                *(lanes *)&sum[(row + i) * columns + j * LANES] = tile[i][j];
            }
        }
    }
}

/* sum[rows x columns] += left[rows x depth] right[depth x columns] */
static void multiply_add(float *sum, strided left, const float *right, extent rows, extent depth,
                         extent columns) {
    extent column = 0;
    for (; column + TILE_COLUMNS <= columns; column += TILE_COLUMNS) {
        multiply_strip(&sum[column], left, &right[column], rows, depth, columns, TILE_VECTORS);
    }
    for (; column < columns; column += LANES) {
        multiply_strip(&sum[column], left, &right[column], rows, depth, columns, 1);
    }
}

static void apply_layer(const float *weights, const float *in, extent width_in, float *out,
                        extent width_out, extent rows) {
    for (extent row = 0; row < rows; row++) {
        memcpy(&out[row * width_out], &weights[width_in * width_out], width_out * sizeof *out);
    }
    multiply_add(out, (strided){in, width_in, 1}, weights, rows, width_in, width_out);
}

static void rectify(float *values, extent count) {
    for (extent i = 0; i < count; i++) {
        values[i] = values[i] > 0 ? values[i] : 0;
    }
}

static void add_weight_slopes(float *gradient, const float *in, extent width_in,
                              const float *slopes, extent width_out, extent rows) {
    for (extent row = 0; row < rows; row += CACHED_ROWS) {
        const extent count = rows - row < CACHED_ROWS ? rows - row : CACHED_ROWS;
        multiply_add(gradient, (strided){&in[row * width_in], 1, width_in},
                     &slopes[row * width_out], width_in, count, width_out);
    }
    for (extent row = 0; row < rows; row++) {
        for (extent i = 0; i < width_out; i++) {
            gradient[width_in * width_out + i] += slopes[row * width_out + i];
        }
    }
}

static void transpose(float *flipped, const float *weights, extent width_in, extent width_out) {
    for (extent i = 0; i < width_in; i++) {
        for (extent j = 0; j < width_out; j++) {
            flipped[j * width_in + i] = weights[i * width_out + j];
        }
    }
}

/* Replaces the rectified activations `in` with the slopes before the rectifier. */
static void pass_back(const float *weights, float *in, extent width_in, const float *slopes,
                      extent width_out, extent rows) {
    static _Alignas(64) float flipped[NETWORK_WIDE * NETWORK_GATES];
    transpose(flipped, weights, width_in, width_out);
    for (extent row = 0; row < rows; row += TRACKS) {
        float passed[TRACKS * NETWORK_WIDE] = {0};
        multiply_add(passed, (strided){&slopes[row * width_out], width_out, 1}, flipped, TRACKS,
                     width_out, width_in);
        for (extent i = 0; i < TRACKS * width_in; i++) {
            in[row * width_in + i] = in[row * width_in + i] > 0 ? passed[i] : 0;
        }
    }
}

static inline float squash(float x) {
    x = x > NETWORK_SQUASH_LIMIT ? NETWORK_SQUASH_LIMIT : x;
    x = x < -NETWORK_SQUASH_LIMIT ? -NETWORK_SQUASH_LIMIT : x;
    const float square = x * x;
    return x * (945 + square * (105 + square)) / (945 + square * (420 + square * 15));
}

/* Leaves the values of the three gates in `driven`. */
static void step_forward(extent row) {
    float *gates = driven[row];
    for (int i = 0; i < 2 * NETWORK_STATE; i++) {
        gates[i] = 0.5F + 0.5F * squash(0.5F * (gates[i] + recalled[row][i]));
    }
    for (int i = 0; i < NETWORK_STATE; i++) {
        const int last = 2 * NETWORK_STATE + i;
        gates[last] = squash(gates[last] + gates[NETWORK_STATE + i] * recalled[row][last]);
        states[row + TRACKS][i] = gates[last] + gates[i] * (states[row][i] - gates[last]);
    }
}

static void step_back(extent row) {
    for (int i = 0; i < NETWORK_STATE; i++) {
        const int middle = NETWORK_STATE + i;
        const int last = 2 * NETWORK_STATE + i;
        const float keep = driven[row][i];
        const float recall = driven[row][middle];
        const float fresh = driven[row][last];
        const float slope = state_slopes[row + TRACKS][i];
        const float fresh_slope = slope * (1 - keep) * (1 - fresh * fresh);
        state_slopes[row][i] += slope * keep;
        driven[row][i] = recalled[row][i] = slope * (states[row][i] - fresh) * keep * (1 - keep);
        driven[row][middle] = fresh_slope * recalled[row][last] * recall * (1 - recall);
        recalled[row][middle] = driven[row][middle];
        driven[row][last] = fresh_slope;
        recalled[row][last] = fresh_slope * recall;
    }
}

static void gather(const int8_t *const *tracks, const int32_t *pitches, extent frames) {
    for (extent track = 0; track < TRACKS; track++) {
        const int8_t *stored = tracks[track];
        for (extent frame = 0; frame < frames; frame++, stored += STORED_VALUES) {
            union {
                evidence_frame frame;
                float values[STORED_VALUES];
            } unpacked;
            for (int i = 0; i < STORED_VALUES; i++) {
                unpacked.values[i] = STORED_UNIT * (float)stored[i];
            }
            scalesep_evidence_gather(&unpacked.frame, pitches[track],
                                     inputs[frame * TRACKS + track]);
        }
    }
}

/* Four sums at a time, since one would wait on itself. */
static float weigh_state(const float *state, const float *weights) {
    float sums[4] = {0};
    for (int i = 0; i < NETWORK_STATE; i += 4) {
        for (int j = 0; j < 4; j++) {
            sums[j] += state[i + j] * weights[i + j];
        }
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Runs TRACKS tracks of `frames` frames and writes NETWORK_OUTPUTS logits a row. */
void gradient_forward(const network_weights *weights, const int8_t *const *tracks,
                      const int32_t *pitches, int frames, float *logits) {
    const extent rows = (extent)frames * TRACKS;
    gather(tracks, pitches, frames);
    for (extent row = 0; row < rows; row += TRACKS) {
        apply_layer(*weights->wide, inputs[row], EVIDENCE_INPUTS, wide[row], NETWORK_WIDE, TRACKS);
    }
    rectify((float *)wide, rows * NETWORK_WIDE);
    apply_layer(*weights->narrow, *wide, NETWORK_WIDE, *narrow, NETWORK_NARROW, rows);
    rectify((float *)narrow, rows * NETWORK_NARROW);
    for (extent row = 0; row < rows; row += TRACKS) {
        apply_layer(*weights->drive, narrow[row], NETWORK_NARROW, driven[row], NETWORK_GATES,
                    TRACKS);
        apply_layer(*weights->recall, states[row], NETWORK_STATE, recalled[row], NETWORK_GATES,
                    TRACKS);
        for (extent track = 0; track < TRACKS; track++) {
            step_forward(row + track);
        }
    }
    float across[NETWORK_OUTPUTS][NETWORK_STATE];
    transpose((float *)across, (const float *)weights->answer, NETWORK_STATE, NETWORK_OUTPUTS);
    for (extent row = 0; row < rows; row++) {
        for (int output = 0; output < NETWORK_OUTPUTS; output++) {
            *logits++ = weights->answer[NETWORK_STATE][output] +
                        weigh_state(states[row + TRACKS], across[output]);
        }
    }
}

static void answer_back(const network_weights *weights, const float *slopes, extent rows,
                        network_weights *gradient) {
    float across[NETWORK_OUTPUTS][NETWORK_STATE];
    float sums[NETWORK_OUTPUTS][NETWORK_STATE] = {0};
    transpose((float *)across, (const float *)weights->answer, NETWORK_STATE, NETWORK_OUTPUTS);
    memset(state_slopes, 0, (rows + TRACKS) * sizeof *state_slopes);
    for (extent row = TRACKS; row < rows + TRACKS; row++) {
        for (int output = 0; output < NETWORK_OUTPUTS; output++) {
            const float slope = *slopes++;
            gradient->answer[NETWORK_STATE][output] += slope;
            for (int i = 0; i < NETWORK_STATE; i++) {
                sums[output][i] += slope * states[row][i];
                state_slopes[row][i] += slope * across[output][i];
            }
        }
    }
    for (int output = 0; output < NETWORK_OUTPUTS; output++) {
        for (int i = 0; i < NETWORK_STATE; i++) {
            gradient->answer[i][output] += sums[output][i];
        }
    }
}

/* Adds to `gradient`, given the loss's slope at each logit of the last forward pass. */
void gradient_backward(const network_weights *weights, const float *slopes, int frames,
                       network_weights *gradient) {
    static _Alignas(64) float flipped[NETWORK_GATES * NETWORK_STATE];
    const extent rows = (extent)frames * TRACKS;
    answer_back(weights, slopes, rows, gradient);
    transpose(flipped, *weights->recall, NETWORK_STATE, NETWORK_GATES);
    for (extent row = rows - TRACKS; row >= 0; row -= TRACKS) {
        for (extent track = 0; track < TRACKS; track++) {
            step_back(row + track);
        }
        multiply_add(state_slopes[row], (strided){recalled[row], NETWORK_GATES, 1}, flipped, TRACKS,
                     NETWORK_GATES, NETWORK_STATE);
    }
    add_weight_slopes(*gradient->recall, *states, NETWORK_STATE, *recalled, NETWORK_GATES, rows);
    add_weight_slopes(*gradient->drive, *narrow, NETWORK_NARROW, *driven, NETWORK_GATES, rows);
    pass_back(*weights->drive, *narrow, NETWORK_NARROW, *driven, NETWORK_GATES, rows);
    add_weight_slopes(*gradient->narrow, *wide, NETWORK_WIDE, *narrow, NETWORK_NARROW, rows);
    pass_back(*weights->narrow, *wide, NETWORK_WIDE, *narrow, NETWORK_NARROW, rows);
    add_weight_slopes(*gradient->wide, *inputs, EVIDENCE_INPUTS, *wide, NETWORK_WIDE, rows);
}

/* For the optimiser, since Debian's numpy may come without a fast BLAS. `rows` and `columns`
 * are multiples of 16. */
void gradient_multiply(float *sum, const float *left, const float *right, int rows, int depth,
                       int columns) {
    multiply_add(sum, (strided){left, depth, 1}, right, rows, depth, columns);
}
