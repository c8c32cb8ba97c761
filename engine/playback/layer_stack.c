#include "engine/playback/layer_stack.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void remove_at(struct layer_stack *stack, size_t index)
{
    struct stacked_layer *items = stack->layers.items;
    layer_release(&items[index].layer);
    memmove(&items[index], &items[index + 1], (--stack->layers.count - index) * sizeof *items);
}

void layer_stack_prune(struct layer_stack *stack, int64_t time_us)
{
    for (size_t i = stack->layers.count; i-- > 0;) {
        if (stack->layers.items[i].layer.end_us <= time_us) {
            remove_at(stack, i);
        }
    }
}

void layer_stack_clear(struct layer_stack *stack)
{
    layer_stack_prune(stack, NEVER);
    free(stack->layers.items);
    *stack = (struct layer_stack){.last_order = stack->last_order, .revision = stack->revision + 1};
}

size_t layer_stack_count(const struct layer_stack *stack, int64_t now_us)
{
    size_t count = 0;
    for (size_t i = 0; i < stack->layers.count; i++) {
        count += stack->layers.items[i].layer.end_us > now_us;
    }
    return count;
}

/* NULL matches any key. */
static bool has_key(const struct stacked_layer *item, const char *key, int64_t now_us)
{
    return item->layer.end_us > now_us && (!key || strcasecmp(item->key.text, key) == 0);
}

struct stacked_layer *layer_stack_find(const struct layer_stack *stack, const char *key,
                                       int64_t now_us)
{
    for (size_t i = 0; i < stack->layers.count; i++) {
        if (stack->layers.items[i].removed_us == NEVER &&
            has_key(&stack->layers.items[i], key, now_us)) {
            return &stack->layers.items[i];
        }
    }
    return NULL;
}

static void update_end(struct stacked_layer *item)
{
    struct layer *layer = &item->layer;
    int64_t length_us = item->loops * layer->timeline->show->duration_us;
    bool runs_out = item->loops > 0 && (double)length_us / layer->speed < (double)(NEVER / 2);
    layer->end_us = MIN(item->removed_us, runs_out ? layer_clock_us(layer, length_us) : NEVER);
}

/* Ends a layer with a fade that starts at `from_us`, unless it ends sooner already. */
static void fade_out(struct layer_stack *stack, struct stacked_layer *item, int64_t from_us,
                     int64_t fade_us, int64_t now_us)
{
    struct layer *layer = &item->layer;
    if (item->removed_us <= from_us + fade_us) {
        return;
    }
    if (fade_us > 0) {
        layer->from_color = layer->color = layer_color(layer, from_us);
        layer->opacity = (struct linear_ramp){from_us, from_us + fade_us,
                                              linear_ramp_at(&layer->opacity, from_us), 0};
    }
    bool never_starts = layer->start_us > now_us && layer->start_us >= from_us;
    item->removed_us = never_starts ? now_us : from_us + fade_us;
    update_end(item);
    stack->revision++;
}

static void replace(struct layer_stack *stack, const char *key, int64_t from_us, int64_t fade_us,
                    int64_t now_us)
{
    for (size_t i = 0; i < stack->layers.count; i++) {
        if (has_key(&stack->layers.items[i], key, now_us)) {
            fade_out(stack, &stack->layers.items[i], from_us, fade_us, now_us);
        }
    }
}

void layer_stack_release(struct layer_stack *stack, const char *key, int64_t fade_us,
                         int64_t now_us)
{
    for (size_t i = 0; i < stack->layers.count; i++) {
        struct stacked_layer *item = &stack->layers.items[i];
        bool is_pulse = fade_us == 0 && item->layer.start_us <= now_us && now_us < item->seen_us;
        if (has_key(item, strcmp(key, "*") == 0 ? NULL : key, now_us)) {
            fade_out(stack, item, is_pulse ? item->seen_us : now_us, fade_us, now_us);
        }
    }
}

