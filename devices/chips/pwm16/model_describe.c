/* Register names and descriptions, for `dump --explain` and the preview. */
#include "base/array.h"
#include "devices/chips/pwm16/model_internal.h"

struct short_string pwm16_describe(const struct model *model, unsigned channel)
{
    const struct pwm16 *chip = (const struct pwm16 *)model;
    const uint8_t *group = &chip->applied[variant_of(chip)->grppwm];
    unsigned state = driver_state(chip, channel);
    struct short_string text =
        state < PWM16_LDR_PWM
            ? format_text("LDR%u = %s", channel, state == PWM16_LDR_ON ? "01 (on)" : "00 (off)")
            : format_text("PWM%u = %02Xh", channel,
                          chip->applied[variant_of(chip)->pwm0 + channel]);
    if (state == PWM16_LDR_GROUP) {
        format_append(&text, ", GRPPWM = %02Xh", *group);
        if (chip->written[PWM16_MODE2] & PWM16_MODE2_DMBLNK) {
            format_append(&text, ", GRPFREQ = %02Xh", group[PWM16_GRPFREQ_AFTER_GRPPWM]);
        }
    }
    format_append(&text, "%s",
                  model_light(model, channel).breath.ramp_s > 0 ? ", in gradation" : "");
    return text;
}

struct short_string pwm16_name_next_register(const struct model *model)
{
    static const char *const group_registers[] = {"RAMP_RATE", "STEP_TIME", "HOLD_CNTL", "IREF"};
    const struct pwm16_variant *variant = pwm16_variant_of(model->chip);
    unsigned b = variant->is_b;
    const struct {
        const char *name;
        unsigned first, count, first_number;
    } rows[] = {
        {"MODE", PWM16_MODE1, 2, 1},
        {"LEDOUT", PWM16_LEDOUT0, 4, 0},
        {"GRPPWM", variant->grppwm, 1, 0},
        {"GRPFREQ", variant->grppwm + PWM16_GRPFREQ_AFTER_GRPPWM, 1, 0},
        {"PWM", variant->pwm0, 16, 0},
        {"IREF", variant->iref0, 16, 0},
        {"GRAD_MODE_SEL", PWM16B_GRAD_MODE_SEL0, 2 * b, 0},
        {"GRAD_GRP_SEL", PWM16B_GRAD_GRP_SEL0, 4 * b, 0},
        {"GRAD_CNTL", PWM16B_GRAD_CNTL, b, 0},
        {"OFFSET", variant->offset, 1, 0},
        {"SUBADR", variant->offset + PWM16_SUBADR1_AFTER_OFFSET, 3, 1},
        {"ALLCALLADR", variant->offset + PWM16_ALLCALLADR_AFTER_OFFSET, 1, 0},
        {"RESERVED", variant->pwmall - 3U, 3 * !b, 1},
        {"PWMALL", variant->pwmall, 1, 0},
        {"IREFALL", variant->pwmall + PWM16_IREFALL_AFTER_PWMALL, 1, 0},
        {"EFLAG", variant->pwmall + PWM16_EFLAG0_AFTER_PWMALL, 2 + 2 * b, 0},
    };
    unsigned index = ((const struct pwm16 *)model)->control & POINTER_MASK;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        unsigned offset_in_row = index - rows[i].first;
        if (offset_in_row < rows[i].count) {
            return rows[i].count == 1
                       ? format_text("%s", rows[i].name)
                       : format_text("%s%u", rows[i].name, rows[i].first_number + offset_in_row);
        }
    }
    unsigned offset_in_row = index - PWM16B_RAMP_RATE0;
    return offset_in_row < 4 * PWM16B_GROUPS * b
               ? format_text("%s_GRP%u", group_registers[offset_in_row % 4], offset_in_row / 4)
               : format_text("unused-%02Xh", index);
}
