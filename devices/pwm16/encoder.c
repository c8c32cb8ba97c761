#include <math.h>
#include <string.h>

#include "devices/pwm16/pwm16.h"
#include "devices/pwm16/registers.h"

#define IREF_STEP_MA_OHMS 225.0 /* 900 mV / 4, over Rext */
#define SINK_MOST_MA 57.375
#define SWITCH_MOST_MA 100.0

enum { LEDOUT_COUNT = 4, ALL_ON_PWM = PWM16_LDR_PWM * 0x55 };

const struct register_map pwm16_registers = {
    .increment_flag = PWM16_CONTROL_AIF, /* always: without it, AI = 01 is reserved */
    .writable = 0x3ffff3e,               /* MODE2 to PWM15, but for the unused 06h and 07h */
    .immediate = 1 << PWM16_MODE2,
    .resting = {{
        [PWM16_MODE2] = PWM16_MODE2_RESERVED,
        [PWM16_LEDOUT0] = ALL_ON_PWM,
        ALL_ON_PWM,
        ALL_ON_PWM,
        ALL_ON_PWM,
        [PWM16_GRPPWM] = 0xff,
    }},
    .first_selector = PWM16_LEDOUT0,
    .select_off = PWM16_LDR_OFF,
    .select_on = PWM16_LDR_ON,
    .select_level = PWM16_LDR_PWM,
    .first_level = PWM16_PWM0,
    .all_levels = PWM16_PWMALL,
    .can_roll_over = true,
    .has_group_addresses = true,
    .group_dimmer =
        &(const struct group_dimmer){
            .level_register = PWM16_GRPPWM,
            .selector = PWM16_LDR_GROUP,
            .mode_register = PWM16_MODE2,
            .mode_dim = PWM16_MODE2_RESERVED,
            .mode_blink = PWM16_MODE2_RESERVED | PWM16_MODE2_DMBLNK,
        },
    .blinker_count = 1,
    .blinkers = {{
        .period_register = PWM16_GRPFREQ,
        .duty_register = PWM16_GRPPWM,
        .selector = PWM16_LDR_GROUP,
        .rate_hz = 15.26,
    }},
};

static void write_run(const struct chip_setup *setup, uint8_t first, const uint8_t *values,
                      size_t count, struct bytes *packed)
{
    uint8_t *data = traffic_add(packed, setup->address, 0, 1 + count);
    if (data) {
        data[0] = PWM16_CONTROL_AIF | first;
        memcpy(data + 1, values, count);
    }
}

static uint8_t iref_for(const struct chip_setup *setup)
{
    return (uint8_t)fmin(255, floor(setup->current_ma * setup->rext_ohms / IREF_STEP_MA_OHMS));
}

/* An unused output must have an IREF of 0 (PCA9955 datasheet, 7.3.16). */
static void write_currents(const struct chip_setup *setup, struct bytes *packed)
{
    uint8_t irefs[PWM16_CHANNELS];
    for (unsigned channel = 0; channel < PWM16_CHANNELS; channel++) {
        irefs[channel] = setup->used_channels >> channel & 1 ? iref_for(setup) : 0;
    }
    write_run(setup, PWM16_IREF0, irefs, sizeof irefs, packed);
}

/* MODE1 comes last, so that the chip answers a group address only once that is programmed. */
static void write_offset_and_groups(const struct chip_setup *setup, struct bytes *packed)
{
    const uint8_t *groups = setup->group_addresses;
    uint8_t mode1 = setup->roll_over ? PWM16_MODE1_AI0 : 0;
    uint8_t values[1 + CHIP_GROUP_SLOTS] = {setup->offset};
    for (unsigned sub = 1; sub < CHIP_GROUP_SLOTS; sub++) {
        values[sub] = (uint8_t)((groups[sub] ? groups[sub] : setup->chip->sub_call) << 1);
        mode1 |= (uint8_t)(groups[sub] ? PWM16_MODE1_SUB1 >> (sub - 1) : 0);
    }
    values[CHIP_GROUP_SLOTS] = (uint8_t)((groups[0] ? groups[0] : setup->chip->all_call) << 1);
    mode1 |= groups[0] ? PWM16_MODE1_ALLCALL : 0;
    write_run(setup, PWM16_OFFSET, values, sizeof values, packed);
    write_run(setup, PWM16_MODE1, &mode1, 1, packed);
}

static void encode_step(enum setup_step step, const struct chip_setup *setup,
                        const struct chip_state *state, size_t count, struct bytes *packed)
{
    (void)count;
    const struct pwm16_variant *variant = setup->chip->variant;
    const uint8_t *registers = state->bytes;
    switch (step) {
    case SETUP_DARKEN:
        write_run(setup, PWM16_LEDOUT0, (const uint8_t[LEDOUT_COUNT]){0}, LEDOUT_COUNT, packed);
        break;
    case SETUP_MODES:
        write_run(setup, PWM16_MODE1, (const uint8_t[]){0, registers[PWM16_MODE2]}, 2, packed);
        break;
    case SETUP_CONFIGURE:
        if (variant->has_iref) {
            write_currents(setup, packed);
        }
        write_offset_and_groups(setup, packed);
        break;
    default: /* levels before selectors, in case an adapter puts a STOP between them */
        write_run(setup, PWM16_GRPPWM, registers + PWM16_GRPPWM, 2 + PWM16_CHANNELS, packed);
        write_run(setup, PWM16_MODE2, registers + PWM16_MODE2, 1 + LEDOUT_COUNT, packed);
    }
}

static double sink_current_ma(const struct chip_setup *setup)
{
    return iref_for(setup) * IREF_STEP_MA_OHMS / setup->rext_ohms;
}

static void sink_current_range(const struct chip_setup *setup, double *least_ma, double *most_ma)
{
    *least_ma = IREF_STEP_MA_OHMS / setup->rext_ohms;
    *most_ma = fmin(SINK_MOST_MA, 255 * IREF_STEP_MA_OHMS / setup->rext_ohms);
}

static void switch_current_range(const struct chip_setup *setup, double *least_ma, double *most_ma)
{
    (void)setup;
    *least_ma = 0;
    *most_ma = SWITCH_MOST_MA;
}

const struct chip_encoder pwm16_sink_encoder = {encode_step, sink_current_ma, sink_current_range};
const struct chip_encoder pwm16_switch_encoder = {encode_step, chip_resistor_current_ma,
                                                  switch_current_range};
