/* A curve changes one numeric field of a cue over time. The effect need not know of it. */
#ifndef CUELIGHT_ENGINE_EFFECTS_CURVE_H
#define CUELIGHT_ENGINE_EFFECTS_CURVE_H

#include "engine/document/bind.h"

enum { MAX_CURVES = 16, MAX_CURVE_KEYS = 256 };

struct curve_key {
    const struct node *node;
    struct length at;
    const char *text;
    int ease;

    double value; /* of a length, in microseconds */
    double beats; /* of a length in beats */
};

struct curve {
    const struct node *node;
    const char *name;
    LIST_OF(struct curve_key) keys;

    const struct field *field; /* NULL if the curve has an error */
    bool is_opacity;           /* otherwise, the field is one of the effect's */
    bool in_beats;             /* it is a period, and every key's value is in beats */
};

extern const struct schema curve_schema;

/* Returns whether a curve can change this field of an effect. */
bool field_takes_curve(const struct field *field);

/* Parses the keys' values as values of `field`. Sets `curve->field` unless there is an error. */
void curve_link(struct curve *curve, const struct field *field, struct binder *binder);

/* Reports a key that is earlier than the one before it. */
void check_key_order(const struct node *key, struct length at, struct length previous,
                     struct problems *problems);

/* The keys' times count from `origin_us`. A period changes by its rate, which is its reciprocal. */
double curve_value(const struct curve *curve, const struct tempo *tempo, int64_t origin_us,
                   int64_t time_us);

/* For a period: returns the cycles that have passed since `origin_us`, by integrating the rate. */
double curve_cycles(const struct curve *curve, const struct tempo *tempo, int64_t origin_us,
                    int64_t time_us);

/* Stores a result of `curve_value` in the curve's field of an effect's `fields`. */
void curve_store(const struct curve *curve, double value, void *fields);

#endif
