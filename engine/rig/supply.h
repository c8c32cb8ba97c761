/* A rig's power supplies and LED voltages. */
#ifndef CUELIGHT_ENGINE_RIG_SUPPLY_H
#define CUELIGHT_ENGINE_RIG_SUPPLY_H

#include "engine/document/bind.h"

enum { MAX_SUPPLIES = 64 }; /* including the main one */

/* The field by which a device or a fixture names its supply. */
#define SUPPLY_FIELD(type, fallback_help)                                                          \
    {                                                                                              \
        FIELD("supply", FIELD_TEXT, type, supply_name),                                            \
            .refers = REFERS_SUPPLY,                                                               \
            .help = "one of the rig's \"supplies\", for its LEDs; by default, " fallback_help      \
    }

struct voltage {
    const struct node *node;
    double volts;
};

/* The main supply, which is the rig's "power", or one of its "supplies". */
struct supply {
    const struct node *node;
    const char *name; /* NULL for the main supply */
    double supply_volts, led_volts;
    double limit_ma; /* 0 for none */
    bool dim_to_limit;
    double logic_volts, ambient_c; /* only the main supply has these, for the whole rig */

    size_t index; /* 0 for the main supply */
};

extern const struct schema main_supply_schema, supply_schema, voltage_schema;

#endif
