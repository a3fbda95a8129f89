/* The renderer's end inside Pd: builds the patch and serves requests (see protocol.h). It is loaded
 * with -lib into a Pd that does nothing else, so its state is static and it may block. */
#include "render/bridge/lane.h"

#include <stdlib.h>
#include <string.h>

static lane_buffers buffers;
static size_t output_bytes;
static char *request;
static t_pd *canvas;
static int box_count;

static t_symbol *copies_name(void) {
    return gensym("neiro-render-copies");
}

static void *allocate(size_t bytes) {
    void *memory = calloc(1, bytes + 1);
    if (!memory) {
        pd_error(NULL, "out of memory");
        _exit(EXIT_FAILURE);
    }
    return memory;
}

static void open_canvas(const char *folder) {
    glob_setfilename(NULL, gensym("neiro-render"), gensym(folder));
    pd_vmess(&pd_canvasmaker, gensym("canvas"), "fffff", 0.0, 0.0, 400.0, 300.0, 12.0);
    canvas = gensym("#X")->s_thing;
    pd_vmess(canvas, gensym("pop"), "f", 0.0);
}

static int add_lane(lane_role role, int index) {
    pd_vmess(canvas, gensym("obj"), "ffsff", 0.0, 0.0, gensym("neiro-lane"), (double)role,
             (double)index);
    return box_count++;
}

static void add_cord(int source, int outlet, int target, int inlet) {
    pd_vmess(canvas, gensym("connect"), "ffff", (double)source, (double)outlet, (double)target,
             (double)inlet);
}

static void build(const patch_plan *plan) {
    pd_vmess(canvas, gensym("obj"), "ffss", 0.0, 0.0, gensym("receive"), copies_name());
    const int receiver = box_count++;
    add_lane(LANE_COUNT, 0);
    for (int copy = 0; copy < plan->copies; copy++) {
        pd_vmess(canvas, gensym("obj"), "ffs", 0.0, 0.0, gensym(plan->class_name));
        const int box = box_count++;
        add_cord(receiver, 0, box, 0);
        for (int inlet = 0; inlet < plan->fed_inlets; inlet++) {
            add_cord(add_lane(LANE_FEED, copy * plan->fed_inlets + inlet), 0, box, inlet);
        }
        for (int outlet = 0; outlet < plan->signal_outlets; outlet++) {
            add_cord(box, outlet, add_lane(LANE_RECORD, copy * plan->signal_outlets + outlet), 0);
        }
        for (int outlet = 0; copy == 0 && outlet < plan->message_outlets; outlet++) {
            add_cord(box, plan->signal_outlets + outlet, add_lane(LANE_LISTEN, outlet), 0);
        }
    }
    output_bytes = sizeof(float) * CHUNK_FRAMES * plan->copies * plan->signal_outlets;
    buffers.outputs = allocate(output_bytes);
    pd_vmess(gensym("pd")->s_thing, gensym("dsp"), "f", 1.0);
}

static void fill_array(t_symbol *name, const float *samples, size_t count) {
    if (!pd_findbyclass(name, garray_class)) {
        pd_vmess(canvas, gensym("obj"), "ffss", 0.0, 0.0, gensym("table"), name);
        box_count++;
    }
    t_garray *array = (t_garray *)pd_findbyclass(name, garray_class);
    int length = 0;
    t_word *words = NULL;
    if (array) {
        garray_resize_long(array, (long)count);
    }
    if (!array || !garray_getfloatwords(array, &length, &words) || (size_t)length < count) {
        pd_error(NULL, "cannot make an array called %s", name->s_name);
        return;
    }
    for (size_t index = 0; index < count; index++) {
        words[index].w_float = samples[index];
    }
}

static void deliver(const char *words, size_t bytes) {
    t_atom *atoms = allocate(bytes * sizeof *atoms);
    int count = 0;
    for (const char *word = words; word < words + bytes; word += strlen(word) + 1, count++) {
        if (word[0] == WORD_NUMBER) {
            SETFLOAT(atoms + count, (t_float)strtod(word + 1, NULL));
        } else {
            SETSYMBOL(atoms + count, gensym(word + 1));
        }
    }
    pd_forwardmess(copies_name()->s_thing, count, atoms);
    free(atoms);
}

/* The renderer closes the socket when it has finished, or when it dies. */
static packet_header receive_request(void) {
    packet_header header;
    if (!transfer(BRIDGE_DESCRIPTOR, &header, sizeof header, false)) {
        _exit(EXIT_SUCCESS);
    }
    free(request);
    request = allocate(header.bytes);
    if (!transfer(BRIDGE_DESCRIPTOR, request, header.bytes, false)) {
        _exit(EXIT_FAILURE);
    }
    return header;
}

/* Runs at the start and after each chunk, and returns to the scheduler for the next chunk. */
static void serve(void *unused) {
    (void)unused;
    send_packet(BRIDGE_DESCRIPTOR, PACKET_DONE, buffers.outputs, output_bytes);
    for (;;) {
        const packet_header header = receive_request();
        switch (header.kind) {
        case PACKET_FOLDER:
            open_canvas(request);
            break;
        case PACKET_BUILD:
            build((const patch_plan *)(void *)request);
            break;
        case PACKET_ARRAY:
            fill_array(gensym(request), (const float *)(void *)(request + NAME_BYTES),
                       (header.bytes - NAME_BYTES) / sizeof(float));
            break;
        case PACKET_MESSAGE:
            deliver(request, header.bytes);
            break;
        default:
            buffers.inputs = (const float *)(void *)request;
            return;
        }
        send_packet(BRIDGE_DESCRIPTOR, PACKET_DONE, NULL, 0);
    }
}

__attribute__((visibility("default"))) void bridge_setup(void) {
    lane_setup(&buffers);
    buffers.chunk_clock = clock_new(&buffers, (t_method)serve);
    clock_delay(buffers.chunk_clock, 0);
}