/* In a full stack, a layer that is on its way out gives up its place. */
static bool make_room(struct layer_stack *stack, const char *key, int64_t now_us,
                      struct error *error)
{
    if (stack->layers.count == MAX_LAYERS) {
        layer_stack_prune(stack, now_us);
    }
    for (size_t i = 0; stack->layers.count == MAX_LAYERS && i < MAX_LAYERS; i++) {
        if (stack->layers.items[i].removed_us != NEVER ||
            has_key(&stack->layers.items[i], key, now_us)) {
            remove_at(stack, i);
            stack->revision++;
        }
    }
    if (stack->layers.count == MAX_LAYERS) {
        return FAIL(error, "\"%s\" is refused, since there are %d layers already; release some",
                    key, MAX_LAYERS);
    }
    return ARRAY_RESERVE(&stack->layers, stack->layers.count + 1) || FAIL_NO_MEMORY(error);
}

/* There must be room. The stack gets its own references. */
static struct stacked_layer *insert(struct layer_stack *stack, const char *key, int priority,
                                    int loops, const struct layer *layer,
                                    const struct timeline *base)
{
    struct stacked_layer *items = stack->layers.items;
    size_t index = stack->layers.count++;
    for (; index > 0 && items[index - 1].priority > priority; index--) {
        items[index] = items[index - 1];
    }
    items[index] = (struct stacked_layer){layer_copy(layer),
                                          format_text("%s", key),
                                          priority,
                                          ++stack->last_order,
                                          loops,
                                          layer->start_us + frame_time_us(base->show->rate, 1),
                                          NEVER};
    update_end(&items[index]);
    stack->revision++;
    return &items[index];
}

/* Returns the time from `position_us` to a show's next beat. The start of a loop counts as one. */
static int64_t time_to_beat_us(const struct show *show, int64_t position_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    int64_t time_us = position_us % show->duration_us;
    double beat = floor(tempo_beat_at(tempo, time_us));
    int64_t beat_us = tempo_time_us(tempo, beat);
    beat_us = beat_us >= time_us ? beat_us : tempo_time_us(tempo, beat + 1);
    return MAX(0, MIN(beat_us, show->duration_us) - time_us);
}

/* Takes the nearest layer beneath that has a tempo, or else the playlist's show. */
static int64_t next_beat_us(const struct layer_stack *stack, const char *key, int priority,
                            struct base_show base, int64_t now_us)
{
    for (size_t i = stack->layers.count; i-- > 0;) {
        const struct stacked_layer *item = &stack->layers.items[i];
        const struct layer *layer = &item->layer;
        if (layer->kind == LAYER_SHOW && layer->timeline->show->time_base.tempo.bpm > 0 &&
            item->priority <= priority && item->priority >= 0 && layer->start_us <= now_us &&
            layer->end_us > now_us && !has_key(item, key, now_us)) {
            int64_t position_us = layer_position_us(layer, now_us);
            return layer_clock_us(layer, position_us +
                                             time_to_beat_us(layer->timeline->show, position_us));
        }
    }
    struct playhead playhead = base.playhead ? *base.playhead : (struct playhead){0};
    playhead_advance(&playhead, now_us);
    const struct show *show = base.timeline->show;
    bool has_beats = playhead.playing && show->time_base.tempo.bpm > 0 && show->duration_us > 0;
    return has_beats ? playhead.clock_us + time_to_beat_us(show, playhead.time_us) : now_us;
}

bool layer_stack_start(struct layer_stack *stack, const struct trigger *trigger, const char *name,
                       struct timeline *timeline, struct base_show base, int64_t now_us,
                       struct error *error)
{
    const char *key = trigger->key.text[0] ? trigger->key.text : name;
    if (trigger->ignores_repeat && layer_stack_find(stack, key, now_us)) {
        return true;
    }
    if (!make_room(stack, key, now_us, error)) {
        return false;
    }
    int64_t start_us = trigger->waits_for_beat
                           ? next_beat_us(stack, key, trigger->priority, base, now_us)
                           : now_us;
    struct layer layer = {.kind = LAYER_SHOW,
                          .timeline = timeline,
                          .start_us = start_us,
                          .opacity = {start_us, start_us + trigger->fade_us, 0, 1},
                          .anchor_us = start_us,
                          .speed = trigger->speed};
    replace(stack, key, start_us, trigger->fade_us, now_us);
    insert(stack, key, trigger->priority, trigger->loops, &layer, base.timeline);
    return true;
}

const struct target *layer_target_named(const struct rig *rig, const char *name,
                                        struct error *error)
{
    const struct target *target = names_find(&rig->targets, name);
    if (!target) {
        struct spelling spelling = names_nearest(&rig->targets, name);
        error_set(error, "no fixture or group named \"%s\"%s", name,
                  spelling_hint(&spelling, "use a name from the rig").text);
    }
    return target;
}

