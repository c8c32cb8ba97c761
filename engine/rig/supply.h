/* A rig's power supply and LED voltages. */
#ifndef CUELIGHT_ENGINE_RIG_SUPPLY_H
#define CUELIGHT_ENGINE_RIG_SUPPLY_H

#include "engine/document/bind.h"

struct voltage {
    const struct node *node;
    double volts;
};

struct supply {
    const struct node *node;
    double supply_volts, led_volts, logic_volts;
    double ambient_c;
    double limit_ma; /* 0 for none */
};

extern const struct schema supply_schema, voltage_schema;

#endif
