/* The writes that take a bus's chips from an unknown state to a known one without a flash. */
#ifndef CUELIGHT_DEVICES_BUS_SETUP_H
#define CUELIGHT_DEVICES_BUS_SETUP_H

#include "devices/chip.h"

struct bus_setup {
    struct bus_rules rules;
    bool shared; /* the bus has other chips, so general calls are not allowed */
    struct chip_setup *chips;
    size_t chip_count;
    size_t frame_overhead_clocks; /* see `bus_setup_find_overhead` */
};

/* A player checks or rewrites each chip's registers this often. */
enum { HEALTH_CHECK_PERIOD_US = 500000 };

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

/*
 * Returns true if SETUP_CONFIGURE must precede every frame. After an undetected power loss, these
 * chips would otherwise show the frame with more than the rig's current.
 */
bool bus_setup_resends_currents(const struct bus_setup *bus);

/*
 * Sets the bus time that a frame takes beyond its own traffic: the currents that are resent, and
 * the selection of a multiplexer's branch. Returns false if memory runs out.
 */
bool bus_setup_find_overhead(struct bus_setup *bus, bool is_branch);

/* Returns a frame's bus time, given that of its traffic. A frame without traffic takes none. */
static inline size_t bus_setup_frame_clocks(const struct bus_setup *bus, size_t traffic_clocks)
{
    return traffic_clocks > 0 ? traffic_clocks + bus->frame_overhead_clocks : 0;
}

/*
 * Sets `clocks` to the bus time of some steps, for all chips and any state. Returns false if memory
 * runs out.
 */
bool bus_setup_measure(const struct bus_setup *bus, enum setup_step first_step,
                       enum setup_step last_step, size_t *clocks);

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
