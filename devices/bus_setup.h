/* The writes that bring the chips of a bus from an unknown state to a known one, with no flash. */
#ifndef CUELIGHT_DEVICES_BUS_SETUP_H
#define CUELIGHT_DEVICES_BUS_SETUP_H

#include "devices/chip.h"

struct bus_setup {
    struct bus_rules rules;
    bool shared; /* with foreign chips, which must not hear a general call */
    struct chip_setup *chips;
    size_t chip_count;
};

/* A software reset where the bus allows one, and then each `setup_step`. */
enum { RESTORE_STAGE_COUNT = 1 + SETUP_STEP_COUNT };

struct restore_stage {
    const char *purpose;
    struct bytes packed; /* may be empty */
    int64_t wait_us;     /* after it */
};

struct restore {
    struct restore_stage stages[RESTORE_STAGE_COUNT];
};

/* Whether the set-up starts with a software reset. */
bool bus_setup_can_reset(const struct bus_setup *bus);

/* False where a reset, like power-up, lights some outputs. */
bool bus_setup_is_dark_after_reset(const struct bus_setup *bus);

/* What must pass after a step. */
int64_t bus_setup_wait_us(const struct bus_setup *bus, enum setup_step step, size_t first,
                          size_t count);

/* Appends one step, as whole transactions, for chips `first` to `first + count - 1`. */
void bus_setup_step(const struct bus_setup *bus, enum setup_step step,
                    const struct chip_state *states, size_t first, size_t count,
                    struct bytes *packed);

/* Fills a zeroed or used `restore`. False when memory runs out; free it either way. */
bool restore_build(struct restore *restore, const struct bus_setup *bus,
                   const struct chip_state *states);
void restore_free(struct restore *restore);

#endif
