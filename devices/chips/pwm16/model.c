/*
 * Section and table numbers are those of the PCA9952/PCA9955 datasheet, rev. 7.2. The UFm parts
 * differ in that they never acknowledge, cannot be read, and ignore writes to unused registers.
 */
#include <string.h>

#include "devices/chips/pwm16/model_internal.h"

static bool acknowledges(const struct pwm16 *chip)
{
    return chip->base.chip->bus == BUS_I2C;
}

static bool is_pulsing(const struct pwm16 *chip)
{
    for (unsigned channel = 0; channel < PWM16_CHANNELS; channel++) {
        if (driver_state(chip, channel) >= PWM16_LDR_PWM &&
            model_light(&chip->base, channel).duty > 0) {
            return true;
        }
    }
    return false;
}

static void update_outputs(struct pwm16 *chip)
{
    unsigned offset = variant_of(chip)->offset;
    if (chip->applied[offset] != chip->written[offset] && is_pulsing(chip)) {
        model_record_violation(&chip->base, "OFFSET changed while an output was pulsing");
    }
    memcpy(chip->applied, chip->written, sizeof chip->applied);
    if (variant_of(chip)->is_b) {
        pwm16b_detect_faults(chip);
    }
}

static void reset(struct model *model)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    const struct pwm16_variant *variant = variant_of(chip);
    *chip = (struct pwm16){.base = *model, .control = PWM16_CONTROL_AIF};
    chip->written[PWM16_MODE1] = PWM16_MODE1_SUB1 | PWM16_MODE1_ALLCALL;
    chip->written[PWM16_MODE2] = PWM16_MODE2_RESERVED;
    chip->written[variant->grppwm] = 0xff;
    chip->written[variant->offset] = 8;
    memset(&chip->written[variant->offset + PWM16_SUBADR1_AFTER_OFFSET], model->chip->sub_call << 1,
           3);
    chip->written[variant->offset + PWM16_ALLCALLADR_AFTER_OFFSET] =
        (uint8_t)(model->chip->all_call << 1);
    if (variant->is_b) {
        pwm16b_reset(chip);
    }
    update_outputs(chip);
}

static bool responds_to(const struct pwm16 *chip, uint8_t address)
{
    /* SUB1, SUB2, SUB3 and ALLCALL are in the same order in MODE1 as their address registers. */
    for (unsigned i = 0; i < CHIP_GROUP_SLOTS; i++) {
        bool enabled = chip->written[PWM16_MODE1] & PWM16_MODE1_SUB1 >> i;
        if (enabled &&
            chip->written[variant_of(chip)->offset + PWM16_SUBADR1_AFTER_OFFSET + i] >> 1 ==
                address) {
            return true;
        }
    }
    return address == chip->base.address;
}

static bool start(struct model *model, uint8_t address, bool read)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    bool general_call = address == GENERAL_CALL;
    chip->has_accessed_top = false;
    chip->reset_at_stop = false; /* 7.7: the STOP must follow the byte */
    chip->expecting = general_call ? EXPECT_RESET_BYTE : EXPECT_CONTROL;
    model->addressed =
        general_call ? !read : responds_to(chip, address) && (!read || acknowledges(chip));
    return model->addressed && acknowledges(chip);
}

/*
 * Table 5. A pointer outside the selected range keeps incrementing until it enters it. But by 7.2,
 * auto-increment cannot start above the last range, so there the pointer stays.
 */
static void advance_pointer(struct pwm16 *chip)
{
    const struct pwm16_variant *variant = variant_of(chip);
    unsigned last = variant->pwmall - 1U;
    unsigned pwm15 = variant->pwm0 + 15U;
    const unsigned loops[4][2] = {
        {PWM16_MODE1, last},
        {variant->pwm0, pwm15},
        {PWM16_MODE1, variant->has_iref ? variant->iref0 + 15U : pwm15},
        {variant->grppwm, pwm15},
    };
    unsigned mode = (chip->written[PWM16_MODE1] & (PWM16_MODE1_AI1 | PWM16_MODE1_AI0)) >> 5;
    unsigned pointer = chip->control & POINTER_MASK;
    if (!(chip->control & PWM16_CONTROL_AIF)) {
        if (mode != 0) {
            model_record_violation(&chip->base, "AIF = 0 is reserved unless AI1 and AI0 are 0");
        }
        return;
    }
    if (pointer > last) {
        if (chip->has_accessed_top) {
            model_record_violation(&chip->base,
                                   "auto-increment does not reach PWMALL, IREFALL or EFLAGn");
        }
        chip->has_accessed_top = true;
    } else if (pointer == loops[mode][1]) {
        pointer = loops[mode][0];
    } else {
        pointer = pointer == last ? PWM16_MODE1 : (pointer + 1) & POINTER_MASK;
    }
    chip->control = (uint8_t)(PWM16_CONTROL_AIF | pointer);
}

