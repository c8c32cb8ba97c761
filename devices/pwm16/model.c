/*
 * Section and table numbers are those of the PCA9952/PCA9955 datasheet, rev. 7.2. The UFm parts
 * differ in that they never acknowledge, cannot be read, and ignore writes to unused registers.
 */
#include <string.h>

#include "devices/pwm16/pwm16.h"
#include "devices/pwm16/registers.h"

enum { REGISTER_COUNT = 0x80, POINTER_MASK = 0x7f };

enum expecting { EXPECT_CONTROL, EXPECT_DATA, EXPECT_RESET_BYTE, EXPECT_STOP, EXPECT_NOTHING };

struct pwm16 {
    struct model base;
    uint8_t written[REGISTER_COUNT];
    uint8_t shown[PWM16_OFFSET + 1]; /* what the outputs go by, from LEDOUT0 on */
    uint8_t control;
    enum expecting expecting;
    bool reset_at_stop;
    bool held_off_by_fault_test;
};

static const struct pwm16_variant *variant_of(const struct pwm16 *chip)
{
    return chip->base.chip->variant;
}

static bool acknowledges(const struct pwm16 *chip)
{
    return chip->base.chip->bus == BUS_I2C;
}

static unsigned driver_state(const struct pwm16 *chip, unsigned channel)
{
    return chip->shown[PWM16_LEDOUT0 + channel / 4] >> channel % 4 * 2 & 3;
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
    if (chip->shown[PWM16_OFFSET] != chip->written[PWM16_OFFSET] && is_pulsing(chip)) {
        model_note_misuse(&chip->base, "OFFSET changed while an output was pulsing");
    }
    memcpy(chip->shown, chip->written, sizeof chip->shown);
}

static void reset(struct model *model)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    *chip = (struct pwm16){.base = *model, .control = PWM16_CONTROL_AIF};
    chip->written[PWM16_MODE1] = PWM16_MODE1_SUB1 | PWM16_MODE1_ALLCALL;
    chip->written[PWM16_MODE2] = PWM16_MODE2_RESERVED;
    chip->written[PWM16_GRPPWM] = 0xff;
    chip->written[PWM16_OFFSET] = 8;
    memset(&chip->written[PWM16_SUBADR1], model->chip->sub_call << 1, 3);
    chip->written[PWM16_ALLCALLADR] = (uint8_t)(model->chip->all_call << 1);
    update_outputs(chip);
}

static bool answers(const struct pwm16 *chip, uint8_t address)
{
    /* SUB1, SUB2, SUB3 and ALLCALL lie in MODE1 in the order of their address registers. */
    for (unsigned i = 0; i < CHIP_GROUP_SLOTS; i++) {
        bool enabled = chip->written[PWM16_MODE1] & PWM16_MODE1_SUB1 >> i;
        if (enabled && chip->written[PWM16_SUBADR1 + i] >> 1 == address) {
            return true;
        }
    }
    return address == chip->base.address;
}

static bool start(struct model *model, uint8_t address, bool read)
{
    struct pwm16 *chip = (struct pwm16 *)model;
    bool general_call = address == GENERAL_CALL;
    chip->reset_at_stop = false; /* 7.7: the STOP must follow the byte */
    chip->expecting = general_call ? EXPECT_RESET_BYTE : EXPECT_CONTROL;
    model->addressed =
        general_call ? !read : answers(chip, address) && (!read || acknowledges(chip));
    return model->addressed && acknowledges(chip);
}

