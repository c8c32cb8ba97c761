/*
 * Packs one frame of a bus into messages. Every change of the chips' registers after the set-up
 * goes through here. A frame has three parts, in this order so that nothing flashes: the breathers
 * that start; the chips with register maps; the breathers that stop, and the chips that only hold
 * levels.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_BUS_PACKER_H
#define CUELIGHT_ENGINE_ENCODE_BUS_PACKER_H

#include "engine/encode/level_packer.h"
#include "engine/encode/register_packer.h"

struct bus_packer {
    const struct encoder_settings *settings;
    struct call_groups groups;
    struct register_packer registers;
    struct level_packer levels;
    struct bytes before, after; /* the first and the last part */
    int64_t breather_bytes, level_bytes;
};

/* The packer must not move, and the settings must outlive it. */
void bus_packer_init(struct bus_packer *packer, const struct encoder_settings *settings);
void bus_packer_free(struct bus_packer *packer);

/* Packs the first and the last part, and returns the most clocks that they take. */
int64_t bus_packer_begin(struct bus_packer *packer, const struct chip_state *from,
                         const struct chip_state *to);

/*
 * Adds the middle part, which comes from `registers`, and joins the frame into transactions. The
 * traffic is valid until the next frame. Returns false when memory has run out.
 */
bool bus_packer_finish(struct bus_packer *packer, const struct frame_builder *middle,
                       struct traffic *traffic);

/* Packs a whole frame that takes the chips from one state to exactly another. */
bool bus_packer_change(struct bus_packer *packer, const struct chip_state *from,
                       const struct chip_state *to, struct traffic *traffic);

#endif
