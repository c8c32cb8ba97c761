/*
 * Packs the changes of the chips that only hold levels. Chips that need the same messages share a
 * group address.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_LEVEL_PACKER_H
#define CUELIGHT_ENGINE_ENCODE_LEVEL_PACKER_H

#include "engine/encode/encoder_settings.h"

/* Start with the first two fields set, and the rest zeroed. */
struct level_packer {
    const struct encoder_settings *settings;
    const struct call_groups *groups;

    struct bytes changes[MAX_ADDRESSED_DEVICES]; /* each chip's messages, with no address yet */
    int64_t write_all_saving, broadcast_saving;  /* in the last frame */
};

/* Appends messages, not yet joined into transactions. The states are the whole bus's. */
void level_packer_pack(struct level_packer *packer, const struct chip_state *from,
                       const struct chip_state *to, struct bytes *packed);

void level_packer_free(struct level_packer *packer);

#endif
