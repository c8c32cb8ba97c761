#include <string.h>

#include "devices/chips/pca9551/pca9551.h"
#include "devices/chips/pca9551/registers.h"

enum { ALL_OFF = PCA9551_LS_OFF * 0x55 };

#define BLINK_RATE_HZ 38.0 /* not the 44 of the other PCA955x parts */

static const struct register_map registers = {
    .increment_flag = PCA9551_CONTROL_AI,
    .writable = 0x7e, /* PSC0 to LS1 */
    .immediate = 0x7e,
    .dark_state = {{[PCA9551_PSC0] = 0xff, 0x80, 0xff, 0x80, ALL_OFF, ALL_OFF}},
    .first_selector = PCA9551_LS0,
    .select_off = PCA9551_LS_OFF,
    .select_on = PCA9551_LS_ON,
    .blinker_count = 2,
    .blinkers =
        {
            {PCA9551_PSC0, PCA9551_PWM0, PCA9551_LS_BLINK0, BLINK_RATE_HZ, true},
            {PCA9551_PSC1, PCA9551_PWM1, PCA9551_LS_BLINK1, BLINK_RATE_HZ, true},
        },
};

static void encode_step(enum setup_step step, const struct chip_setup *setup,
                        const struct chip_state *state, size_t count, struct bytes *packed)
{
    (void)count;
    if (step == SETUP_BLACKOUT) {
        const uint8_t data[] = {PCA9551_CONTROL_AI | PCA9551_LS0, ALL_OFF, ALL_OFF};
        traffic_add_copy(packed, setup->address, data, sizeof data);
    } else if (step == SETUP_STATE) {
        uint8_t data[PCA9551_REGISTER_COUNT] = {PCA9551_CONTROL_AI | PCA9551_PSC0};
        memcpy(data + 1, &state->bytes[PCA9551_PSC0], sizeof data - 1);
        traffic_add_copy(packed, setup->address, data, sizeof data);
    }
}

static void current_range(const struct chip_setup *setup, double *min_ma, double *max_ma)
{
    (void)setup;
    *min_ma = 0;
    *max_ma = 25;
}

const struct chip chip_pca9551 = {
    .name = "pca9551",
    .label = "PCA9551",
    .bus = BUS_I2C,
    .max_clock_hz = 400000,
    .channels = PCA9551_CHANNELS,
    .first_address = 0x60,
    .last_address = 0x67,
    .total_current_ma = 100,
    .heat = {.max_watts = 0.4, .supply_ma = 0.5, .on_ohms = 0.4 / 0.006}, /* 6 mA at 0.4 V */
    .volts = {2.3, 5.5, .max_output_volts = 5.5},
    .state_size = PCA9551_REGISTER_COUNT,
    .registers = &registers,
    .encoder =
        &(const struct chip_encoder){encode_step, chip_resistor_current_ma, current_range, NULL},
    .model = &pca9551_model,
    .diagnosis = &pca9551_diagnosis,
};
