/*
 * Merges the E1.31 sources of one universe. The highest priority wins; among equal priorities, the
 * highest level in each slot (HTP). With no live source, all slots are 0.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_MERGER_H
#define CUELIGHT_ENGINE_CONTROL_MERGER_H

#include "devices/transport/e131_packet.h"

enum { MAX_SOURCES = 8, SOURCE_TIME_OUT_US = 2500000 };

struct source {
    bool is_live;
    uint8_t id[E131_ID_SIZE];
    uint8_t priority, sequence;
    int64_t received_us;
    uint8_t slots[DMX_SLOTS];
};

/* Initialise to zero. */
struct merger {
    struct source sources[MAX_SOURCES];
};

/* Stores a packet. Returns false if it is out of sequence or would exceed MAX_SOURCES. */
bool merger_receive(struct merger *merger, const struct e131_packet *packet, int64_t now_us);

/* Writes all DMX_SLOTS merged levels to `slots`, and returns the number of live sources. */
size_t merger_merge(struct merger *merger, int64_t now_us, uint8_t *slots);

#endif
