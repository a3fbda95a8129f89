/* The benchmark's reference: prints the CPU milliseconds that the paper's search would take on half
 * a second of A3 with seven voices, if each value of the spectrum were a sum over the samples. The
 * sums are vectorised and read their sinusoids from memory, which flatters them. A sample of them
 * is timed, since all cost the same. */
#include "core/dsp/base.h"
#include "core/dsp/vector.h"

#include <stdio.h>
#include <time.h>

enum {
    LENGTH = 22050,
    HARMONICS = 97, /* equation 7 */
    /* Equation 14 takes 1000 detunes of 2 voices, 17 the counts from 16 down to 7, 18 1000 of 7. */
    VOICE_TERMS = 1000 * 2 + (16 + 7) * 10 / 2 + 1000 * 7,
    TIMED_SUMS = 20000
};

int main(void) {
    static float sound[LENGTH], cosines[LENGTH], sines[LENGTH];
    for (int index = 0; index < LENGTH; index++) {
        sound[index] = (float)(index % 200) / 100 - 1;
        cosines[index] = (float)cos(index * NEIRO_TWO_PI / 200);
        sines[index] = (float)sin(index * NEIRO_TWO_PI / 200);
    }
    double cost = 0;
    const clock_t start = clock();
    for (int sum = 0; sum < TIMED_SUMS; sum++) {
        cost -= hypotf(neiro_dot(sound, cosines, LENGTH), neiro_dot(sound, sines, LENGTH));
    }
    const double each_ms = 1000.0 * (double)(clock() - start) / CLOCKS_PER_SEC / TIMED_SUMS;
    printf("%f\n", each_ms * HARMONICS * VOICE_TERMS);
    return cost < 0 ? 0 : 1;
}
