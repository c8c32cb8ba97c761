#include "engine/output/link.h"

#include <math.h>
#include <string.h>

#include "devices/transport/control_pins.h"
#include "engine/output/health_check.h"
#include "engine/output/outage.h"

enum { BLACKOUT_TRIES = 3 };

static bool copy_string(struct arena *arena, const char **text)
{
    return !*text || (*text = arena_strndup(arena, *text, strlen(*text)));
}

static bool copy_bus_strings(struct arena *arena, struct bus *bus)
{
    struct wiring *wiring = &bus->wiring;
    return copy_string(arena, &bus->name) && copy_string(arena, &wiring->path) &&
           copy_string(arena, &wiring->reset.path) &&
           copy_string(arena, &wiring->output_enable.path) &&
           copy_string(arena, &wiring->latch.path) && copy_string(arena, &wiring->gsclk.path) &&
           copy_string(arena, &wiring->network.host) &&
           copy_string(arena, &wiring->network.interface);
}

bool link_open(struct link *link, const struct bus *bus, const struct bus_setup *setup,
               const struct connection *connection, struct error *error)
{
    size_t unit_size = bus->type == BUS_SPI ? setup->chip_count : 1;
    struct bus kept = *bus;
    *link = (struct link){
        .bus = bus, .setup = *setup, .resends_currents = bus_setup_resends_currents(setup)};
    link->setup.chips = arena_new(&link->arena, setup->chip_count, sizeof *setup->chips);
    link->states = arena_new(&link->arena, setup->chip_count, sizeof *link->states);
    link->units.items = arena_new(&link->arena, setup->chip_count, sizeof(struct unit));
    link->found_faults = arena_new(&link->arena, setup->chip_count, sizeof *link->found_faults);
    link->logged_faults = arena_new(&link->arena, setup->chip_count, sizeof *link->logged_faults);
    if (!link->setup.chips || !link->states || !link->units.items || !link->found_faults ||
        !link->logged_faults || !copy_bus_strings(&link->arena, &kept)) {
        return FAIL_NO_MEMORY(error);
    }
    memcpy(link->setup.chips, setup->chips, setup->chip_count * sizeof *setup->chips);
    for (size_t first = 0; first < setup->chip_count; first += unit_size) {
        link->units.items[link->units.count++] = (struct unit){.first = first, .count = unit_size};
    }
    struct transport base = {.bus = &link->setup,
                             .clock = connection->clock,
                             .log_sink = connection->log_sink,
                             .pin_pool = connection->pin_pool};
    link->transport = connection->connect(&kept, base, error);
    return link->transport != NULL;
}

void link_close(struct link *link)
{
    transport_close(link->transport);
    wire_user_free(&link->wire);
    arena_free(&link->arena);
    bytes_free(&link->packed);
    *link = (struct link){0};
}

static void store_states(struct link *link, const struct chip_state *states)
{
    memcpy(link->states, states, link->transport->bus->chip_count * sizeof *states);
}

static enum transfer send_step(struct link *link, const struct unit *unit, enum setup_step step)
{
    return transport_send_step(link->transport, step, link->states, unit->first, unit->count);
}

static void send_to_each_unit(struct link *link, enum setup_step step)
{
    for (size_t i = 0; i < link->units.count; i++) {
        struct unit *unit = &link->units.items[i];
        if (!unit->lost) {
            outage_record(link, unit, send_step(link, unit, step));
        }
    }
}

/* The last step is the longest, and harmless to repeat, so it also serves to measure the speed. */
static void send_first_states(struct link *link)
{
    link->packed.size = 0;
    for (size_t i = 0; i < link->units.count; i++) {
        const struct unit *unit = &link->units.items[i];
        if (!unit->lost) {
            bus_setup_step(&link->setup, SETUP_STATE, link->states, unit->first, unit->count,
                           &link->packed);
        }
    }
    traffic_join(&link->packed, 0, &link->setup.rules);
    struct traffic traffic = traffic_in(&link->packed);
    if (traffic.size > 0 && !link->packed.failed &&
        bus_speed_measure(&link->speed, link->transport, traffic) != TRANSFER_DONE) {
        send_to_each_unit(link, SETUP_STATE);
    }
}

