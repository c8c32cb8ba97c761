/* One frame of an I2C or UFm bus, while its messages are chosen. */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_DRAFT_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_DRAFT_H

#include "engine/encode/plan/cost.h"

struct draft_chip {
    const struct chip_layout *layout;
    const struct wish *wish;
    uint8_t address;
    union bank held;      /* after the messages so far */
    uint32_t due;         /* what is left to write */
    struct writes writes; /* how its own messages would do that */
    bool levels_written;  /* so that it is too late for one value to all levels */
};

struct draft {
    struct draft_chip chips[MOST_ADDRESSED_DEVICES];
    size_t count;
    struct bytes packed;
    unsigned bytes, messages; /* so far */
};

/* Sets `due`, and `writes` from it. */
static inline void draft_chip_set_due(struct draft_chip *chip, uint32_t due)
{
    chip->due = due;
    if (due) {
        writes_choose(&chip->writes, chip->layout, chip->wish, &chip->held, due,
                      !chip->levels_written);
    } else {
        chip->writes = (struct writes){0};
    }
}

/* Adds the messages for some writes. `like` is a chip that hears them. */
void draft_add(struct draft *draft, const struct draft_chip *like, uint8_t address,
               const struct writes *writes, const union bank *values);

/* Sends each chip what it still needs. */
void draft_finish(struct draft *draft);

#endif