/* Table 5. A pointer outside the loop runs on until it enters it. */
static void advance_pointer(struct pwm16 *chip)
{
    const uint8_t loops[4][2] = {
        {PWM16_MODE1, PWM16_RESERVED3},
        {PWM16_PWM0, PWM16_PWM15},
        {PWM16_MODE1, variant_of(chip)->has_iref ? PWM16_IREF15 : PWM16_PWM15},
        {PWM16_GRPPWM, PWM16_PWM15},
    };
    unsigned mode = (chip->written[PWM16_MODE1] & (PWM16_MODE1_AI1 | PWM16_MODE1_AI0)) >> 5;
    unsigned pointer = chip->control & POINTER_MASK;
    if (!(chip->control & PWM16_CONTROL_AIF)) {
        if (mode != 0) {
            model_note_misuse(&chip->base, "AIF = 0 is reserved unless AI1 and AI0 are 0");
        }
        return;
    }
    if (pointer == loops[mode][1]) {
        pointer = loops[mode][0];
    } else {
        pointer = pointer == PWM16_RESERVED3 ? PWM16_MODE1 : (pointer + 1) & POINTER_MASK;
    }
    chip->control = (uint8_t)(PWM16_CONTROL_AIF | pointer);
}

static bool is_used(const struct pwm16 *chip, unsigned index)
{
    if ((index >= PWM16_IREF0 && index <= PWM16_IREF15) || index == PWM16_IREFALL) {
        return variant_of(chip)->has_iref;
    }
    if (index == PWM16_EFLAG0 || index == PWM16_EFLAG1) {
        return acknowledges(chip);
    }
    return index <= PWM16_LEDOUT3 || (index >= PWM16_GRPPWM && index <= PWM16_PWM15) ||
           (index >= PWM16_OFFSET && index <= PWM16_PWMALL);
}

/* 7.3.16: only outputs that are not off are tested, and open LEDs hide shorted ones. */
static void run_fault_test(struct pwm16 *chip)
{
    uint64_t tested = 0;
    for (unsigned channel = 0; channel < PWM16_CHANNELS; channel++) {
        tested |= (uint64_t)(driver_state(chip, channel) != PWM16_LDR_OFF) << channel;
    }
    uint64_t open = chip->base.surroundings.open_leds & tested;
    uint64_t flags = open ? open : chip->base.surroundings.shorted_leds & tested;
    chip->written[PWM16_EFLAG0] = (uint8_t)flags;
    chip->written[PWM16_EFLAG1] = (uint8_t)(flags >> 8);
    chip->held_off_by_fault_test = true;
}

static void store_mode2(struct pwm16 *chip, uint8_t value)
{
    if (!acknowledges(chip) && (value & PWM16_MODE2_RESERVED_MASK) != PWM16_MODE2_RESERVED) {
        model_note_misuse(&chip->base, "MODE2's reserved bits did not keep their values");
    }
    chip->written[PWM16_MODE2] =
        (value & (PWM16_MODE2_DMBLNK | PWM16_MODE2_OCH)) | PWM16_MODE2_RESERVED;
    if (acknowledges(chip) && value & PWM16_MODE2_FAULTTEST) {
        run_fault_test(chip);
    }
}

/* The ALL registers lie outside the range that waits for the STOP, so they act at once here. */
static void store_all(struct pwm16 *chip, unsigned first, uint8_t value)
{
    memset(&chip->written[first], value, PWM16_CHANNELS);
    memset(&chip->shown[first], value, PWM16_CHANNELS);
}