bool link_set_up(struct link *link, const struct chip_state *states, struct error *error)
{
    struct transport *transport = link->transport;
    store_states(link, states);
    if (!control_pins_begin_setup(transport->pins, error)) {
        return false;
    }
    wire_lock(&link->wire);
    if (bus_setup_can_reset(transport->bus)) { /* the steps below report any fault */
        transport_write(transport, GENERAL_CALL, (const uint8_t[]){SOFTWARE_RESET}, 1);
        clock_sleep_us(transport->clock, SOFTWARE_RESET_WAIT_US);
    }
    for (enum setup_step step = 0; step < SETUP_STATE; step++) {
        send_to_each_unit(link, step);
    }
    send_first_states(link);
    wire_unlock(&link->wire);
    return (health_check_schedule(link) || FAIL_NO_MEMORY(error)) &&
           control_pins_start(transport->pins, error);
}

/*
 * Keeps each chip's PWM phase offset, which must not change while an output is pulsing.
 * The offset only affects the peak current.
 */
bool link_switch_setup(struct link *link, const struct bus *bus, const struct bus_setup *setup,
                       struct error *error)
{
    bool differs = false;
    link->bus = bus;
    for (size_t i = 0; i < setup->chip_count; i++) {
        struct chip_setup *current = &link->setup.chips[i];
        struct chip_setup next = setup->chips[i];
        differs |= current->used_channels != next.used_channels ||
                   current->roll_over != next.roll_over ||
                   memcmp(current->group_addresses, next.group_addresses, CHIP_GROUP_SLOTS) != 0;
        next.offset = current->offset;
        *current = next;
    }
    const struct transport_ops *ops = link->transport->ops;
    if (differs && ops->check_addresses && !ops->check_addresses(link->transport, error)) {
        return false;
    }
    if (differs) {
        wire_lock(&link->wire);
        send_to_each_unit(link, SETUP_CONFIGURE);
        wire_unlock(&link->wire);
    }
    return true;
}

static bool unit_responds_to(const struct link *link, const struct unit *unit, uint8_t address)
{
    return link->bus->type == BUS_SPI ||
           chip_responds_to(&link->transport->bus->chips[unit->first], address);
}

static bool is_reachable(const struct link *link, uint8_t address)
{
    for (size_t i = 0; i < link->units.count; i++) {
        if (!link->units.items[i].lost && unit_responds_to(link, &link->units.items[i], address)) {
            return true;
        }
    }
    return false;
}

/* A NACK would abort the rest of the transaction, so messages to lost chips are dropped. */
static enum transfer send_to_reachable(struct link *link, struct traffic traffic)
{
    if (link_lost_chips(link) == 0) {
        return transport_send(link->transport, traffic);
    }
    struct bytes kept = {0};
    for (struct message message; traffic_next(&traffic, &message);) {
        if (is_reachable(link, message.address)) {
            traffic_add_copy(&kept, message.address, message.data, message.size);
        }
    }
    traffic_join(&kept, 0, &link->transport->bus->rules);
    enum transfer result =
        kept.failed ? TRANSFER_FAILED : transport_send(link->transport, traffic_in(&kept));
    bytes_free(&kept);
    return result;
}

/*
 * Linux does not report which message failed, so each chip that the frame addressed is
 * sent its full state in a separate transfer.
 */
static void resend_frame(struct link *link, struct traffic traffic)
{
    for (size_t i = 0; i < link->units.count; i++) {
        struct unit *unit = &link->units.items[i];
        bool addressed = false;
        struct message message;
        for (struct traffic rest = traffic; !addressed && traffic_next(&rest, &message);) {
            addressed = unit_responds_to(link, unit, message.address);
        }
        if (addressed && !unit->lost) {
            outage_record(link, unit, send_step(link, unit, SETUP_STATE));
        }
    }
}

bool link_is_synchronous(const struct link *link)
{
    return link->bus->type != BUS_E131;
}

