#include "devices/pwm16/pwm16.h"
#include "devices/pwm16/registers.h"

#define FAMILY                                                                                     \
    .channels = PWM16_CHANNELS, .has_software_reset = true, .offset_count = 16,                    \
    .state_size = PWM16_PWM15 + 1, .registers = &pwm16_registers, .model = &pwm16_model

#define CURRENT_SINK                                                                               \
    .first_address = 0x60, .all_call = 0x70, .sub_call = 0x76, .has_rext = true,                   \
    .encoder = &pwm16_sink_encoder

/* SDA and SCL each sink 30 mA at 0.4 V. */
#define ON_I2C                                                                                     \
    .bus = BUS_I2C, .max_clock_hz = 1000000, .diagnosis = &pwm16_i2c_diagnosis,                    \
    .heat = {.c_per_w = 31, .supply_ma = 12, .bus_watts = 2 * 0.4 * 0.03}

#define ON_UFM .bus = BUS_UFM, .max_clock_hz = 5000000, .diagnosis = &pwm16_ufm_diagnosis

const struct chip chip_pca9952 = {
    FAMILY,
    CURRENT_SINK,
    ON_I2C,
    .name = "pca9952",
    .label = "PCA9952",
    .last_address = 0x67,
    .variant = &(const struct pwm16_variant){.has_iref = true, .has_output_enable = true},
};

const struct chip chip_pca9955 = {
    FAMILY,
    CURRENT_SINK,
    ON_I2C,
    .name = "pca9955",
    .label = "PCA9955",
    .last_address = 0x6f,
    .variant = &(const struct pwm16_variant){.has_iref = true},
};

const struct chip chip_pcu9955 = {
    FAMILY,
    CURRENT_SINK,
    ON_UFM,
    .name = "pcu9955",
    .label = "PCU9955",
    .heat = {.c_per_w = 31, .supply_ma = 12},
    .last_address = 0x6f,
    .variant = &(const struct pwm16_variant){.has_iref = true},
};

const struct chip chip_pcu9655 = {
    FAMILY,
    ON_UFM,
    .name = "pcu9655",
    .label = "PCU9655",
    .heat = {.c_per_w = 65, .supply_ma = 12, .on_ohms = 5},
    /* Five address pins, and an All Call that "must not be used" as one of their addresses. */
    .first_address = 0x40,
    .last_address = 0x5f,
    .addresses_inferred = true,
    .all_call = 0x50,
    .sub_call = 0x56,
    .encoder = &pwm16_switch_encoder,
    .variant = &(const struct pwm16_variant){.has_iref = false},
};
