/* What neiro-render and its bridge inside Pd say to each other, over a socket.
 *
 * The renderer sends one request; the bridge answers with any number of events and then DONE.
 * Sound and words cross as data, so no file name or flag is ever parsed by Pd or by a shell. */
#ifndef NEIRO_RENDER_PROTOCOL_H
#define NEIRO_RENDER_PROTOCOL_H

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

enum {
    BRIDGE_DESCRIPTOR = 3,
    CHUNK_FRAMES = 4096, /* a whole number of Pd blocks */
    NAME_BYTES = 64,
    MAX_EVENT_NUMBERS = 128
};

typedef enum {
    PACKET_FOLDER,  /* the folder that file names are relative to */
    PACKET_BUILD,   /* a patch_plan */
    PACKET_ARRAY,   /* NAME_BYTES of name, then floats */
    PACKET_MESSAGE, /* words for every copy, each a word_kind, its text and a zero */
    PACKET_RUN,     /* CHUNK_FRAMES floats for each fed inlet of each copy */
    PACKET_EVENT,   /* an outlet_event of the first copy */
    PACKET_DONE     /* after RUN, CHUNK_FRAMES floats for each signal outlet of each copy */
} packet_kind;

typedef enum { WORD_NUMBER = 'n', WORD_TEXT = 't' } word_kind;

typedef struct {
    uint64_t kind, bytes;
} packet_header;

typedef struct {
    char class_name[NAME_BYTES];
    int copies, fed_inlets, signal_outlets, message_outlets;
} patch_plan;

typedef struct {
    int64_t frame;
    int outlet; /* counted among the message outlets */
    int count;
    char selector[NAME_BYTES];
    double numbers[MAX_EVENT_NUMBERS];
} outlet_event;

/* False if the other side has gone. */
static inline bool transfer(int descriptor, void *data, size_t bytes, bool sending) {
    for (char *at = data; bytes > 0;) {
        const ssize_t count = sending ? write(descriptor, at, bytes) : read(descriptor, at, bytes);
        if (count > 0) {
            at += count;
            bytes -= (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return false;
        }
    }
    return true;
}

static inline bool send_packet(int descriptor, packet_kind kind, const void *data, size_t bytes) {
    packet_header header = {kind, bytes};
    return transfer(descriptor, &header, sizeof header, true) &&
           transfer(descriptor, (void *)data, bytes, true);
}

#endif
