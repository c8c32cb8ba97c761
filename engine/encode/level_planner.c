#include "engine/encode/level_planner.h"

#include <math.h>
#include <string.h>

/* Frames are read in batches, which start small so that the first frame is ready soon. */
enum { BATCH_GROWTH = 4, MIN_FULL_BATCH = 16, BATCH_DUTIES = 1 << 16 };

struct level_planner {
    const struct encoder_settings *settings;
    struct channel_source *source;
    LIST_OF(struct level_chip) chips;
    struct chip_state *plain; /* for each chip, its state without tactics, for the baselines */
    int64_t batch_first;
    size_t batch_count, batch_capacity;
    unsigned peak_bytes;
    uint64_t full_frame_bytes;
    struct bytes scratch;
    struct arena arena;
};

static bool add_chip(struct level_planner *planner, const struct device *device)
{
    const struct encoder_settings *settings = planner->settings;
    const struct chip_setup *setup = &settings->setup->chips[device->index_on_bus];
    planner->plain[planner->chips.count] = chip_dark_state(setup);
    return level_chip_init(&planner->chips.items[planner->chips.count++], device, setup,
                           tactic_in(settings->tactics, TACTIC_TOLERANCE), planner->batch_capacity,
                           &planner->arena);
}

static bool measure_full_frame(struct level_planner *planner)
{
    const struct bus *bus = planner->settings->bus;
    struct chip_state *states = array_new(bus->devices.count, sizeof *states);
    if (!states) {
        return false;
    }
    bus_setup_step(planner->settings->setup, SETUP_STATE, states, bus->mapped_count,
                   planner->chips.count, &planner->scratch);
    planner->full_frame_bytes =
        traffic_measure(traffic_in(&planner->scratch), (enum bus_type)bus->type).bytes;
    free(states);
    return !planner->scratch.failed;
}

struct level_planner *level_planner_new(const struct encoder_settings *settings)
{
    const struct bus *bus = settings->bus;
    struct level_planner *planner = calloc(1, sizeof *planner);
    if (!planner) {
        return NULL;
    }
    size_t channels = 1;
    for (size_t i = bus->mapped_count; i < bus->devices.count; i++) {
        channels += bus->devices.items[i]->chip->channels;
    }
    planner->settings = settings;
    planner->batch_capacity = MAX(MIN_FULL_BATCH, MIN(BATCH_DUTIES / channels, READ_FRAMES));
    planner->chips.items = arena_new(&planner->arena, bus->devices.count - bus->mapped_count,
                                     sizeof(struct level_chip));
    planner->plain =
        arena_new(&planner->arena, bus->devices.count - bus->mapped_count, sizeof *planner->plain);
    bool ready = planner->chips.items && planner->plain;
    for (size_t i = bus->mapped_count; ready && i < bus->devices.count; i++) {
        ready = add_chip(planner, bus->devices.items[i]);
    }
    if (!ready || (settings->report && !measure_full_frame(planner))) {
        level_planner_free(planner);
        return NULL;
    }
    return planner;
}

void level_planner_free(struct level_planner *planner)
{
    if (planner) {
        bytes_free(&planner->scratch);
        arena_free(&planner->arena);
        free(planner);
    }
}

void level_planner_start(struct level_planner *planner, struct channel_source *source,
                         const struct chip_state *states)
{
    planner->source = source;
    planner->batch_first = INT64_MIN;
    planner->batch_count = 0;
    planner->peak_bytes = 0;
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        level_chip_start(chip, &states[chip->device->index_on_bus]);
    }
}

static void read_batch(struct level_planner *planner, int64_t frame)
{
    planner->batch_first = frame;
    planner->batch_count =
        MIN(MAX(1, BATCH_GROWTH * planner->batch_count), planner->batch_capacity);
    for (size_t i = 0; i < planner->chips.count; i++) {
        level_chip_read_batch(&planner->chips.items[i], planner->source, frame,
                              planner->batch_count);
    }
}

void level_planner_preload(const struct level_planner *planner, struct chip_state *states)
{
    for (size_t i = 0; i < planner->chips.count; i++) {
        const struct level_chip *chip = &planner->chips.items[i];
        level_chip_preload(chip, planner->source, &states[chip->device->index_on_bus]);
    }
}

/* Moving part of a write that several chips or all channels share would split it from then on. */
static bool shares_writes(const struct level_planner *planner, const struct level_chip *chip)
{
    unsigned tactics = planner->settings->tactics;
    size_t size = chip->device->chip->channels * sizeof *chip->nearest;
    bool is_shared = tactic_in(tactics, TACTIC_WRITE_ALL) &&
                     memcmp(chip->nearest, chip->nearest + 1, size - sizeof *chip->nearest) == 0;
    for (size_t i = 0; tactic_in(tactics, TACTIC_BROADCAST) && i < planner->chips.count; i++) {
        const struct level_chip *other = &planner->chips.items[i];
        is_shared |= other != chip && other->device->chip == chip->device->chip &&
                     memcmp(other->nearest, chip->nearest, size) == 0;
    }
    return is_shared;
}

