#include "engine/encode/level_planner.h"

#include <math.h>
#include <string.h>

#include "base/vectorised.h"

/* Frames are read in batches, which start small so that the first frame is ready soon. */
enum { BATCH_GROWTH = 4, MIN_FULL_BATCH = 16, BATCH_DUTIES = 1 << 16 };

struct level_chip {
    const struct device *device;
    float *batch;        /* the duties of several frames */
    const float *duties; /* the current frame, within `batch` */
    uint16_t *nearest, *held;
    unsigned changed_count; /* the number of nearest levels that changed in this frame */
    bool is_dirty;
    struct chip_state plain; /* the state without tactics, for the baselines */
};

struct level_planner {
    const struct encoder_settings *settings;
    struct channel_source *source;
    LIST_OF(struct level_chip) chips;
    int64_t batch_first;
    size_t batch_count, batch_capacity;
    uint64_t full_frame_bytes;
    struct bytes scratch;
    struct arena arena;
};

static bool add_chip(struct level_planner *planner, const struct device *device)
{
    size_t channels = device->chip->channels;
    struct level_chip *chip = &planner->chips.items[planner->chips.count++];
    *chip = (struct level_chip){
        .device = device,
        .batch = arena_new(&planner->arena, channels * planner->batch_capacity, sizeof(float)),
        .nearest = arena_new(&planner->arena, channels, sizeof(uint16_t)),
        .held = arena_new(&planner->arena, channels, sizeof(uint16_t)),
        .plain = chip_dark_state(&planner->settings->setup->chips[device->index_on_bus]),
    };
    return chip->batch && chip->nearest && chip->held;
}

static uint64_t scratch_bytes(const struct level_planner *planner)
{
    return traffic_measure(traffic_in(&planner->scratch), planner->settings->setup->rules.type)
        .bytes;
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
    planner->full_frame_bytes = scratch_bytes(planner);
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
    bool ready = planner->chips.items != NULL;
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
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        chip->device->chip->levels->get(&states[chip->device->index_on_bus], chip->held);
    }
}

static void read_batch(struct level_planner *planner, int64_t frame)
{
    planner->batch_first = frame;
    planner->batch_count =
        MIN(MAX(1, BATCH_GROWTH * planner->batch_count), planner->batch_capacity);
    for (size_t i = 0; i < planner->chips.count; i++) {
        const struct level_chip *chip = &planner->chips.items[i];
        struct channel_request request = {
            .device = chip->device, .first_frame = frame, .count = planner->batch_count};
        channel_source_read(planner->source, &request, chip->batch, chip->device->chip->channels);
    }
}

/* Returns true if `held` is outside the margin. All values are in steps. Zero must be exact. */
static inline bool is_outside(float wanted, uint16_t nearest, uint16_t held, float margin)
{
    return (nearest != held) & (fabsf(wanted - (float)held) > (wanted > 0 ? margin : 0));
}

/* Without the tolerance tactic, a negative margin forces every level to its nearest value. */
static float margin_of(const struct level_planner *planner, const struct level_map *map)
{
    return tactic_in(planner->settings->tactics, TACTIC_TOLERANCE) ? map->margin_steps : -1;
}

VECTORISED static void find_nearest(struct level_chip *chip, float margin)
{
    const struct chip *type = chip->device->chip;
    const float steps = (float)type->levels->steps;
    const float max_level = (float)type->levels->max_level;
    const float *restrict duties = chip->duties;
    const uint16_t *restrict held = chip->held;
    uint16_t *restrict nearest = chip->nearest;
    uint16_t changed_count = 0;
    uint16_t outside = 0;
    for (size_t channel = 0; channel < type->channels; channel++) {
        float wanted = duties[channel] * steps;
        uint16_t level = (uint16_t)(int)MIN(wanted + 0.5F, max_level);
        changed_count = (uint16_t)(changed_count + (level != nearest[channel]));
        outside |= is_outside(wanted, level, held[channel], margin);
        nearest[channel] = level;
    }
    chip->changed_count = changed_count;
    chip->is_dirty = outside != 0;
}

bool level_planner_read(struct level_planner *planner, int64_t frame)
{
    if (frame >= planner->batch_first + (int64_t)planner->batch_count) {
        read_batch(planner, frame);
    }
    bool is_dirty = false;
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        const struct chip *type = chip->device->chip;
        chip->duties = &chip->batch[(size_t)(frame - planner->batch_first) * type->channels];
        find_nearest(chip, margin_of(planner, type->levels));
        is_dirty |= chip->is_dirty;
    }
    return is_dirty;
}

/* A chip that is always sent its full state gets all its nearest levels, at no extra cost. */
static void update_levels(struct level_chip *chip, float margin)
{
    const struct chip *type = chip->device->chip;
    if (!type->levels->encode_change) {
        memcpy(chip->held, chip->nearest, type->channels * sizeof *chip->held);
        return;
    }
    for (size_t channel = 0; channel < type->channels; channel++) {
        float wanted = chip->duties[channel] * (float)type->levels->steps;
        if (is_outside(wanted, chip->nearest[channel], chip->held[channel], margin)) {
            chip->held[channel] = chip->nearest[channel];
        }
    }
}

void level_planner_apply(struct level_planner *planner, struct chip_state *states)
{
    bool is_chain = planner->settings->bus->type == BUS_SPI;
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        const struct level_map *map = chip->device->chip->levels;
        if (chip->is_dirty || is_chain) {
            update_levels(chip, margin_of(planner, map));
            map->put(&states[chip->device->index_on_bus], chip->held);
        }
    }
}

double level_planner_error(const struct level_planner *planner)
{
    float worst = 0;
    for (size_t i = 0; i < planner->chips.count; i++) {
        const struct level_chip *chip = &planner->chips.items[i];
        float steps = (float)chip->device->chip->levels->steps;
        for (size_t channel = 0; channel < chip->device->chip->channels; channel++) {
            worst = fmaxf(worst, fabsf(chip->duties[channel] * steps - (float)chip->held[channel]) /
                                     steps);
        }
    }
    return worst;
}

int64_t level_planner_count_baselines(struct level_planner *planner, struct baselines *baselines)
{
    enum { CHANNEL_MESSAGE_BYTES = 6 };
    bool is_chain = planner->settings->bus->type == BUS_SPI;
    uint64_t whole_bytes = 0; /* for the chips that are always sent their full state */
    planner->scratch.size = 0;
    for (size_t i = 0; i < planner->chips.count; i++) {
        struct level_chip *chip = &planner->chips.items[i];
        const struct level_map *map = chip->device->chip->levels;
        if (chip->changed_count > 0 && map->encode_change) {
            struct chip_state before = chip->plain;
            map->put(&chip->plain, chip->nearest);
            map->encode_change(0, &before, &chip->plain, 0, &planner->scratch);
            baselines->changes += CHANNEL_MESSAGE_BYTES * chip->changed_count;
        } else if (chip->changed_count > 0) {
            whole_bytes = is_chain ? planner->full_frame_bytes
                                   : whole_bytes + planner->full_frame_bytes / planner->chips.count;
        }
    }
    uint64_t best_delta = whole_bytes + scratch_bytes(planner);
    baselines->full_frames += planner->full_frame_bytes;
    baselines->changes += whole_bytes;
    baselines->best_delta += best_delta;
    return planner->scratch.failed ? -1 : (int64_t)best_delta;
}
