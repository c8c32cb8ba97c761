/* The writes that take a bus's chips from an unknown state to a known one without a flash. */
#ifndef CUELIGHT_DEVICES_BUS_SETUP_H
#define CUELIGHT_DEVICES_BUS_SETUP_H

#include "devices/chip.h"

struct bus_setup {
    struct bus_rules rules;
    bool shared; /* the bus has other chips, so general calls are not allowed */
    struct chip_setup *chips;
    size_t chip_count;
};

/* A software reset, if the bus allows one, followed by each `setup_step`. */
enum { RESTORE_STAGE_COUNT = 1 + SETUP_STEP_COUNT };

struct restore_stage {
    const char *purpose;
    struct bytes packed; /* may be empty */
    int64_t wait_us;     /* delay required after this stage */
};

struct restore {
    struct restore_stage stages[RESTORE_STAGE_COUNT];
};

/* Returns true if the setup starts with a software reset. */
bool bus_setup_can_reset(const struct bus_setup *bus);

/* Returns false if a reset or power-up turns some outputs on, as it does inverted ones. */
bool bus_setup_is_dark_after_reset(const struct bus_setup *bus);

/* Returns the delay required after sending a step to chips `first` to `first + count - 1`. */
int64_t bus_setup_wait_us(const struct bus_setup *bus, enum setup_step step, size_t first,
                          size_t count);

/* Appends one step, as whole transactions, for chips `first` to `first + count - 1`. */
void bus_setup_step(const struct bus_setup *bus, enum setup_step step,
                    const struct chip_state *states, size_t first, size_t count,
                    struct bytes *packed);

/*
 * Fills `restore`, which is zeroed or from an earlier call, with the traffic that reaches `states`.
 * Returns false if memory runs out. Call `restore_free` in either case.
 */
bool restore_build(struct restore *restore, const struct bus_setup *bus,
                   const struct chip_state *states);
void restore_free(struct restore *restore);

#endif
