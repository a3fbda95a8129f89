#include "render/bridge/lane.h"

#include <stddef.h>
#include <stdio.h>

typedef struct {
    t_object pd;
    t_float left_inlet;
    lane_role role;
    int index, position, block_length;
    t_sample *signal;
} lane;

static t_class *lane_class;
static lane_buffers *buffers;

static t_int *perform(t_int *arguments) {
    lane *self = (lane *)arguments[1]; /* NOLINT(performance-no-int-to-ptr) */
    const size_t start = (size_t)self->index * CHUNK_FRAMES + self->position;
    for (int frame = 0; self->role == LANE_FEED && frame < self->block_length; frame++) {
        self->signal[frame] = buffers->inputs[start + frame];
    }
    for (int frame = 0; self->role == LANE_RECORD && frame < self->block_length; frame++) {
        buffers->outputs[start + frame] = (float)self->signal[frame];
    }
    self->position = (self->position + self->block_length) % CHUNK_FRAMES;
    if (self->role == LANE_COUNT) {
        buffers->frame += self->block_length;
        if (self->position == 0) {
            clock_delay(buffers->chunk_clock, 0);
        }
    }
    return arguments + 2;
}

static void start_dsp(lane *self, t_signal **signals) {
    self->signal = signals[self->role == LANE_FEED ? 1 : 0]->s_vec;
    self->block_length = signals[0]->s_n;
    dsp_add(perform, 1, (t_int)self);
}

static void hear(lane *self, t_symbol *selector, int count, t_atom *atoms) {
    outlet_event event = {.frame = buffers->frame, .outlet = self->index};
    snprintf(event.selector, sizeof event.selector, "%s", selector->s_name);
    for (; event.count < count && event.count < MAX_EVENT_NUMBERS; event.count++) {
        event.numbers[event.count] = atom_getfloat(atoms + event.count);
    }
    send_packet(BRIDGE_DESCRIPTOR, PACKET_EVENT, &event, sizeof event);
}

static void hear_float(lane *self, t_floatarg number) {
    t_atom atom;
    SETFLOAT(&atom, number);
    hear(self, gensym("float"), 1, &atom);
}

static void *new_lane(t_floatarg role, t_floatarg index) {
    lane *self = (lane *)pd_new(lane_class);
    self->role = (lane_role)role;
    self->index = (int)index;
    if (self->role == LANE_FEED) {
        outlet_new(&self->pd, gensym("signal"));
    }
    return self;
}

void lane_setup(lane_buffers *shared) {
    buffers = shared;
    lane_class = class_new(gensym("neiro-lane"), (t_newmethod)(t_method)new_lane, NULL,
                           sizeof(lane), CLASS_DEFAULT, A_FLOAT, A_FLOAT, 0);
    class_domainsignalin(lane_class, offsetof(lane, left_inlet));
    class_addfloat(lane_class, hear_float);
    class_addmethod(lane_class, (t_method)start_dsp, gensym("dsp"), A_CANT, 0);
    class_addanything(lane_class, hear);
}
