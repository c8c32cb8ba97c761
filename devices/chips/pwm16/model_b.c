/* The parts of the model that are specific to the PCA9955B: gradation and fault detection. */
#include <string.h>

#include "devices/chips/pwm16/model_internal.h"

enum { EFLAG0 = PWM16B_PWMALL + PWM16_EFLAG0_AFTER_PWMALL };

void pwm16b_reset(struct pwm16 *chip)
{
    chip->written[PWM16_MODE2] = PWM16B_MODE2_RESERVED;
    for (unsigned i = 0; i < 4; i++) {
        chip->written[PWM16_LEDOUT0 + i] = 0xaa;
        chip->written[PWM16B_GRAD_GRP_SEL0 + i] = (uint8_t)(0x55 * i);
    }
}

void pwm16b_detect_faults(struct pwm16 *chip)
{
    const struct model_environment *leds = &chip->base.environment;
    for (unsigned channel = 0; (leds->open_leds || leds->shorted_leds) && channel < PWM16_CHANNELS;
         channel++) {
        unsigned level = chip->applied[PWM16B_PWM0 + channel];
        unsigned flag = leds->open_leds >> channel & 1
                            ? PWM16B_EFLAG_OPEN
                            : (unsigned)(leds->shorted_leds >> channel & 1);
        if (driver_state(chip, channel) >= PWM16_LDR_PWM && level >= 8 && level < 0xff && flag) {
            chip->written[EFLAG0 + channel / 4] |= (uint8_t)(flag << channel % 4 * 2);
            chip->written[PWM16_MODE2] |= PWM16B_MODE2_ERROR;
        }
    }
}

static void store_control(struct pwm16 *chip, uint8_t value)
{
    for (unsigned group = 0; group < PWM16B_GROUPS; group++) {
        unsigned start = 2U << 2 * group;
        if ((value ^ chip->written[PWM16B_GRAD_CNTL]) & start) {
            uint_put(chip->starts[group], value & start ? (uint64_t)chip->base.frame : 0, 4);
        }
    }
    chip->written[PWM16B_GRAD_CNTL] = value;
}

bool pwm16b_store(struct pwm16 *chip, unsigned index, uint8_t value)
{
    if (index == PWM16_MODE2) {
        bool clears = value & PWM16B_MODE2_CLRERR;
        memset(&chip->written[EFLAG0], 0, clears ? 4 : 0);
        chip->written[index] =
            (uint8_t)((clears ? 0 : chip->written[index] & PWM16B_MODE2_ERROR) |
                      PWM16B_MODE2_RESERVED |
                      (value & (PWM16_MODE2_DMBLNK | PWM16_MODE2_OCH | PWM16B_MODE2_EXP_EN)));
    } else if (index == PWM16B_GRAD_CNTL) {
        store_control(chip, value);
    }
    return index == PWM16_MODE2 || index == PWM16B_GRAD_CNTL;
}

/* Only continuous ramping up and down is modelled. Any other mode stays at its peak current. */
unsigned pwm16b_gradation(const struct pwm16 *chip, unsigned channel, struct light *light)
{
    static const double holds_s[] = {0, 0.25, 0.5, 0.75, 1, 2, 4, 6};
    if (!(chip->applied[PWM16B_GRAD_MODE_SEL0 + channel / 8] >> channel % 8 & 1)) {
        return chip->applied[PWM16B_IREF0 + channel];
    }
    unsigned group = chip->applied[PWM16B_GRAD_GRP_SEL0 + channel / 4] >> channel % 4 * 2 & 3;
    const uint8_t *settings = &chip->applied[PWM16B_RAMP_RATE0 + 4 * group];
    unsigned rate = settings[0];
    unsigned hold = settings[2];
    unsigned peak_iref = settings[3];
    unsigned steps = (peak_iref + (rate & 0x3f)) / ((rate & 0x3f) + 1) + 1;
    if (rate >= PWM16B_RAMP_UP_AND_DOWN &&
        (chip->applied[PWM16B_GRAD_CNTL] >> 2 * group & 3) == PWM16B_START_AND_REPEAT) {
        light->breath =
            (struct breath){steps * (settings[1] & PWM16B_STEP_TIME_SLOW ? 0.008 : 0.0005) *
                                ((settings[1] & 0x3f) + 1),
                            hold & PWM16B_HOLD_ON ? holds_s[hold >> 3 & 7] : 0,
                            hold & PWM16B_HOLD_OFF ? holds_s[hold & 7] : 0};
        light->breath_frame = (int64_t)uint_at(chip->starts[group], 4);
    }
    return peak_iref;
}