/* As `spreading_apply` does for registers. Returns true if it changed any level. */
static bool spread_writes(struct level_planner *planner, size_t index,
                          const struct chip_state *states)
{
    struct frame_loads loads = {.peak = planner->peak_bytes};
    for (size_t i = 0; i < planner->chips.count; i++) {
        level_chip_add_loads(&planner->chips.items[i], index, &loads);
    }
    unsigned unspread = loads.now;
    for (size_t i = 0; index > 0 && i < planner->chips.count && frame_loads_need_spreading(&loads);
         i++) {
        struct level_chip *chip = &planner->chips.items[i];
        if (!shares_writes(planner, chip)) {
            level_chip_spread(chip, index, &states[chip->device->index_on_bus], &loads);
        }
    }
    planner->peak_bytes = MAX(planner->peak_bytes, loads.now);
    return loads.now > unspread;
}

bool level_planner_choose(struct level_planner *planner, int64_t frame,
                          const struct chip_state *states)
{
    if (frame >= planner->batch_first + (int64_t)planner->batch_count) {
        read_batch(planner, frame);
    }
    bool is_dirty = false;
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        level_chip_choose(chip, (size_t)(frame - planner->batch_first),
                          &states[chip->device->index_on_bus]);
        is_dirty |= chip->is_dirty;
    }
    if (tactic_in(planner->settings->tactics, TACTIC_PRELOAD)) {
        is_dirty |= spread_writes(planner, (size_t)(frame - planner->batch_first), states);
    }
    /* A chain is sent whole, so all its chips get their new levels at no extra cost. */
    for (size_t i = 0; planner->settings->bus->type == BUS_SPI && i < planner->chips.count; i++) {
        planner->chips.items[i].is_dirty = is_dirty;
    }
    return is_dirty;
}

/* Copies the chip's held level into `levels` for each postponed channel. */
static void keep_postponed(const struct level_chip *chip, const uint16_t *postponed,
                           uint16_t *levels)
{
    for (uint64_t left = postponed ? postponed[chip->device->index_on_bus] : 0; left;) {
        unsigned channel = bits_pop(&left);
        levels[channel] = chip->held[channel];
    }
}

void level_planner_put(const struct level_planner *planner, const uint16_t *postponed,
                       struct chip_state *states)
{
    for (size_t i = 0; i < planner->chips.count; i++) {
        const struct level_chip *chip = &planner->chips.items[i];
        const uint16_t *levels = chip->next;
        uint16_t some_levels[VEC16_SIZE];
        if (chip->is_dirty && postponed) {
            levels = memcpy(some_levels, chip->next, chip->device->chip->channels * sizeof *levels);
            keep_postponed(chip, postponed, some_levels);
        }
        if (chip->is_dirty) {
            chip->device->chip->levels->put(chip->setup, &states[chip->device->index_on_bus],
                                            levels);
        }
    }
}

void level_planner_commit(struct level_planner *planner, const uint16_t *postponed)
{
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        if (chip->is_dirty) {
            uint16_t *levels = chip->next;
            keep_postponed(chip, postponed, levels);
            chip->next = chip->held;
            chip->held = levels;
        }
    }
}

const struct level_chip *level_planner_chip(const struct level_planner *planner, size_t index)
{
    return &planner->chips.items[index - planner->settings->bus->mapped_count];
}

double level_planner_error(const struct level_planner *planner)
{
    float worst = 0;
    for (size_t i = 0; i < planner->chips.count; i++) {
        const struct level_chip *chip = &planner->chips.items[i];
        float steps = (float)chip->device->chip->levels->steps;
        for (size_t channel = 0; channel < chip->device->chip->channels; channel++) {
            float error = fabsf(chip->duties[channel] * steps - (float)chip->held[channel]) / steps;
            worst = MAX(error, worst); /* fmaxf() here crashes GCC 12's vectoriser on arm64 */
        }
    }
    return worst;
}

bool level_planner_count_baselines(struct level_planner *planner, struct baselines *baselines,
                                   struct frame_size *best_delta)
{
    enum { CHANNEL_MESSAGE_BYTES = 6 };
    bool is_chain = planner->settings->bus->type == BUS_SPI;
    uint64_t whole_bytes = 0; /* for the chips that are always sent their full state */
    planner->scratch.size = 0;
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        const struct level_map *map = chip->device->chip->levels;
        if (chip->changed_count > 0 && map->encode_change) {
            struct chip_state before = planner->plain[i];
            map->put(chip->setup, &planner->plain[i], chip->nearest);
            map->encode_change(0, &before, &planner->plain[i], 0, &planner->scratch);
            baselines->changes += CHANNEL_MESSAGE_BYTES * chip->changed_count;
        } else if (chip->changed_count > 0) {
            whole_bytes = is_chain ? planner->full_frame_bytes
                                   : whole_bytes + planner->full_frame_bytes / planner->chips.count;
        }
    }
    struct traffic_cost changes = traffic_measure(traffic_in(&planner->scratch), BUS_I2C);
    *best_delta =
        (struct frame_size){(uint32_t)(whole_bytes + changes.bytes), (uint32_t)changes.messages};
    baselines->full_frames += planner->full_frame_bytes;
    baselines->changes += whole_bytes;
    baselines->best_delta += best_delta->bytes;
    return !planner->scratch.failed;
}
