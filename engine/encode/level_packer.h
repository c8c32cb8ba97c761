/* Packs the changes of level-only chips. Chips that need the same messages share a broadcast. */
#ifndef CUELIGHT_ENGINE_ENCODE_LEVEL_PACKER_H
#define CUELIGHT_ENGINE_ENCODE_LEVEL_PACKER_H

#include "engine/encode/encoder_settings.h"

/* Initialise the first two members, and zero the rest. */
struct level_packer {
    const struct encoder_settings *settings;
    const struct call_groups *groups;

    struct bytes changes[MAX_ADDRESSED_DEVICES]; /* each chip's messages, with no address yet */
    int64_t write_all_saving, broadcast_saving;  /* bytes saved in the last frame */
};

/*
 * Appends the messages that change `from` into `to`, without joining them into transactions. Both
 * arrays cover the whole bus.
 */
void level_packer_pack(struct level_packer *packer, const struct chip_state *from,
                       const struct chip_state *to, struct bytes *packed);

void level_packer_free(struct level_packer *packer);

#endif
