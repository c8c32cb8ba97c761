/*
 * Section numbers are those of the TLC5955 datasheet of March 2014. The model has no GSCLK: it
 * shows the light of a whole PWM cycle, some cycles after the last latch.
 */
#include <string.h>

#include "devices/chips/tlc5955/registers.h"
#include "devices/chips/tlc5955/tlc5955.h"

enum {
    POWER_UP_NOISE = 0xa7, /* represents the latches' random power-up contents */
    ALL_MC_BITS = TLC5955_COLORS * TLC5955_MC_BITS,
    DETECTION_GSCLK = 33,
    ES_SEGMENTS = 128,
};

struct word {
    uint8_t bytes[TLC5955_WORD_SIZE];
};

struct tlc5955 {
    struct model base;
    struct word shift_register, grey_scale, control, dot_correction;
    unsigned max_current; /* the MCR, MCG and MCB values in effect */
    bool control_written, grey_scale_written;
};

static unsigned get_bits(const struct word *word, unsigned first_bit, unsigned count)
{
    unsigned value = 0;
    for (unsigned byte = (first_bit + count - 1) / 8 + 1; byte-- > first_bit / 8;) {
        value = value << 8 | word->bytes[TLC5955_WORD_SIZE - 1 - byte];
    }
    return value >> first_bit % 8 & ((1U << count) - 1);
}

static void set_bit(struct word *word, unsigned bit, bool value)
{
    uint8_t *byte = &word->bytes[TLC5955_WORD_SIZE - 1 - bit / 8];
    *byte = (uint8_t)((*byte & ~(1U << bit % 8)) | (unsigned)value << bit % 8);
}

static unsigned grey_scale(const struct tlc5955 *chip, unsigned channel)
{
    return get_bits(&chip->grey_scale, channel * TLC5955_GS_BITS, TLC5955_GS_BITS);
}

static void reset(struct model *model)
{
    struct word noise;
    memset(&noise, POWER_UP_NOISE, sizeof noise);
    *(struct tlc5955 *)model =
        (struct tlc5955){*model, noise, noise, noise, noise, 0, false, false};
}

/* Treats the register as a ring buffer while shifting. Bit 768 is bit 0 of its oldest byte. */
static void shift(struct model *model, uint8_t *data, size_t size)
{
    uint8_t *bytes = ((struct tlc5955 *)model)->shift_register.bytes;
    uint8_t ring[TLC5955_WORD_SIZE];
    memcpy(ring, bytes, sizeof ring);
    size_t oldest = 0;
    for (size_t i = 0; i < size; i++) {
        size_t next = oldest + 1 < sizeof ring ? oldest + 1 : 0;
        uint8_t out = (uint8_t)(ring[oldest] << 7 | ring[next] >> 1);
        ring[oldest] = data[i];
        data[i] = out;
        oldest = next;
    }
    memcpy(bytes, ring + oldest, sizeof ring - oldest);
    memcpy(bytes + sizeof ring - oldest, ring, oldest);
}

/* 8.4.4.2: ES-PWM distributes the on-time over 128 segments, starting with the first. */
static bool is_on_at_detection(const struct tlc5955 *chip, unsigned channel)
{
    unsigned clocks = grey_scale(chip, channel);
    if (get_bits(&chip->control, TLC5955_ESPWM, 1)) {
        clocks = (clocks + ES_SEGMENTS - 1) / ES_SEGMENTS;
    }
    return chip->grey_scale_written && clocks >= DETECTION_GSCLK;
}

/* 8.3.3: the status describes the cycle before this latch. */
static void latch_grey_scale(struct tlc5955 *chip)
{
    const struct model_environment *leds = &chip->base.environment;
    struct word levels = chip->shift_register;
    for (unsigned channel = 0; channel < TLC5955_CHANNELS; channel++) {
        bool on = is_on_at_detection(chip, channel);
        set_bit(&chip->shift_register, TLC5955_LOD + channel, on && leds->open_leds >> channel & 1);
        set_bit(&chip->shift_register, TLC5955_LSD + channel,
                on && leds->shorted_leds >> channel & 1);
    }
    if (!chip->control_written) {
        model_record_violation(&chip->base,
                               "grey-scale data was latched while the control data was random");
    }
    chip->grey_scale = levels;
    chip->dot_correction = chip->control;
    chip->grey_scale_written = true;
}