static void store(struct pwm16 *chip, unsigned index, uint8_t value)
{
    if (index == PWM16_MODE1) {
        if (value & PWM16_MODE1_SLEEP) {
            model_note_misuse(&chip->base, "SLEEP can leave the outputs undefined until a reset");
        }
        chip->written[index] = value & (uint8_t)~PWM16_MODE1_AIF;
    } else if (index == PWM16_MODE2) {
        store_mode2(chip, value);
    } else if (index == PWM16_PWMALL || index == PWM16_IREFALL) {
        store_all(chip, index == PWM16_PWMALL ? PWM16_PWM0 : PWM16_IREF0, value);
    } else if (index == PWM16_OFFSET) {
        chip->written[index] = value & 0x0f;
    } else if (index >= PWM16_SUBADR1 && index <= PWM16_ALLCALLADR) {
        chip->written[index] = value & 0xfe;
    } else if (index < PWM16_OFFSET) {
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
    if (index == PWM16_MODE2 && model->surroundings.overheated) {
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
    bool disabled = model->surroundings.output_disabled && variant_of(chip)->has_output_enable;
    bool no_oscillator = chip->written[PWM16_MODE1] & PWM16_MODE1_SLEEP;
    if (state == PWM16_LDR_OFF || disabled || model->surroundings.overheated ||
        chip->held_off_by_fault_test || (no_oscillator && state != PWM16_LDR_ON)) {
        return (struct light){0};
    }
    struct light out = {
        .duty = state == PWM16_LDR_ON ? 1 : chip->shown[PWM16_PWM0 + channel] / 256.0,
        .current_ma = variant_of(chip)->has_iref
                          ? chip->shown[PWM16_IREF0 + channel] * 900.0 / 4 / model->rext_ohms
                          : model->resistor_current_ma,
    };
    if (state == PWM16_LDR_GROUP) {
        double group_duty = chip->shown[PWM16_GRPPWM] / 256.0;
        if (chip->written[PWM16_MODE2] & PWM16_MODE2_DMBLNK && group_duty > 0) {
            out.blink_period_s = (chip->shown[PWM16_GRPFREQ] + 1) / 15.26;
            out.blink_duty = group_duty;
        } else {
            out.duty *= group_duty;
        }
    }
    return out;
}

static struct phrase describe(const struct model *model, unsigned channel)
{
    const struct pwm16 *chip = (const struct pwm16 *)model;
    unsigned state = driver_state(chip, channel);
    if (state < PWM16_LDR_PWM) {
        return phrase_of("LDR%u = %s", channel, state == PWM16_LDR_ON ? "01 (on)" : "00 (off)");
    }
    struct phrase text = phrase_of("PWM%u = %02Xh", channel, chip->shown[PWM16_PWM0 + channel]);
    if (state == PWM16_LDR_GROUP) {
        phrase_append(&text, ", GRPPWM = %02Xh", chip->shown[PWM16_GRPPWM]);
        if (chip->written[PWM16_MODE2] & PWM16_MODE2_DMBLNK) {
            phrase_append(&text, ", GRPFREQ = %02Xh", chip->shown[PWM16_GRPFREQ]);
        }
    }
    return text;
}

static struct phrase name_next_register(const struct model *model)
{
    static const struct {
        const char *name;
        unsigned first, count, first_number;
    } rows[] = {
        {"MODE", PWM16_MODE1, 2, 1},
        {"LEDOUT", PWM16_LEDOUT0, 4, 0},
        {"GRPPWM", PWM16_GRPPWM, 1, 0},
        {"GRPFREQ", PWM16_GRPFREQ, 1, 0},
        {"PWM", PWM16_PWM0, 16, 0},
        {"IREF", PWM16_IREF0, 16, 0},
        {"OFFSET", PWM16_OFFSET, 1, 0},
        {"SUBADR", PWM16_SUBADR1, 3, 1},
        {"ALLCALLADR", PWM16_ALLCALLADR, 1, 0},
        {"RESERVED", PWM16_RESERVED1, 3, 1},
        {"PWMALL", PWM16_PWMALL, 1, 0},
        {"IREFALL", PWM16_IREFALL, 1, 0},
        {"EFLAG", PWM16_EFLAG0, 2, 0},
    };
    unsigned index = ((const struct pwm16 *)model)->control & POINTER_MASK;
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        unsigned place = index - rows[i].first;
        if (place < rows[i].count) {
            return rows[i].count == 1
                       ? phrase_of("%s", rows[i].name)
                       : phrase_of("%s%u", rows[i].name, rows[i].first_number + place);
        }
    }
    return phrase_of("unused-%02Xh", index);
}

static void get_state(const struct model *model, struct chip_state *state)
{
    const struct pwm16 *chip = (const struct pwm16 *)model;
    memcpy(&state->bytes[PWM16_MODE2], &chip->written[PWM16_MODE2], PWM16_PWM15);
}

const struct model_ops pwm16_model = {
    .size = sizeof(struct pwm16),
    .reset = reset,
    .start = start,
    .write = write_byte,
    .read = read_byte,
    .name_next_register = name_next_register,
    .stop = stop,
    .light = light,
    .describe = describe,
    .get_state = get_state,
};
