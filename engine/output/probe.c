#include "engine/output/probe.h"

#include "devices/state_levels.h"
#include "engine/output/outage.h"

/* To be freed; NULL when memory runs out. */
static struct chip_state *dark_states(const struct link *link)
{
    const struct bus_setup *bus = link->transport->bus;
    struct chip_state *states = array_new(bus->chip_count, sizeof *states);
    for (size_t i = 0; states && i < bus->chip_count; i++) {
        states[i] = state_dark(&bus->chips[i]);
        state_dim(bus->chips[i].chip, &states[i],
                  0); /* so that no fault test takes an output for lit */
    }
    return states;
}

bool probe_set_up(struct link *link, struct error *error)
{
    struct chip_state *dark = dark_states(link);
    bool ready = dark ? link_set_up(link, dark, error) : FAIL_NO_MEMORY(error);
    free(dark);
    return ready;
}

void probe_test(struct link *link, struct findings *findings)
{
    struct transport *transport = link->transport;
    for (size_t i = 0; i < link->units.count; i++) {
        struct unit *unit = &link->units.items[i];
        const struct diagnosis *diagnosis = transport->bus->chips[unit->first].chip->diagnosis;
        if (!unit->lost && diagnosis->test_leds) {
            enum transfer tested =
                diagnosis->test_leds(transport, unit->first, &findings[unit->first]);
            enum transfer darkened =
                transport_send_step(transport, SETUP_STATE, link->states, unit->first, unit->count);
            outage_note(link, unit, tested != TRANSFER_DONE ? tested : darkened);
        }
    }
    for (size_t i = 0; i < transport->bus->chip_count; i++) {
        uint64_t used = transport->bus->chips[i].used_channels; /* the others have no LED to find */
        findings[i].open &= used;
        findings[i].shorted &= used;
        findings[i].open_or_shorted &= used;
    }
}

bool probe_light(struct link *link, size_t chip, unsigned channel, struct error *error)
{
    struct chip_state *states = dark_states(link);
    float duties[CHIP_MAX_CHANNELS] = {0};
    duties[channel] = 1;
    if (states) {
        states[chip] = state_dark(&link->setup.chips[chip]);
        state_show(link->setup.chips[chip].chip, &states[chip], duties);
    }
    bool lit = states && link_change(link, states);
    free(states);
    return lit || FAIL_NO_MEMORY(error);
}