/* 8.3.2.5: MC changes when the same value is written twice in a row. */
static void latch_control(struct tlc5955 *chip)
{
    unsigned max_current = get_bits(&chip->shift_register, TLC5955_MC, ALL_MC_BITS);
    if (chip->control_written && max_current == get_bits(&chip->control, TLC5955_MC, ALL_MC_BITS)) {
        chip->max_current = max_current;
    }
    chip->control = chip->shift_register;
    chip->control_written = true;
}

static void latch(struct model *model)
{
    struct tlc5955 *chip = (struct tlc5955 *)model;
    if (!get_bits(&chip->shift_register, TLC5955_LATCH_SELECT, 1)) {
        latch_grey_scale(chip);
    } else if (get_bits(&chip->shift_register, TLC5955_COMMAND, 8) == TLC5955_COMMAND_CONTROL) {
        latch_control(chip);
    } else {
        model_record_violation(model, "bit 768 was set without the command 96h");
    }
}

/* Equation 1 and table 8. Without DSPRPT, the outputs stay dark after one cycle. */
static struct light light(const struct model *model, unsigned channel)
{
    static const double max_ma[] = {3.2, 8.0, 11.2, 15.9, 19.1, 23.9, 27.1, 31.9};
    const struct tlc5955 *chip = (const struct tlc5955 *)model;
    if (!chip->grey_scale_written || !get_bits(&chip->control, TLC5955_DSPRPT, 1)) {
        return (struct light){0};
    }
    unsigned color = channel % TLC5955_COLORS;
    unsigned mc = chip->max_current >> color * TLC5955_MC_BITS & 7;
    unsigned dc = get_bits(&chip->dot_correction, channel * TLC5955_DC_BITS, TLC5955_DC_BITS);
    unsigned bc = get_bits(&chip->control, TLC5955_BC + color * TLC5955_BC_BITS, TLC5955_BC_BITS);
    return (struct light){
        .duty = grey_scale(chip, channel) / 65536.0,
        .current_ma = max_ma[mc] * (0.262 + 0.738 * dc / 127) * (0.10 + 0.90 * bc / 127),
    };
}

static struct short_string describe(const struct model *model, unsigned channel)
{
    return format_text("GS%c%u = %04Xh", "RGB"[channel % TLC5955_COLORS], channel / TLC5955_COLORS,
                       grey_scale((const struct tlc5955 *)model, channel));
}

static struct short_string name_next_latch(const struct model *model)
{
    const struct word *word = &((const struct tlc5955 *)model)->shift_register;
    if (!get_bits(word, TLC5955_LATCH_SELECT, 1)) {
        return format_text("grey-scale data");
    }
    return format_text(
        "control data, MCR=%u BCR=%02x DCR0=%02x", get_bits(word, TLC5955_MC, TLC5955_MC_BITS),
        get_bits(word, TLC5955_BC, TLC5955_BC_BITS), get_bits(word, TLC5955_DC, TLC5955_DC_BITS));
}

static void get_state(const struct model *model, struct chip_state *state)
{
    for (unsigned channel = 0; channel < TLC5955_CHANNELS; channel++) {
        unsigned level = grey_scale((const struct tlc5955 *)model, channel);
        state->bytes[2 * channel] = (uint8_t)(level >> 8);
        state->bytes[2 * channel + 1] = (uint8_t)level;
    }
}

const struct model_ops tlc5955_model = {
    .size = sizeof(struct tlc5955),
    .reset = reset,
    .shift = shift,
    .name_next_latch = name_next_latch,
    .stop = latch,
    .light = light,
    .describe = describe,
    .get_state = get_state,
};
