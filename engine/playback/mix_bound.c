#include "engine/playback/mix_bound.h"

#include "engine/mix/layer.h"
#include "engine/rig/drive.h"
#include "engine/rig/rig_match.h"
#include "engine/rig/supply_lookup.h"

#include <math.h>
#include <stdlib.h>

/* A stream has no tracks, and a parameter can choose any target. */
static bool may_light_anything(const struct playable *playable)
{
    const struct show *show = playable->show;
    bool has_variable_target = false;
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        has_variable_target |=
            show->parameters.count > 0 &&
            (node_find(track->node, "target")->text[0] == '$' ||
             (track->pixels && node_find(track->node, "pixels")->text[0] == '$'));
    }
    return has_variable_target || !playable->has_cues;
}

static void mark_fixtures(const struct show *show, const struct rig *rig, bool *is_reached)
{
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct target *target = show->tracks.items[i].target;
        for (size_t j = 0; j < target->runs.count; j++) {
            const struct fixture *fixture =
                rig_matching_fixture(rig, target->runs.items[j].fixture);
            if (fixture) {
                is_reached[fixture->index] = true;
            }
        }
    }
}

/* Adds the currents of the device's fixtures that are reached. Returns false if none is. */
static bool add_currents(const struct device *device, const bool *is_reached,
                         struct mix_bound *bound)
{
    bool has_any = false;
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        if (is_reached[span->fixture->index]) {
            bound->currents_ma[span_supply(span) ? span_supply(span)->index : 0] +=
                span_full_ma(span);
            has_any = true;
        }
    }
    return has_any;
}

/* The encoder's largest frame writes each chip's whole state. A chain is always sent whole. */
static bool add_bus(const struct bus_stream *stream, const bool *is_reached,
                    struct mix_bound *bound)
{
    const struct bus_setup *setup = &stream->setup;
    struct chip_state *states = array_new(setup->chip_count, sizeof *states);
    struct bytes packed = {.failed = !states};
    bool is_chain = setup->rules.type == BUS_SPI;
    for (size_t i = 0; states && i < setup->chip_count; i++) {
        if (add_currents(stream->bus->devices.items[i], is_reached, bound) &&
            !(is_chain && packed.size > 0)) {
            bus_setup_step(setup, SETUP_STATE, states, is_chain ? 0 : i,
                           is_chain ? setup->chip_count : 1, &packed);
        }
    }
    uint64_t clocks = bus_setup_frame_clocks(
        setup, traffic_measure(traffic_in(&packed), setup->rules.type).clocks);
    for (const struct bus *bus = stream->bus->first_on_wire; bus; bus = bus->next_on_wire) {
        bound->loads[bus->index] += (double)clocks / setup->rules.clock_hz * bound->fps;
    }
    bool has_memory = !packed.failed;
    bytes_free(&packed);
    free(states);
    return has_memory;
}

bool mix_bound_find(const struct show_library *library, const struct playable *base,
                    bool lights_everything, struct mix_bound *bound)
{
    const struct rig *rig = &base->show->rig;
    bool *is_reached = array_new(rig->fixtures.count, sizeof *is_reached);
    *bound = (struct mix_bound){.loads = array_new(rig->buses.count, sizeof *bound->loads)};
    bool has_memory = is_reached && bound->loads;
    for (size_t i = 0; has_memory && i < library->entries.count; i++) {
        const struct playable *other = &library->entries.items[i]->playable;
        bound->fps = rigs_have_same_wiring(rig, &other->show->rig)
                         ? fmax(bound->fps, other->show->fps)
                         : bound->fps;
        lights_everything |= may_light_anything(other);
        mark_fixtures(other->show, rig, is_reached);
    }
    for (size_t i = 0; has_memory && i < rig->fixtures.count; i++) {
        is_reached[i] |= lights_everything;
    }
    for (size_t i = 0; has_memory && i < rig->buses.count; i++) {
        has_memory = add_bus(&base->stream->buses.items[i], is_reached, bound);
    }
    free(is_reached);
    return has_memory;
}
