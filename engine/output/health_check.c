#include "engine/output/health_check.h"

#include "engine/output/fault_monitor.h"
#include "engine/output/outage.h"

/* This, the checks' period and interval, and the check itself add up to less than a second. */
enum { MAX_POSTPONE_US = 250000 };

/* A bus whose last check fitted between frames waits this long for another gap. */
enum { MAX_GAP_WAIT_US = 2000000 };

enum { SYSCALL_OVERHEAD_US = 100 }; /* estimated kernel overhead for each setup step */

bool health_check_schedule(struct link *link)
{
    const struct bus_setup *bus = link->transport->bus;
    int64_t now_us = clock_now_us(link->transport->clock);
    for (size_t i = 0; i < link->units.count; i++) {
        struct unit *unit = &link->units.items[i];
        link->packed.size = 0;
        for (enum setup_step step = 0; step < SETUP_STEP_COUNT; step++) {
            bus_setup_step(bus, step, link->states, unit->first, unit->count, &link->packed);
        }
        unit->check_duration_us = traffic_duration_us(traffic_in(&link->packed), &bus->rules) +
                                  SETUP_STEP_COUNT * SYSCALL_OVERHEAD_US;
        unit->due_us =
            now_us + HEALTH_CHECK_PERIOD_US * (int64_t)(i + 1) / (int64_t)link->units.count;
    }
    return !link->packed.failed;
}

static enum transfer send_steps_from(struct link *link, const struct unit *unit,
                                     enum setup_step step)
{
    enum transfer result = TRANSFER_DONE;
    for (; result == TRANSFER_DONE && step < SETUP_STEP_COUNT; step++) {
        result = transport_send_step(link->transport, step, link->states, unit->first, unit->count);
    }
    return result;
}

static enum transfer verify_registers(struct link *link, struct unit *unit,
                                      const struct diagnosis *diagnosis)
{
    enum register_status status;
    enum transfer result =
        diagnosis->read_back(link->transport, unit->first, &link->states[unit->first], &status);
    if (result == TRANSFER_FAILED) { /* perhaps an adapter that cannot read */
        return send_steps_from(link, unit, SETUP_MODES);
    }
    if (result != TRANSFER_DONE || status == REGISTERS_INTACT) {
        return result;
    }
    outage_record_state_loss(link, unit,
                             status == REGISTERS_RESET ? "was reset" : "had wrong register values");
    return send_steps_from(link, unit, status == REGISTERS_RESET ? SETUP_BLACKOUT : SETUP_MODES);
}

/*
 * A unit that has not been checked yet takes the duration of one with the same chip. A duration
 * rises only gradually, since the thread may have been preempted during the check.
 */
static void record_duration(struct link *link, struct unit *unit, int64_t duration_us)
{
    const struct chip_setup *chips = link->setup.chips;
    unit->check_duration_us =
        MIN(duration_us, unit->check_duration_us * 5 / 4 + SYSCALL_OVERHEAD_US);
    unit->is_check_measured = true;
    for (size_t i = 0; i < link->units.count; i++) {
        struct unit *other = &link->units.items[i];
        if (!other->is_check_measured && chips[other->first].chip == chips[unit->first].chip) {
            other->check_duration_us = unit->check_duration_us;
        }
    }
}

static void check_unit(struct link *link, struct unit *unit, int64_t now_us)
{
    const struct diagnosis *diagnosis = link->transport->bus->chips[unit->first].chip->diagnosis;
    unit->due_us = now_us + HEALTH_CHECK_PERIOD_US;
    if (unit->lost) {
        outage_record(link, unit, send_steps_from(link, unit, SETUP_BLACKOUT));
        return;
    }
    uint64_t errors_before = link->errors;
    outage_record(link, unit,
                  diagnosis->read_back ? verify_registers(link, unit, diagnosis)
                                       : send_steps_from(link, unit, SETUP_MODES));
    if (link->errors == errors_before) {
        record_duration(link, unit, clock_now_us(link->transport->clock) - now_us);
    }
}

static bool is_longest_overdue(const struct link *link, const struct unit *unit)
{
    for (size_t i = 0; i < link->units.count; i++) {
        if (!link->units.items[i].lost && link->units.items[i].due_us < unit->due_us) {
            return false;
        }
    }
    return true;
}

/*
 * On a busy bus, the units take turns in the gaps that are long enough. A saturated bus still gets
 * one routine check in each period, and retries of its lost chips.
 */
static bool may_check(struct link *link, const struct unit *unit, int64_t now_us, int64_t until_us)
{
    bool fits = now_us + unit->check_duration_us <= until_us;
    bool is_due = now_us - (fits ? 0 : MAX_POSTPONE_US) >= unit->due_us;
    if (!is_due || unit->lost) {
        return is_due;
    }
    if ((!fits && now_us < link->next_forced_check_us) || !is_longest_overdue(link, unit)) {
        return false;
    }
    link->next_forced_check_us = now_us + (fits ? MAX_GAP_WAIT_US : HEALTH_CHECK_PERIOD_US);
    return true;
}

void health_check_note_rewrite(struct link *link)
{
    link->next_forced_check_us = clock_now_us(link->transport->clock) + MAX_GAP_WAIT_US;
}

void link_service(struct link *link, int64_t until_us)
{
    const struct clock *clock = link->transport->clock;
    wire_lock(&link->wire);
    if (link->transport->ops->service) {
        link->transport->ops->service(link->transport);
    }
    if (clock_now_us(clock) >= link->next_reopen_us) {
        outage_try_reopening(link);
    }
    for (size_t i = 0; !link->unplugged && i < link->units.count; i++) {
        struct unit *unit = &link->units.items[i];
        int64_t now_us = clock_now_us(clock);
        if (may_check(link, unit, now_us, until_us)) {
            check_unit(link, unit, now_us);
            /* Reading the fault flags takes no more than half as long as the check. */
            if (!unit->lost && clock_now_us(clock) + unit->check_duration_us / 2 <= until_us) {
                fault_monitor_poll(link, unit);
            }
        }
    }
    wire_unlock(&link->wire);
}
