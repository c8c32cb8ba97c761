/*
 * The connection to one bus, and the register state that its chips should hold. A fault never stops
 * a link: it continues with the chips that answer, and `link_service` restores the others.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_LINK_H
#define CUELIGHT_ENGINE_OUTPUT_LINK_H

#include "devices/transport/diagnosis.h"
#include "engine/output/bus_speed.h"
#include "engine/output/connect.h"
#include "engine/output/shared_wire.h"

/* The chips that fail and are restored together: one addressed chip, or a whole SPI chain. */
struct unit {
    size_t first, count;
    bool lost;
    bool reported;             /* the current outage has been logged */
    int64_t quiet_until_us;    /* rate limit for logging an intermittent fault */
    int64_t due_us;            /* time of the next check, refresh or retry */
    int64_t check_duration_us; /* bus time that one such check takes */
    bool is_check_measured;    /* false while that duration is an estimate */
};

struct link {
    const struct bus *bus;
    struct bus_setup setup;
    struct arena arena; /* owns `setup` and the transport's paths, which outlive a show */
    struct transport *transport;
    struct chip_state *states;
    LIST_OF(struct unit) units;
    struct led_test_result *found_faults, *logged_faults; /* for each chip; see fault_monitor.h */
    bool unplugged;
    int64_t next_reopen_us;
    int64_t next_forced_check_us; /* earliest time a routine check may delay a frame */
    bool resends_currents;
    struct wire_user wire;
    struct transfer_time transfer_time;
    struct bus_speed speed;
    uint64_t errors;
    struct bytes packed;
};

/*
 * Opens the bus without changing any output. The transport points into `link`, so do not move it.
 * Returns false and sets `error` on failure. Call `link_close` in either case.
 */
bool link_open(struct link *link, const struct bus *bus, const struct bus_setup *setup,
               const struct connection *connection, struct error *error);
void link_close(struct link *link);

/*
 * Initialises the chips from an unknown state to `states`, in which all outputs are off, and
 * measures the bus's speed. A chip that does not answer is marked lost. Returns false only if a
 * control pin fails or memory runs out. Open all of a rig's links first, since they may share pins.
 */
bool link_set_up(struct link *link, const struct chip_state *states, struct error *error);

/*
 * Switches to another show's setup of the same bus without changing any output. Returns false and
 * sets `error` if the transport rejects the new addresses.
 */
bool link_switch_setup(struct link *link, const struct bus *bus, const struct bus_setup *setup,
                       struct error *error);

/*
 * Returns true if the outputs change when a transfer ends, at its STOP or latch. On E1.31 they do
 * not: the packets are only queued, and each receiver has a latency of its own.
 */
bool link_is_synchronous(const struct link *link);

/* Returns the time of a frame with this traffic at the rig's "clock", with any overhead. */
int64_t link_nominal_us(const struct link *link, struct traffic traffic);

/* Returns how long before the outputs should change to call `link_send` with this traffic. */
int64_t link_lead_us(const struct link *link, struct traffic traffic);

/*
 * Sends `traffic`, which must take the chips from the link's current states to `states`. Frames
 * come `period_us` apart.
 */
void link_send(struct link *link, struct traffic traffic, const struct chip_state *states,
               int64_t period_us);

/*
 * Turns every output off, from any state, as the link's last act. Returns false and sets `error` if
 * some may still be on.
 */
bool link_blackout(struct link *link, struct error *error);

/* Returns false while the chip with this index is lost. */
bool link_reaches(const struct link *link, size_t chip);
size_t link_lost_chips(const struct link *link);

#endif
