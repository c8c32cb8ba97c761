#include "engine/mix/layer_set.h"

#include "base/bits.h"

#include <stdlib.h>

struct layer_set *layer_set_new(const struct rig *rig, size_t capacity)
{
    struct layer_set *set = malloc(sizeof *set);
    if (!set) {
        return NULL;
    }
    *set = (struct layer_set){.references = 1,
                              .layers.items = array_new(capacity, sizeof(struct layer)),
                              .masks = array_new(rig->fixtures.count, sizeof *set->masks),
                              .show_frame = SHOW_PLAYS,
                              .gains_end_us = NEVER};
    for (size_t i = 0; i < MAX_SUPPLIES; i++) {
        set->gains.of[i] = 1;
    }
    if (!set->layers.items || !set->masks) {
        layer_set_release(set);
        return NULL;
    }
    return set;
}

static void mark_fixture(struct layer_set *set, const struct rig *rig,
                         const struct fixture *fixture)
{
    const struct fixture *own = rig_matching_fixture(rig, fixture);
    if (own) {
        set->masks[own->index].words[set->layers.count / 64] |= BIT(set->layers.count % 64);
    }
}

static void mark_target(struct layer_set *set, const struct rig *rig, const struct target *target)
{
    for (size_t i = 0; i < target->runs.count; i++) {
        mark_fixture(set, rig, target->runs.items[i].fixture);
    }
}

void layer_set_add(struct layer_set *set, const struct rig *rig, const struct layer *layer)
{
    const struct show *show = layer->timeline->show;
    if (layer->kind == LAYER_SHOW) {
        for (size_t i = 0; i < show->tracks.count; i++) {
            mark_target(set, rig, show->tracks.items[i].target);
        }
    } else if (layer->kind == LAYER_COLOR) {
        mark_target(set, rig, layer->target);
    } else {
        for (size_t i = 0; i < show->rig.fixtures.count; i++) {
            if (pixel_buffer_covers(layer->pixels, &show->rig.fixtures.items[i])) {
                mark_fixture(set, rig, &show->rig.fixtures.items[i]);
            }
        }
    }
    set->layers.items[set->layers.count++] = layer_copy(layer);
}

struct layer_set *layer_set_retain(struct layer_set *set)
{
    if (set) {
        set->references++;
    }
    return set;
}

void layer_set_release(struct layer_set *set)
{
    if (!set || --set->references > 0) {
        return;
    }
    for (size_t i = 0; i < set->layers.count; i++) {
        layer_release(&set->layers.items[i]);
    }
    free(set->layers.items);
    free(set->masks);
    free(set);
}

size_t layer_mask_next(const struct layer_mask *mask, size_t from)
{
    for (; from < MAX_LAYERS; from += 64 - from % 64) {
        uint64_t rest = mask->words[from / 64] >> from % 64;
        if (rest) {
            return from + bits_first(rest);
        }
    }
    return MAX_LAYERS;
}

struct layer_mask layer_set_on_device(const struct layer_set *set, const struct device *device)
{
    struct layer_mask mask = {0};
    for (size_t i = 0; i < device->spans.count; i++) {
        for (size_t word = 0; word < COUNT_OF(mask.words); word++) {
            mask.words[word] |= set->masks[device->spans.items[i].fixture->index].words[word];
        }
    }
    return mask;
}
