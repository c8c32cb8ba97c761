/* Follows the PCA9551 datasheet of 2004-10-01. A write takes effect at its ACK. */
#include <string.h>

#include "devices/chips/pca9551/pca9551.h"
#include "devices/chips/pca9551/registers.h"

struct pca9551 {
    struct model base;
    uint8_t registers[PCA9551_CONTROL_POINTER + 1];
    uint8_t pointer;
    bool increments;
    bool expects_control;
};

static void reset(struct model *model)
{
    struct pca9551 *chip = (struct pca9551 *)model;
    *chip = (struct pca9551){
        .base = *model,
        .registers = {[PCA9551_PSC0] = 0xff, 0x80, 0xff, 0x80, 0x55, 0x55},
    };
}

static bool start(struct model *model, uint8_t address, bool read)
{
    struct pca9551 *chip = (struct pca9551 *)model;
    model->addressed = address == model->address;
    chip->expects_control = true;
    if (model->addressed && read && chip->increments && chip->pointer == PCA9551_INPUT) {
        model_record_violation(model, "a read with auto-increment must not start at INPUT");
    }
    return model->addressed;
}

static void advance_pointer(struct pca9551 *chip)
{
    if (chip->increments) {
        chip->pointer = chip->pointer >= PCA9551_LS1 ? PCA9551_INPUT : chip->pointer + 1;
    }
}

static bool write_byte(struct model *model, uint8_t byte)
{
    struct pca9551 *chip = (struct pca9551 *)model;
    if (chip->expects_control) {
        chip->expects_control = false;
        chip->pointer = byte & PCA9551_CONTROL_POINTER;
        chip->increments = byte & PCA9551_CONTROL_AI;
        if ((byte & ~PCA9551_CONTROL_AI) > PCA9551_LS1) {
            model_record_violation(model,
                                   "the control byte names no register, or sets an unused bit");
        }
        return true;
    }
    if (chip->pointer != PCA9551_INPUT) {
        chip->registers[chip->pointer] = byte;
    }
    advance_pointer(chip);
    return true;
}

static unsigned selector(const struct pca9551 *chip, unsigned channel)
{
    return chip->registers[PCA9551_LS0 + channel / 4] >> channel % 4 * 2 & 3;
}

/* An output that is off is pulled high by its LED. With no clock here, a blinking one reads low. */
static uint8_t pin_levels(const struct pca9551 *chip)
{
    unsigned levels = 0;
    for (unsigned channel = 0; channel < PCA9551_CHANNELS; channel++) {
        levels |= (unsigned)(selector(chip, channel) == PCA9551_LS_OFF) << channel;
    }
    return (uint8_t)(levels & ~chip->base.environment.grounded_pins);
}

static uint8_t read_byte(struct model *model)
{
    struct pca9551 *chip = (struct pca9551 *)model;
    uint8_t value =
        chip->pointer == PCA9551_INPUT ? pin_levels(chip) : chip->registers[chip->pointer];
    advance_pointer(chip);
    return value;
}

static void stop(struct model *model)
{
    (void)model;
}

/* Returns the blinker's PSC register, which its PWM register follows. */
static const uint8_t *blinker_registers(const struct pca9551 *chip, unsigned source)
{
    return &chip->registers[source == PCA9551_LS_BLINK0 ? PCA9551_PSC0 : PCA9551_PSC1];
}

static struct light light(const struct model *model, unsigned channel)
{
    const struct pca9551 *chip = (const struct pca9551 *)model;
    unsigned source = selector(chip, channel);
    struct light out = {.duty = source != PCA9551_LS_OFF, .current_ma = model->resistor_current_ma};
    const uint8_t *blinker = blinker_registers(chip, source);
    if (source >= PCA9551_LS_BLINK0 && blinker[1] != 0) {
        out.blink_period_s = (blinker[0] + 1) / 38.0;
        out.blink_duty = (256 - blinker[1]) / 256.0;
        out.blink_dark_first = true;
    }
    return out;
}

static struct short_string describe(const struct model *model, unsigned channel)
{
    const struct pca9551 *chip = (const struct pca9551 *)model;
    unsigned source = selector(chip, channel);
    if (source < PCA9551_LS_BLINK0) {
        return format_text("LED%u = %s", channel, source == PCA9551_LS_ON ? "00 (on)" : "01 (off)");
    }
    unsigned number = source - PCA9551_LS_BLINK0;
    const uint8_t *blinker = blinker_registers(chip, source);
    return format_text("LED%u = 1%u, PSC%u = %02Xh, PWM%u = %02Xh", channel, number, number,
                       blinker[0], number, blinker[1]);
}

static struct short_string name_next_register(const struct model *model)
{
    static const char *const names[] = {"INPUT", "PSC0", "PWM0", "PSC1",
                                        "PWM1",  "LS0",  "LS1",  "unused-07h"};
    return format_text("%s", names[((const struct pca9551 *)model)->pointer]);
}

static void get_state(const struct model *model, struct chip_state *state)
{
    memcpy(state->bytes, ((const struct pca9551 *)model)->registers, PCA9551_REGISTER_COUNT);
}

const struct model_ops pca9551_model = {
    .size = sizeof(struct pca9551),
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
