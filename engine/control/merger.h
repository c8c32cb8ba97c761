/*
 * One universe as several E1.31 sources send it. The highest priority wins, and among equals the
 * highest level of each slot. With no source it is dark.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_MERGER_H
#define CUELIGHT_ENGINE_CONTROL_MERGER_H

#include "devices/transport/e131_packet.h"

enum { MAX_SOURCES = 8, SOURCE_TIME_OUT_US = 2500000 };

struct source {
    bool is_live;
    uint8_t id[E131_ID_SIZE];
    uint8_t priority, sequence;
    int64_t heard_us;
    uint8_t slots[DMX_SLOTS];
};

/* Start it zeroed. */
struct merger {
    struct source sources[MAX_SOURCES];
};

/* False for a packet that is out of sequence, or from one source too many. */
bool merger_take(struct merger *merger, const struct e131_packet *packet, int64_t now_us);

/* Fills all slots, and returns how many sources are live. */
size_t merger_merge(struct merger *merger, int64_t now_us, uint8_t *slots);

#endif
