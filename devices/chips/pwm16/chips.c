#include "devices/chips/pwm16/pwm16.h"
#include "devices/chips/pwm16/registers.h"

#define FAMILY                                                                                     \
    .channels = PWM16_CHANNELS, .has_software_reset = true, .offset_count = 16,                    \
    .model = &pwm16_model

#define FIRST_GENERATION(...)                                                                      \
    FAMILY, .state_size = PWM16_PWM0 + PWM16_CHANNELS, .registers = &pwm16_registers,              \
            .variant = &(const struct pwm16_variant)                                               \
    {                                                                                              \
        PWM16_GRPPWM, PWM16_PWM0, PWM16_IREF0, PWM16_OFFSET, PWM16_PWMALL, __VA_ARGS__             \
    }

#define CURRENT_SINK(max_volts)                                                                    \
    .all_call = 0x70, .sub_call = 0x76, .settings = HAS_REXT, .ineffective_levels = 8,             \
    .volts = {3, 5.5, .max_output_volts = (max_volts), .headroom_volts = 0.8},                     \
    .encoder = &pwm16_sink_encoder

/* SDA and SCL each sink 30 mA at 0.4 V. */
#define ON_I2C                                                                                     \
    .bus = BUS_I2C, .max_clock_hz = 1000000,                                                       \
    .heat = {.c_per_w = 31, .supply_ma = 12, .bus_watts = 2 * 0.4 * 0.03}

#define ON_UFM .bus = BUS_UFM, .max_clock_hz = 5000000, .diagnosis = &pwm16_ufm_diagnosis

const struct chip chip_pca9952 = {
    FIRST_GENERATION(.has_iref = true, .has_output_enable = true),
    CURRENT_SINK(40),
    ON_I2C,
    .name = "pca9952",
    .label = "PCA9952",
    .first_address = 0x60,
    .last_address = 0x67,
    .diagnosis = &pwm16_i2c_diagnosis,
};

const struct chip chip_pca9955 = {
    FIRST_GENERATION(.has_iref = true),
    CURRENT_SINK(40),
    ON_I2C,
    .name = "pca9955",
    .label = "PCA9955",
    .first_address = 0x60,
    .last_address = 0x6f,
    .diagnosis = &pwm16_i2c_diagnosis,
};

/* The thermal rating is the PCA9955's, which has the same package. */
const struct chip chip_pca9955b = {
    FAMILY,
    CURRENT_SINK(20),
    ON_I2C,
    .name = "pca9955b",
    .label = "PCA9955B",
    .first_address = 0x01,
    .last_address = 0x7d,
    .state_size = PWM16B_STARTS + 4 * PWM16B_GROUPS,
    .registers = &pwm16b_registers,
    .diagnosis = &pwm16b_diagnosis,
    .variant = &(const struct pwm16_variant){PWM16B_GRPPWM, PWM16B_PWM0, PWM16B_IREF0,
                                             PWM16B_OFFSET, PWM16B_PWMALL, .has_iref = true,
                                             .has_output_enable = true, .is_b = true},
};

const struct chip chip_pcu9955 = {
    FIRST_GENERATION(.has_iref = true),
    CURRENT_SINK(40),
    ON_UFM,
    .name = "pcu9955",
    .label = "PCU9955",
    .heat = {.c_per_w = 31, .supply_ma = 12},
    .first_address = 0x60,
    .last_address = 0x6f,
};

const struct chip chip_pcu9655 = {
    FIRST_GENERATION(.has_iref = false),
    ON_UFM,
    .name = "pcu9655",
    .label = "PCU9655",
    .heat = {.c_per_w = 65, .supply_ma = 12, .on_ohms = 5},
    .volts = {3, 5.5, .max_output_volts = 40},
    .hazard = "latches an output off until the next power cycle if it is shorted at full duty",
    /* Inferred from five address pins, and an All Call address that "must not be used". */
    .first_address = 0x40,
    .last_address = 0x5f,
    .addresses_inferred = true,
    .all_call = 0x50,
    .sub_call = 0x56,
    .encoder = &pwm16_switch_encoder,
};
