/*
 * Register read-back and LED fault tests. Each chip family implements what its hardware supports.
 */
#ifndef CUELIGHT_DEVICES_TRANSPORT_DIAGNOSIS_H
#define CUELIGHT_DEVICES_TRANSPORT_DIAGNOSIS_H

#include "devices/transport/transport.h"

enum register_status {
    REGISTERS_INTACT,
    REGISTERS_STALE, /* still configured, but missed a frame */
    REGISTERS_RESET, /* the chip has been reset */
};

/* The result of an LED test for one chip. Channel sets are bit masks. */
struct led_test_result {
    bool no_data; /* the chain returned no data, so the other members are unknown */
    uint64_t open, shorted;
    uint64_t open_or_shorted;
    bool overheated;
};

/* Drops the faults of unused outputs, which have no LED to test. */
static inline void led_test_result_keep_used(struct led_test_result *result,
                                             const struct chip_setup *setup)
{
    result->open &= setup->used_channels;
    result->shorted &= setup->used_channels;
    result->open_or_shorted &= setup->used_channels;
}

/* Each function is NULL if the chip does not support it. */
struct diagnosis {
    /* Compares the registers of chip `index` with `state`, without disturbing its outputs. */
    enum transfer (*read_back)(struct transport *transport, size_t index,
                               const struct chip_state *state, enum register_status *status);

    /*
     * Reads the faults that chip `first`, or a whole chain, has detected by itself, into a zeroed
     * result for each chip. It changes no light. `states` covers the whole bus, and a chain must
     * have just been sent them.
     */
    enum transfer (*read_faults)(struct transport *transport, size_t first,
                                 const struct chip_state *states, struct led_test_result *results);

    /*
     * Tests chip `first`, or a whole chain, and fills one result per chip. The chips must be set up
     * and off. The LEDs flash during the test.
     */
    enum transfer (*test_leds)(struct transport *transport, size_t first,
                               struct led_test_result *results);

    /* Optional. Reads the level of each output's pin; one that is off can be used as an input. */
    enum transfer (*read_pins)(struct transport *transport, size_t index, uint32_t *high_pins);

    const char *caveat; /* the test's limits, as words that follow "a PCA9955" */
};

/* Reads `count` registers from `first`, and clears `same` if they differ from `state`. */
enum transfer diagnosis_compare(struct transport *transport, size_t index,
                                const struct chip_state *state, unsigned first, unsigned count,
                                bool *same);

#endif
