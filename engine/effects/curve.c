#include "engine/effects/curve.h"

#include <math.h>

#include "engine/effects/ease.h"

static const struct field key_fields[] = {
    {FIELD("at", FIELD_LENGTH, struct curve_key, at), .required = true,
     .help = "its time from the cue's start"},
    {FIELD("value", FIELD_QUANTITY, struct curve_key, text), .required = true,
     .help = "the field's value at that time"},
    EASE_FIELD(struct curve_key),
    {0},
};

static const struct schema key_schema = {
    .name = "key", .size = sizeof(struct curve_key), .fields = key_fields};

static const struct field curve_fields[] = {
    {FIELD("field", FIELD_TEXT, struct curve, name), .required = true, .sample = "opacity",
     .help = "the name of one of the cue's numeric fields"},
    {FIELD("keys", FIELD_LIST, struct curve, keys), .required = true, .schema = &key_schema,
     .min = 1, .help = "a list of times and values"},
    {0},
};

const struct schema curve_schema = {
    .name = "curve", .size = sizeof(struct curve), .fields = curve_fields};

bool field_takes_curve(const struct field *field)
{
    return !field->is_constant && (field->kind == FIELD_NUMBER || field->kind == FIELD_INTEGER ||
                                   field->kind == FIELD_LENGTH);
}

void check_key_order(const struct node *key, struct length at, struct length previous,
                     struct problems *problems)
{
    const struct node *written = node_find(key, "at");
    if (written && at.us < previous.us && !problems_with(problems, key, "at")) {
        problems_error(problems, written,
                       "this key is earlier than the one before it; list them in order of time");
    }
}

static bool parse_value(struct curve_key *key, const struct field *field, struct binder *binder)
{
    union {
        int integer;
        double number;
        struct length length;
    } parsed;
    struct error error;
    if (!key->text) {
        return false;
    }
    if (!scalar_parse(field, key->text, binder->time_base, &parsed, &error)) {
        problems_error(binder->problems, node_place(key->node, "value"), "%s", error.message);
        return false;
    }
    if (field->kind == FIELD_LENGTH) {
        key->value = (double)parsed.length.us;
        key->beats = parsed.length.in_beats ? parsed.length.beats : 0;
    } else {
        key->value = field->kind == FIELD_INTEGER ? parsed.integer : parsed.number;
    }
    return true;
}

void curve_link(struct curve *curve, const struct field *field, struct binder *binder)
{
    if (curve->keys.count > MAX_CURVE_KEYS) {
        problems_error(binder->problems, node_place(curve->node, "keys"),
                       "a curve has at most %d keys; remove some, or use several cues",
                       MAX_CURVE_KEYS);
        return;
    }
    bool is_valid = curve->keys.count > 0;
    curve->in_beats = field->is_period;
    for (size_t i = 0; i < curve->keys.count; i++) {
        struct curve_key *key = &curve->keys.items[i];
        is_valid &= parse_value(key, field, binder);
        if (field->is_period && field->kind == FIELD_NUMBER) { /* it is a number of beats */
            key->beats = key->value;
        }
        curve->in_beats &= key->beats > 0;
        if (i > 0) {
            check_key_order(key->node, key->at, key[-1].at, binder->problems);
        }
    }
    curve->field = is_valid ? field : NULL;
}

static int64_t key_us(const struct curve_key *key, const struct tempo *tempo, int64_t origin_us)
{
    return origin_us + length_from(tempo, &key->at, origin_us);
}

double curve_value(const struct curve *curve, const struct tempo *tempo, int64_t origin_us,
                   int64_t time_us)
{
    const struct curve_key *keys = curve->keys.items;
    size_t next = 0;
    for (size_t end = curve->keys.count; next < end;) {
        size_t middle = (next + end) / 2;
        if (key_us(&keys[middle], tempo, origin_us) <= time_us) {
            next = middle + 1;
        } else {
            end = middle;
        }
    }
    if (next == 0 || next == curve->keys.count) {
        return keys[next - (next > 0)].value;
    }
    const struct curve_key *from = &keys[next - 1];
    const struct curve_key *to = &keys[next];
    int64_t from_us = key_us(from, tempo, origin_us);
    double progress =
        (double)(time_us - from_us) / (double)(key_us(to, tempo, origin_us) - from_us);
    double eased = cubic_at(ease_cubic((enum ease)to->ease), progress);
    return curve->field->is_period ? 1 / ((1 - eased) / from->value + eased / to->value)
                                   : from->value + (to->value - from->value) * eased;
}

/* A period in beats is integrated over beats, so that it follows a changing tempo. */
static double clock_at(const struct curve *curve, const struct tempo *tempo, int64_t time_us)
{
    return curve->in_beats ? tempo_beat_at(tempo, time_us) : (double)time_us;
}

double curve_cycles(const struct curve *curve, const struct tempo *tempo, int64_t origin_us,
                    int64_t time_us)
{
    const double now = clock_at(curve, tempo, time_us);
    double start = clock_at(curve, tempo, origin_us);
    double start_rate = 0;
    double cycles = 1e-9; /* an edge exactly on a frame counts as passed */
    for (size_t i = 0; i < curve->keys.count; i++) {
        const struct curve_key *key = &curve->keys.items[i];
        const double end = fmax(start, clock_at(curve, tempo, key_us(key, tempo, origin_us)));
        const double end_rate = 1 / (curve->in_beats ? key->beats : key->value);
        start_rate = i == 0 ? end_rate : start_rate;
        double progress = now < end ? (now - start) / (end - start) : 1;
        double eased = cubic_integral(ease_cubic((enum ease)key->ease), progress);
        cycles += (end - start) * (start_rate * progress + (end_rate - start_rate) * eased);
        if (now < end) {
            return cycles;
        }
        start = end;
        start_rate = end_rate;
    }
    return cycles + (now - start) * start_rate;
}

void curve_store(const struct curve *curve, double value, void *fields)
{
    void *member = (char *)fields + curve->field->offset;
    if (curve->field->kind == FIELD_LENGTH) {
        *(struct length *)member = (struct length){.us = llround(value)};
    } else if (curve->field->kind == FIELD_INTEGER) {
        *(int *)member = (int)lround(value);
    } else {
        *(double *)member = value;
    }
}
