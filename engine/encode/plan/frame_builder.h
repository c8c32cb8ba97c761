/* One frame of an I2C or UFm bus, while its messages are chosen. */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_FRAME_BUILDER_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_FRAME_BUILDER_H

#include "engine/encode/plan/cost.h"

struct frame_chip {
    const struct chip_layout *layout;
    const struct register_range *range;
    uint8_t address;
    union bank held;      /* after the messages so far */
    uint32_t due;         /* what is left to write */
    struct writes writes; /* how its own messages would do that */
    bool levels_written;  /* so that it is too late for one value to all levels */
};

struct frame_builder {
    struct frame_chip chips[MAX_ADDRESSED_DEVICES];
    size_t count;
    struct bytes packed;
    unsigned bytes, messages; /* so far */
};

/* Sets `due`, and `writes` from it. */
static inline void frame_chip_set_due(struct frame_chip *chip, uint32_t due)
{
    chip->due = due;
    if (due) {
        writes_choose(&chip->writes, chip->layout, chip->range, &chip->held, due,
                      !chip->levels_written);
    } else {
        chip->writes = (struct writes){0};
    }
}

/* Adds the messages for some writes. `like` is a chip that hears them. */
void frame_builder_add(struct frame_builder *builder, const struct frame_chip *like,
                       uint8_t address, const struct writes *writes, const union bank *values);

/* Sends each chip what it still needs. */
void frame_builder_finish(struct frame_builder *builder);

#endif