static bool is_used(const struct pwm16 *chip, unsigned index)
{
    const struct pwm16_variant *variant = variant_of(chip);
    unsigned eflag = index - variant->pwmall - PWM16_EFLAG0_AFTER_PWMALL;
    if (variant->is_b) {
        return index <= variant->pwmall + 1U || eflag < 4;
    }
    if (index - variant->iref0 < PWM16_CHANNELS ||
        index - variant->pwmall == PWM16_IREFALL_AFTER_PWMALL) {
        return variant->has_iref;
    }
    return index <= PWM16_LEDOUT3 || index - variant->grppwm < 2 + PWM16_CHANNELS ||
           (index >= variant->offset && index <= variant->pwmall) ||
           (eflag < 2 && acknowledges(chip));
}

/* 7.3.16: only outputs that are not off are tested, and open LEDs hide shorted ones. */
static void run_fault_test(struct pwm16 *chip)
{
    uint64_t tested = 0;
    for (unsigned channel = 0; channel < PWM16_CHANNELS; channel++) {
        tested |= (uint64_t)(driver_state(chip, channel) != PWM16_LDR_OFF) << channel;
    }
    uint64_t open = chip->base.environment.open_leds & tested;
    uint64_t flags = open ? open : chip->base.environment.shorted_leds & tested;
    chip->written[PWM16_PWMALL + PWM16_EFLAG0_AFTER_PWMALL] = (uint8_t)flags;
    chip->written[PWM16_PWMALL + PWM16_EFLAG0_AFTER_PWMALL + 1] = (uint8_t)(flags >> 8);
    chip->held_off_by_fault_test = true;
}

static void store_mode2(struct pwm16 *chip, uint8_t value)
{
    if (!acknowledges(chip) && (value & PWM16_MODE2_RESERVED_MASK) != PWM16_MODE2_RESERVED) {
        model_record_violation(&chip->base, "MODE2's reserved bits did not keep their values");
    }
    chip->written[PWM16_MODE2] =
        (value & (PWM16_MODE2_DMBLNK | PWM16_MODE2_OCH)) | PWM16_MODE2_RESERVED;
    if (acknowledges(chip) && value & PWM16_MODE2_FAULTTEST) {
        run_fault_test(chip);
    }
}

/* PWMALL and IREFALL are outside the range that updates on STOP, so they apply immediately. */
static void store_all(struct pwm16 *chip, unsigned first, uint8_t value)
{
    memset(&chip->written[first], value, PWM16_CHANNELS);
    memset(&chip->applied[first], value, PWM16_CHANNELS);
}

static void store(struct pwm16 *chip, unsigned index, uint8_t value)
{
    const struct pwm16_variant *variant = variant_of(chip);
    if (variant->is_b && pwm16b_store(chip, index, value)) {
        return;
    }
    if (index == PWM16_MODE1) {
        if (value & PWM16_MODE1_SLEEP) {
            model_record_violation(&chip->base,
                                   "SLEEP can leave the outputs undefined until a reset");
        }
        chip->written[index] = value & (uint8_t)~PWM16_MODE1_AIF;
    } else if (index == PWM16_MODE2) {
        store_mode2(chip, value);
    } else if (index - variant->pwmall <= PWM16_IREFALL_AFTER_PWMALL) {
        store_all(chip, index == variant->pwmall ? variant->pwm0 : variant->iref0, value);
    } else if (index - variant->offset <= PWM16_ALLCALLADR_AFTER_OFFSET) {
        chip->written[index] = value & (index == variant->offset ? 0x0f : 0xfe);
    } else if (index < variant->offset) {
        chip->written[index] = value;
    }
}

static bool write_data(struct pwm16 *chip, uint8_t byte)
{
    unsigned index = chip->control & POINTER_MASK;
    bool used = is_used(chip, index);
    chip->held_off_by_fault_test = false;
    if (used) {
        store(chip, index, byte);
    }
    if (chip->written[PWM16_MODE2] & PWM16_MODE2_OCH) {
        update_outputs(chip);
    }
    advance_pointer(chip);
    return used;
}

