#include "engine/rig/supply.h"

#define LED_VOLTS                                                                                  \
    .min = 0.1, .max = 100, .help = "the voltage across a channel's lit LEDs and resistor"

static const struct field voltage_fields[] = {
    {FIELD("value", FIELD_NUMBER, struct voltage, volts), LED_VOLTS},
    {0},
};

const struct schema voltage_schema = {
    .name = "volts", .size = sizeof(struct voltage), .fields = voltage_fields, .is_scalar = true};

#define COMMON_FIELDS                                                                              \
    {FIELD("supply_volts", FIELD_NUMBER, struct supply, supply_volts),                             \
     .sample = "5",                                                                                \
     .required = true,                                                                             \
     .min = 1,                                                                                     \
     .max = 100,                                                                                   \
     .help = "the LED supply's voltage"},                                                          \
        {FIELD("led_volts", FIELD_NUMBER, struct supply, led_volts), .sample = "3",                \
         .required = true, LED_VOLTS},                                                             \
        {FIELD("limit_ma", FIELD_NUMBER, struct supply, limit_ma), .min = 1, .max = 1e7,           \
         .help = "the LED supply's maximum current, in mA"},                                       \
    {                                                                                              \
        FIELD("dim_to_limit", FIELD_FLAG, struct supply, dim_to_limit),                            \
            .help = "true to dim its LEDs wherever they would draw more than \"limit_ma\""         \
    }

static const struct field main_supply_fields[] = {
    COMMON_FIELDS,
    {FIELD("logic_volts", FIELD_NUMBER, struct supply, logic_volts), .fallback = "5", .min = 2,
     .max = 6, .help = "the chips' logic supply voltage"},
    {FIELD("ambient_c", FIELD_NUMBER, struct supply, ambient_c), .fallback = "25", .min = -60,
     .max = 125, .help = "the air temperature around the chips, in °C"},
    {0},
};

const struct schema main_supply_schema = {
    .name = "power", .size = sizeof(struct supply), .fields = main_supply_fields};

static const struct field supply_fields[] = {NAME_FIELD(struct supply), COMMON_FIELDS, {0}};

const struct schema supply_schema = {
    .name = "supply", .size = sizeof(struct supply), .fields = supply_fields};