/* A new colour fades from the one that it replaces, and not from what lies beneath. */
static bool set_color(struct layer_stack *stack, const struct trigger *trigger,
                      struct timeline *timeline, int64_t now_us, struct error *error)
{
    const char *key = trigger->name.text;
    struct layer layer = {.kind = LAYER_COLOR,
                          .timeline = timeline,
                          .start_us = now_us,
                          .opacity = {now_us, now_us + trigger->fade_us, 0, 1},
                          .speed = 1,
                          .target = layer_target_named(&timeline->show->rig, key, error),
                          .color = trigger->color};
    if (!layer.target || !make_room(stack, key, now_us, error)) {
        return false;
    }
    for (size_t i = 0; i < stack->layers.count; i++) {
        struct stacked_layer *old = &stack->layers.items[i];
        if (old->layer.kind == LAYER_COLOR && has_key(old, key, now_us)) {
            layer.from_color = layer_color(&old->layer, now_us);
            layer.opacity.from = layer_opacity(&old->layer, now_us);
            old->layer.end_us = old->removed_us = now_us;
        }
    }
    replace(stack, key, now_us, trigger->fade_us, now_us);
    insert(stack, key, trigger->priority, 0, &layer, timeline);
    return true;
}

static void set_speed(struct layer_stack *stack, const char *key, double speed, int64_t now_us)
{
    for (size_t i = 0; i < stack->layers.count; i++) {
        struct stacked_layer *item = &stack->layers.items[i];
        struct layer *layer = &item->layer;
        if (layer->kind == LAYER_SHOW && has_key(item, key, now_us) && layer->speed != speed) {
            int64_t anchor_us = MAX(now_us, layer->start_us);
            layer->position_us = layer_position_us(layer, anchor_us);
            layer->anchor_us = anchor_us;
            layer->speed = speed;
            update_end(item);
            stack->revision++;
        }
    }
}

bool layer_stack_apply(struct layer_stack *stack, const struct trigger *trigger,
                       struct base_show base, int64_t now_us, struct error *error)
{
    if (trigger->kind == TRIGGER_SET) {
        return set_color(stack, trigger, base.timeline, now_us, error);
    }
    if (trigger->kind == TRIGGER_SPEED) {
        set_speed(stack, trigger->name.text, trigger->speed, now_us);
    } else {
        layer_stack_release(stack, trigger->name.text, trigger->fade_us, now_us);
    }
    return true;
}

static struct stacked_layer *add_pixel_layer(struct layer_stack *stack,
                                             const struct pixel_update *update,
                                             struct timeline *timeline, int64_t now_us,
                                             struct error *error)
{
    if (!make_room(stack, update->key, now_us, error)) {
        return NULL;
    }
    struct layer layer = {.kind = LAYER_PIXELS,
                          .timeline = timeline,
                          .start_us = now_us,
                          .opacity = {now_us, now_us, 1, 1},
                          .speed = 1,
                          .pixels = pixel_buffer_new(&timeline->show->rig)};
    if (!layer.pixels) {
        error_set(error, "out of memory");
        return NULL;
    }
    replace(stack, update->key, now_us, 0, now_us);
    struct stacked_layer *item = insert(stack, update->key, update->priority, 0, &layer, timeline);
    pixel_buffer_release(layer.pixels);
    return item;
}

bool layer_stack_set_pixels(struct layer_stack *stack, const struct pixel_update *update,
                            struct timeline *timeline, int64_t now_us, struct error *error)
{
    struct stacked_layer *item = layer_stack_find(stack, update->key, now_us);
    bool is_new = !item || item->layer.kind != LAYER_PIXELS || item->priority != update->priority;
    const struct rig *rig = is_new ? &timeline->show->rig : item->layer.pixels->rig;
    const struct target *target =
        update->target ? layer_target_named(rig, update->target, error) : NULL;
    if ((update->target && !target) ||
        (is_new && !(item = add_pixel_layer(stack, update, timeline, now_us, error)))) {
        return false;
    }
    if (!pixel_buffer_unshare(&item->layer.pixels)) {
        return FAIL_NO_MEMORY(error);
    }
    stack->revision += pixel_buffer_write(item->layer.pixels, target, update->data);
    return true;
}