static bool write_byte(struct model *model, uint8_t byte)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    bool accepted = false;
    switch (chip->expecting) {
    case EXPECT_CONTROL:
        chip->control = byte;
        chip->expecting = EXPECT_DATA;
        accepted = true;
        break;
    case EXPECT_DATA:
        accepted = write_data(chip, byte);
        break;
    case EXPECT_RESET_BYTE:
        accepted = chip->reset_at_stop = byte == SOFTWARE_RESET;
        chip->expecting = accepted ? EXPECT_STOP : EXPECT_NOTHING;
        break;
    case EXPECT_STOP: /* a further byte aborts the reset on I2C; the UFm parts ignore it */
        chip->reset_at_stop = !acknowledges(chip);
        break;
    case EXPECT_NOTHING:
        break;
    }
    return accepted && acknowledges(chip);
}

static uint8_t read_byte(struct model *model)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    unsigned index = chip->control & POINTER_MASK;
    uint8_t value = chip->written[index];
    if (index == PWM16_MODE1 && chip->control & PWM16_CONTROL_AIF) {
        value |= PWM16_MODE1_AIF;
    }
    if (index == PWM16_MODE2 && model->environment.overheated) {
        value |= PWM16_MODE2_OVERTEMP;
    }
    chip->held_off_by_fault_test = false;
    advance_pointer(chip);
    return value;
}

static void stop(struct model *model)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    if (chip->reset_at_stop) {
        reset(model);
    } else {
        update_outputs(chip);
    }
}

static struct light light(const struct model *model, unsigned channel)
{
    const struct pwm16 *chip = (const struct pwm16 *)model;
    unsigned state = driver_state(chip, channel);
    bool disabled = model->environment.output_disabled && variant_of(chip)->has_output_enable;
    bool no_oscillator = chip->written[PWM16_MODE1] & PWM16_MODE1_SLEEP;
    if (state == PWM16_LDR_OFF || disabled || model->environment.overheated ||
        chip->held_off_by_fault_test || (no_oscillator && state != PWM16_LDR_ON)) {
        return (struct light){0};
    }
    const struct pwm16_variant *variant = variant_of(chip);
    unsigned level = chip->applied[variant->pwm0 + channel];
    struct light out = {
        .duty = state == PWM16_LDR_ON || (variant->is_b && level == 0xff) ? 1 : level / 256.0,
        .pwm_level = state == PWM16_LDR_ON ? 0 : level};
    unsigned iref = variant->is_b ? pwm16b_gradation(chip, channel, &out)
                                  : chip->applied[variant->iref0 + channel];
    out.current_ma =
        variant->has_iref ? iref * 900.0 / 4 / model->rext_ohms : model->resistor_current_ma;
    if (state == PWM16_LDR_GROUP) {
        double group_duty = chip->applied[variant->grppwm] / 256.0;
        if (chip->written[PWM16_MODE2] & PWM16_MODE2_DMBLNK && group_duty > 0) {
            out.blink_period_s =
                (chip->applied[variant->grppwm + PWM16_GRPFREQ_AFTER_GRPPWM] + 1) / 15.26;
            out.blink_duty = group_duty;
        } else {
            out.duty *= group_duty;
        }
    }
    return out;
}

static void get_state(const struct model *model, struct chip_state *state)
{
    const struct pwm16 *chip = (const struct pwm16 *)model;
    memcpy(&state->bytes[PWM16_MODE2], &chip->written[PWM16_MODE2], variant_of(chip)->pwm0 + 15U);
    unsigned iref0 = variant_of(chip)->iref0;
    memcpy(&state->bytes[iref0], &chip->written[iref0], PWM16_CHANNELS);
    if (variant_of(chip)->is_b) {
        memcpy(&state->bytes[PWM16B_RAMP_RATE0], &chip->written[PWM16B_RAMP_RATE0],
               PWM16B_OFFSET - PWM16B_RAMP_RATE0);
        memcpy(&state->bytes[PWM16B_STARTS], chip->starts, sizeof chip->starts);
    }
}

static void load_start_frames(struct model *model, const struct chip_state *state)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    if (variant_of(chip)->is_b) {
        memcpy(chip->starts, &state->bytes[PWM16B_STARTS], sizeof chip->starts);
    }
}

const struct model_ops pwm16_model = {
    .size = sizeof(struct pwm16),
    .reset = reset,
    .start = start,
    .write = write_byte,
    .read = read_byte,
    .name_next_register = pwm16_name_next_register,
    .stop = stop,
    .light = light,
    .describe = pwm16_describe,
    .load_start_frames = load_start_frames,
    .get_state = get_state,
};
