#include "engine/output/outage.h"

enum { QUIET_US = 10000000 };

static struct short_string name_unit(const struct link *link, const struct unit *unit)
{
    return unit->count > 1 ? format_text("the chain of bus \"%s\"", link->bus->name)
                           : device_label(link->bus->devices.items[unit->first]);
}

/* Whether a new fault is news. Each one puts the next that is off. */
static bool breaks_quiet(struct unit *unit, int64_t now_us)
{
    bool is_new = now_us >= unit->quiet_until_us;
    unit->quiet_until_us = now_us + QUIET_US;
    return is_new;
}

static void tell_loss(const struct link *link, const struct unit *unit, enum transfer result)
{
    const char *what = "cannot write to";
    const char *hint = "check the wiring, and see what `dmesg` says";
    if (result == TRANSFER_NO_ANSWER) {
        what = "no answer from";
        hint = "check power and the address pins";
    } else if (result == TRANSFER_UNREACHABLE) {
        what = "cannot send";
        hint = "check that the network is up, and has a route there";
    } else if (result == TRANSFER_TIMED_OUT) {
        what = "the bus timed out at";
        hint = "check the pull-ups, and that nothing holds the clock or data line low";
    }
    log_message(link->transport->log_sink, "%s: %s %s; %s", link->transport->name, what,
                name_unit(link, unit).text, hint);
}

static void note_unplugging(struct link *link, int64_t now_us)
{
    if (!link->unplugged) {
        log_message(link->transport->log_sink,
                    "%s: the adapter of bus \"%s\" is gone; plug it in again",
                    link->transport->name, link->bus->name);
    }
    link->unplugged = true;
    link->next_reopen_us = now_us + RETRY_INTERVAL_US;
    for (size_t i = 0; i < link->units.count; i++) {
        link->units.items[i].lost = true;
    }
}

void outage_note(struct link *link, struct unit *unit, enum transfer result)
{
    int64_t now_us = clock_now_us(link->transport->clock);
    if (result == TRANSFER_DONE) {
        if (unit->named) {
            log_message(link->transport->log_sink, "%s: %s is back", link->transport->name,
                        name_unit(link, unit).text);
        }
        unit->lost = unit->named = false;
        return;
    }
    link->errors += !unit->lost;
    if (result == TRANSFER_UNPLUGGED) {
        note_unplugging(link, now_us);
        return;
    }
    /* An outage that began in a quiet time is named if it outlasts it. */
    if (!unit->named &&
        (unit->lost ? now_us >= unit->quiet_until_us : breaks_quiet(unit, now_us))) {
        tell_loss(link, unit, result);
        unit->named = true;
    }
    unit->lost = true;
    unit->due_us = now_us + RETRY_INTERVAL_US;
}

void outage_note_relapse(struct link *link, struct unit *unit, const char *what)
{
    link->errors++;
    if (breaks_quiet(unit, clock_now_us(link->transport->clock))) {
        log_message(link->transport->log_sink,
                    "%s: %s %s, and is put right; check its power and wiring",
                    link->transport->name, name_unit(link, unit).text, what);
    }
}

void outage_try_reopening(struct link *link)
{
    struct transport *transport = link->transport;
    struct error still_gone;
    if (!link->unplugged) {
        return;
    }
    link->unplugged = !transport->ops->reopen(transport, &still_gone);
    link->next_reopen_us = clock_now_us(transport->clock) + RETRY_INTERVAL_US;
    if (!link->unplugged) {
        log_message(transport->log_sink, "%s: the adapter is back", transport->name);
        for (size_t i = 0; i < link->units.count; i++) {
            link->units.items[i].due_us = 0;
        }
    }
}
