#include "engine/output/outage.h"

enum { QUIET_PERIOD_US = 10000000 };

static struct short_string unit_label(const struct link *link, const struct unit *unit)
{
    return unit->count > 1 ? format_text("the chain of bus \"%s\"", link->bus->name)
                           : device_label(link->bus->devices.items[unit->first]);
}

/* Returns true if a new fault should be logged. Every fault restarts the quiet period. */
static bool should_log_fault(struct unit *unit, int64_t now_us)
{
    bool is_new = now_us >= unit->quiet_until_us;
    unit->quiet_until_us = now_us + QUIET_PERIOD_US;
    return is_new;
}

static void log_outage(const struct link *link, const struct unit *unit, enum transfer result)
{
    const char *problem = "cannot write to";
    const char *hint = "check the wiring, and look for errors in `dmesg`";
    if (result == TRANSFER_NO_ANSWER) {
        problem = "no answer from";
        hint = "check power and the address pins";
    } else if (result == TRANSFER_UNREACHABLE) {
        problem = "cannot send to";
        hint = "check that the network is up, and has a route to the receiver";
    } else if (result == TRANSFER_TIMED_OUT) {
        problem = "the bus timed out while accessing";
        hint = "if other chips answer, check its power and address pins; if none does, check the "
               "pull-ups, and that nothing holds the clock or data line low";
    }
    log_message(link->transport->log_sink, "%s: %s %s; %s", link->transport->name, problem,
                unit_label(link, unit).text, hint);
}

static void record_unplug(struct link *link, int64_t now_us)
{
    if (!link->unplugged) {
        log_message(link->transport->log_sink,
                    "%s: the adapter of bus \"%s\" was disconnected; plug it in again",
                    link->transport->name, link->bus->name);
    }
    link->unplugged = true;
    link->next_reopen_us = now_us + RETRY_INTERVAL_US;
    for (size_t i = 0; i < link->units.count; i++) {
        link->units.items[i].lost = true;
    }
}

void outage_record(struct link *link, struct unit *unit, enum transfer result)
{
    int64_t now_us = clock_now_us(link->transport->clock);
    if (result == TRANSFER_DONE) {
        if (unit->reported) {
            log_message(link->transport->log_sink, "%s: %s is reachable again",
                        link->transport->name, unit_label(link, unit).text);
        }
        unit->lost = unit->reported = false;
        return;
    }
    link->errors += !unit->lost;
    if (result == TRANSFER_UNPLUGGED) {
        record_unplug(link, now_us);
        return;
    }
    /* An outage that began in the quiet period is logged if it outlasts that period. */
    if (!unit->reported &&
        (unit->lost ? now_us >= unit->quiet_until_us : should_log_fault(unit, now_us))) {
        log_outage(link, unit, result);
        unit->reported = true;
    }
    unit->lost = true;
    unit->due_us = now_us + RETRY_INTERVAL_US;
}

void outage_record_state_loss(struct link *link, struct unit *unit, const char *problem)
{
    link->errors++;
    if (should_log_fault(unit, clock_now_us(link->transport->clock))) {
        log_message(link->transport->log_sink,
                    "%s: %s %s, and has been restored; check its power and wiring",
                    link->transport->name, unit_label(link, unit).text, problem);
    }
}

void outage_try_reopening(struct link *link)
{
    struct transport *transport = link->transport;
    struct error ignored;
    if (!link->unplugged) {
        return;
    }
    link->unplugged = !transport->ops->reopen(transport, &ignored);
    link->next_reopen_us = clock_now_us(transport->clock) + RETRY_INTERVAL_US;
    if (!link->unplugged) {
        log_message(transport->log_sink, "%s: the adapter was reconnected", transport->name);
        for (size_t i = 0; i < link->units.count; i++) {
            link->units.items[i].due_us = 0;
        }
    }
}
