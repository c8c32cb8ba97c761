#include "devices/bus_setup.h"

#include "base/array.h"

void bus_setup_step(const struct bus_setup *bus, enum setup_step step,
                    const struct chip_state *states, size_t first, size_t count,
                    struct bytes *packed)
{
    size_t start = packed->size;
    size_t chips_per_write = bus->rules.type == BUS_SPI ? count : 1;
    for (size_t i = first; i < first + count; i += chips_per_write) {
        bus->chips[i].chip->encoder->encode_step(step, &bus->chips[i], &states[i], chips_per_write,
                                                 packed);
    }
    traffic_join(packed, start, &bus->rules);
}

bool bus_setup_measure(const struct bus_setup *bus, enum setup_step first_step,
                       enum setup_step last_step, size_t *clocks)
{
    struct chip_state *states = array_new(bus->chip_count, sizeof *states);
    struct bytes packed = {.failed = !states};
    for (enum setup_step step = first_step; states && step <= last_step; step++) {
        bus_setup_step(bus, step, states, 0, bus->chip_count, &packed);
    }
    bool measured = !packed.failed;
    *clocks = traffic_measure(traffic_in(&packed), bus->rules.type).clocks;
    bytes_free(&packed);
    free(states);
    return measured;
}

bool bus_setup_resends_currents(const struct bus_setup *bus)
{
    for (size_t i = 0; i < bus->chip_count; i++) {
        double power_up_ma = bus->chips[i].chip->power_up_ma;
        if (power_up_ma > 0 && chip_setup_min_ma(&bus->chips[i]) < power_up_ma) {
            return true;
        }
    }
    return false;
}

/* Selecting a branch takes a transaction of an address and one byte. */
bool bus_setup_find_overhead(struct bus_setup *bus, bool is_branch)
{
    bus->frame_overhead_clocks = is_branch ? traffic_clocks(bus->rules.type, 2, 1, 1) : 0;
    return !bus_setup_resends_currents(bus) ||
           bus_setup_measure(bus, SETUP_CONFIGURE, SETUP_CONFIGURE, &bus->frame_overhead_clocks);
}

int64_t bus_setup_wait_us(const struct bus_setup *bus, enum setup_step step, size_t first,
                          size_t count)
{
    int64_t wait_us = 0;
    for (size_t i = first; step == SETUP_WAKE && i < first + count; i++) {
        wait_us = MAX(wait_us, bus->chips[i].chip->wake_us);
    }
    return wait_us;
}

bool bus_setup_is_dark_after_reset(const struct bus_setup *bus)
{
    bool is_dark = true;
    for (size_t i = 0; i < bus->chip_count; i++) {
        is_dark &= !bus->chips[i].options.invert;
    }
    return is_dark;
}

bool bus_setup_can_reset(const struct bus_setup *bus)
{
    bool is_supported = false;
    for (size_t i = 0; i < bus->chip_count; i++) {
        is_supported |= bus->chips[i].chip->has_software_reset;
    }
    return is_supported && !bus->shared && bus_setup_is_dark_after_reset(bus);
}

static void begin_stage(struct restore_stage *stage, const char *purpose)
{
    stage->purpose = purpose;
    stage->packed.size = 0;
    stage->wait_us = 0;
}

bool restore_build(struct restore *restore, const struct bus_setup *bus,
                   const struct chip_state *states)
{
    static const char *const purposes[SETUP_STEP_COUNT] = {
        [SETUP_BLACKOUT] = "every output off", [SETUP_WAKE] = "the PWM clock",
        [SETUP_MODES] = "known modes",         [SETUP_CONFIGURE] = "currents and addresses",
        [SETUP_STATE] = "starting values",
    };
    /* The steps write every register. Only a reset recovers a chip from a faulty sleep. */
    struct restore_stage *reset = &restore->stages[0];
    begin_stage(reset, "software reset");
    if (bus_setup_can_reset(bus)) {
        traffic_add_copy(&reset->packed, GENERAL_CALL, (const uint8_t[]){SOFTWARE_RESET}, 1);
        traffic_join(&reset->packed, 0, &bus->rules);
        reset->wait_us = SOFTWARE_RESET_WAIT_US;
    }
    bool failed = reset->packed.failed;
    for (enum setup_step step = 0; step < SETUP_STEP_COUNT; step++) {
        struct restore_stage *stage = &restore->stages[1 + step];
        begin_stage(stage, purposes[step]);
        bus_setup_step(bus, step, states, 0, bus->chip_count, &stage->packed);
        stage->wait_us = bus_setup_wait_us(bus, step, 0, bus->chip_count);
        failed |= stage->packed.failed;
    }
    return !failed;
}

void restore_free(struct restore *restore)
{
    for (size_t i = 0; i < RESTORE_STAGE_COUNT; i++) {
        bytes_free(&restore->stages[i].packed);
    }
}