int64_t link_nominal_us(const struct link *link, struct traffic traffic)
{
    const struct bus_rules *rules = &link->setup.rules;
    return bus_rules_duration_us(
        rules, bus_setup_frame_clocks(&link->setup, traffic_measure(traffic, rules->type).clocks));
}

static int64_t at_measured_speed_us(const struct link *link, int64_t nominal_us)
{
    return llround((double)nominal_us / bus_speed_now(&link->speed));
}

int64_t link_lead_us(const struct link *link, struct traffic traffic)
{
    if (traffic.size == 0 || !link_is_synchronous(link)) {
        return 0;
    }
    return transfer_time_predict_us(&link->transfer_time,
                                    at_measured_speed_us(link, link_nominal_us(link, traffic)));
}

static void send_frame(struct link *link, struct traffic traffic, int64_t period_us)
{
    const struct clock *clock = link->transport->clock;
    int64_t started_us = clock_now_us(clock);
    if (link->resends_currents && !link->units.items[0].lost) {
        outage_record(link, link->units.items, send_step(link, link->units.items, SETUP_CONFIGURE));
        health_check_note_rewrite(link);
    }
    enum transfer result = send_to_reachable(link, traffic);
    if (result == TRANSFER_DONE) {
        struct transfer_sample sample = {link_nominal_us(link, traffic),
                                         clock_now_us(clock) - started_us};
        transfer_time_record(&link->transfer_time, at_measured_speed_us(link, sample.nominal_us),
                             sample.measured_us);
        bus_speed_record(&link->speed, link->transport, sample, period_us);
    } else if (result == TRANSFER_UNPLUGGED) {
        outage_record(link, link->units.items, result);
    } else {
        link->errors++;
        resend_frame(link, traffic);
    }
}

void link_send(struct link *link, struct traffic traffic, const struct chip_state *states,
               int64_t period_us)
{
    store_states(link, states);
    if (traffic.size > 0 && !link->unplugged) {
        wire_lock(&link->wire);
        send_frame(link, traffic, period_us);
        wire_unlock(&link->wire);
    }
}

static void blackout_each_unit(struct link *link)
{
    for (size_t i = 0; !link->unplugged && i < link->units.count; i++) {
        struct unit *unit = &link->units.items[i];
        enum transfer result = send_step(link, unit, SETUP_BLACKOUT);
        /* Do not retry after a timeout, which is slow. */
        for (int tries = 1;
             tries < BLACKOUT_TRIES && result != TRANSFER_DONE && result != TRANSFER_TIMED_OUT;
             tries++) {
            result = send_step(link, unit, SETUP_BLACKOUT);
        }
        outage_record(link, unit, result);
    }
}

bool link_blackout(struct link *link, struct error *error)
{
    struct transport *transport = link->transport;
    const struct unit all = {.count = transport->bus->chip_count};
    wire_lock(&link->wire);
    if (link_lost_chips(link) > 0 || send_step(link, &all, SETUP_BLACKOUT) != TRANSFER_DONE) {
        outage_try_reopening(link);
        blackout_each_unit(link);
    }
    wire_unlock(&link->wire);
    size_t lost = link_lost_chips(link);
    bool was_reset = lost > 0 && control_pins_can_reset(transport->pins) &&
                     control_pins_reset(transport->pins, error);
    bool disabled = control_pins_finish(transport->pins, error);
    if (lost > 0 && !was_reset) {
        return FAIL(error,
                    "%s: %zu device%s could not be switched off; if any light is on, run `cuelight "
                    "off` once the fault is fixed, or cut the power",
                    transport->name, lost, plural(lost));
    }
    return disabled;
}

bool link_reaches(const struct link *link, size_t chip)
{
    return !link->units.items[link->bus->type == BUS_SPI ? 0 : chip].lost;
}

size_t link_lost_chips(const struct link *link)
{
    size_t lost = 0;
    for (size_t i = 0; i < link->units.count; i++) {
        lost += link->units.items[i].lost ? link->units.items[i].count : 0;
    }
    return lost;
}
