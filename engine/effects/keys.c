#include "engine/effects/ramp.h"

struct key {
    const struct node *node;
    struct length at;
    struct color color;
    int ease;
};

struct keys {
    LIST_OF(struct key) list;
};

static const struct field key_fields[] = {
    {FIELD("at", FIELD_LENGTH, struct key, at), .required = true,
     .help = "its time from the cue's start"},
    COLOR_FIELD("color", struct key, color),
    EASE_FIELD(struct key),
    {0},
};

static const struct schema key_schema = {
    .name = "key", .size = sizeof(struct key), .fields = key_fields};

static const struct field fields[] = {
    {FIELD("keys", FIELD_LIST, struct keys, list), .required = true, .schema = &key_schema,
     .help = "a list of times and colours"},
    {0},
};

static void finish(void *object, const struct node *node, struct binder *binder)
{
    const struct keys *keys = object;
    const struct node *list = node_find(node, "keys");
    if (list && list->kind == NODE_LIST && !list->first_child) {
        problems_error(binder->problems, list, "there are no keys; add one");
    }
    for (size_t i = 1; i < keys->list.count; i++) {
        const struct key *key = &keys->list.items[i];
        check_key_order(key->node, key->at, key[-1].at, binder->problems);
    }
}

static int64_t key_us(const struct effect_context *context, const struct key *key)
{
    return length_from(context->show.tempo, &key->at, context->cue->origin_us);
}

static size_t first_key_after(const struct effect_context *context, int64_t elapsed_us)
{
    const struct keys *keys = context->fields;
    size_t low = 0;
    size_t high = keys->list.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (key_us(context, &keys->list.items[middle]) <= elapsed_us) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static size_t first_frame_from(const struct effect_context *context, size_t low, int64_t elapsed_us)
{
    size_t high = context->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (effect_elapsed_us(context, middle) < elapsed_us) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct keys *keys = context->fields;
    for (size_t first = 0, end; first < context->count; first = end) {
        size_t coming = first_key_after(context, effect_elapsed_us(context, first));
        const struct key *to = &keys->list.items[MIN(coming, keys->list.count - 1)];
        end = coming < keys->list.count ? first_frame_from(context, first, key_us(context, to))
                                        : context->count;
        if (coming == 0 || coming == keys->list.count) {
            paint_flat(block, first, end, &to->color);
            continue;
        }
        const struct key *from = to - 1;
        struct ramp ramp = {context->cue->origin_us + key_us(context, from),
                            key_us(context, to) - key_us(context, from), from->color, to->color,
                            (enum ease)to->ease};
        paint_ramp(block, first, end, &ramp, context->time_us);
    }
    return PAINT_OPAQUE;
}

const struct effect effect_keys = {
    .schema = {.name = "keys", .size = sizeof(struct keys), .fields = fields, .finish = finish},
    .paint = paint,
    .same_for_all_pixels = true,
};
