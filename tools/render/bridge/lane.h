/* [neiro-lane role index]: the objects through which the bridge feeds and hears the patch. */
#ifndef NEIRO_RENDER_LANE_H
#define NEIRO_RENDER_LANE_H

#include "render/protocol.h"

#include <m_pd.h>

typedef enum {
    LANE_FEED,   /* a signal outlet that plays lane `index` of the inputs */
    LANE_RECORD, /* a signal inlet that fills lane `index` of the outputs */
    LANE_LISTEN, /* an inlet whose messages become events of outlet `index` */
    LANE_COUNT   /* counts the frames, and sets the clock off at the end of each chunk */
} lane_role;

typedef struct {
    const float *inputs;
    float *outputs;
    int64_t frame;
    t_clock *chunk_clock;
} lane_buffers;

void lane_setup(lane_buffers *shared);

#endif
