#include <math.h>
#include <string.h>

#include "devices/chips/tlc5955/registers.h"
#include "devices/chips/tlc5955/tlc5955.h"

#define MAX_MA 31.9
#define LOW_SUPPLY_MAX_MA 23.9
#define STABLE_MA 1.0 /* 8.3.1: below this, only DC may lower the current */
#define DC_MIN 0.262
#define BC_MIN 0.1
#define ROUNDING_MA 1e-9

enum { FULL = 127, MAX_MC = 7, GS_SIZE = 2 * TLC5955_CHANNELS };

/* MC and BC, which all the outputs of one colour share. */
struct color_setting {
    unsigned mc, bc;
};

struct current_settings {
    struct color_setting colors[TLC5955_COLORS];
    unsigned dc[TLC5955_CHANNELS];
};

/* Equation 1 and table 8. */
static double current_of(struct color_setting color, unsigned dc)
{
    static const double mc_ma[] = {3.2, 8.0, 11.2, 15.9, 19.1, LOW_SUPPLY_MAX_MA, 27.1, MAX_MA};
    return mc_ma[color.mc] * (DC_MIN + (1 - DC_MIN) * dc / FULL) *
           (BC_MIN + (1 - BC_MIN) * color.bc / FULL);
}

/* Solves equation 1 for BC or DC, given the fraction of the current that it should leave. */
static double steps_for(double fraction, double min_fraction)
{
    return fmax(0, fmin(FULL, (fraction - min_fraction) / (1 - min_fraction) * FULL));
}

/* MC and BC get just above the wanted current. */
static struct color_setting color_setting_for(double wanted_ma)
{
    double min_ma = fmax(wanted_ma - ROUNDING_MA, STABLE_MA);
    struct color_setting color = {0, FULL};
    while (color.mc < MAX_MC && current_of(color, FULL) < min_ma) {
        color.mc++;
    }
    color.bc = (unsigned)ceil(steps_for(min_ma / current_of(color, FULL), BC_MIN));
    return color;
}

/* The finer DC brings a channel just below its current, unless that is under DC's range. */
static unsigned dc_for(struct color_setting color, double wanted_ma)
{
    return (unsigned)steps_for((wanted_ma + ROUNDING_MA) / current_of(color, FULL), DC_MIN);
}

/* A colour's setting suits its highest current, which leaves the most range below it for DC. */
static struct color_setting color_setting_of(const struct chip_setup *setup, unsigned color)
{
    double max_ma = 0;
    for (unsigned channel = color; channel < TLC5955_CHANNELS; channel += TLC5955_COLORS) {
        if (setup->used_channels >> channel & 1) {
            max_ma = fmax(max_ma, chip_setup_channel_ma(setup, channel));
        }
    }
    return color_setting_for(max_ma > 0 ? max_ma : setup->current_ma);
}

static struct current_settings settings_of(const struct chip_setup *setup)
{
    struct current_settings settings;
    for (unsigned color = 0; color < TLC5955_COLORS; color++) {
        settings.colors[color] = color_setting_of(setup, color);
    }
    for (unsigned channel = 0; channel < TLC5955_CHANNELS; channel++) {
        settings.dc[channel] = dc_for(settings.colors[channel % TLC5955_COLORS],
                                      chip_setup_channel_ma(setup, channel));
    }
    return settings;
}

static void put_bits(uint8_t *word, unsigned first_bit, unsigned value)
{
    for (unsigned bit = first_bit; value != 0; bit++, value >>= 1) {
        word[TLC5955_WORD_SIZE - 1 - bit / 8] |= (uint8_t)((value & 1) << bit % 8);
    }
}

/*
 * TMGRST stays 0, since it would blank at every latch. RFRESH stays 0, since it would forbid
 * shifting for a whole PWM cycle after one. ES-PWM spreads the light over the cycle.
 */
static void make_control_word(struct current_settings settings, uint8_t *word)
{
    put_bits(word, TLC5955_LATCH_SELECT, 1);
    put_bits(word, TLC5955_COMMAND, TLC5955_COMMAND_CONTROL);
    put_bits(word, TLC5955_DSPRPT, 1);
    put_bits(word, TLC5955_ESPWM, 1);
    put_bits(word, TLC5955_LSDVLT, 1);
    for (unsigned color = 0; color < TLC5955_COLORS; color++) {
        put_bits(word, TLC5955_MC + color * TLC5955_MC_BITS, settings.colors[color].mc);
        put_bits(word, TLC5955_BC + color * TLC5955_BC_BITS, settings.colors[color].bc);
    }
    for (unsigned channel = 0; channel < TLC5955_CHANNELS; channel++) {
        put_bits(word, TLC5955_DC + channel * TLC5955_DC_BITS, settings.dc[channel]);
    }
}

enum word_kind { MIN_CURRENT, RIG_CURRENT, ALL_DARK, LEVELS };

static void make_word(enum word_kind kind, const struct chip_setup *setup,
                      const struct chip_state *state, uint8_t *word)
{
    memset(word, 0, TLC5955_WORD_SIZE);
    if (kind == MIN_CURRENT) {
        make_control_word((struct current_settings){0}, word);
    } else if (kind == RIG_CURRENT) {
        make_control_word(settings_of(setup), word);
    } else if (kind == LEVELS) {
        for (size_t at = 0; at < GS_SIZE; at += 2) {
            memcpy(&word[TLC5955_WORD_SIZE - 2 - at], &state->bytes[at], 2);
        }
    }
}

/* Packs the 769-bit words without gaps, the last chip's first. All the padding goes in front. */
static void latch_chain(enum word_kind kind, const struct chip_setup *setups,
                        const struct chip_state *states, size_t count, struct bytes *packed)
{
    size_t size = (count * TLC5955_BITS + 7) / 8;
    uint8_t *data = traffic_add(packed, 0, 0, size);
    if (!data) {
        return;
    }
    memset(data, 0, size);
    for (size_t position = 0; position < count; position++) {
        uint8_t word[TLC5955_WORD_SIZE];
        make_word(kind, &setups[position], &states[position], word);
        unsigned shift = position * TLC5955_BITS % 8;
        uint8_t *first = data + size - position * TLC5955_BITS / 8 - TLC5955_WORD_SIZE;
        for (size_t i = 0; i < TLC5955_WORD_SIZE; i++) {
            unsigned next = i + 1 < TLC5955_WORD_SIZE ? word[i + 1] : 0;
            first[i] |= (uint8_t)((word[i] << 8 | next) << shift >> 8);
        }
    }
}

static void encode_step(enum setup_step step, const struct chip_setup *setups,
                        const struct chip_state *states, size_t count, struct bytes *packed)
{
    if (step == SETUP_BLACKOUT) {
        /* Control data comes first, since an RFRESH bit left set would delay the zero levels. */
        latch_chain(MIN_CURRENT, setups, states, count, packed);
        latch_chain(ALL_DARK, setups, states, count, packed);
    } else if (step == SETUP_CONFIGURE) {
        /* MC changes only when it is written twice. DC follows at the next grey-scale latch. */
        latch_chain(RIG_CURRENT, setups, states, count, packed);
        latch_chain(RIG_CURRENT, setups, states, count, packed);
    } else if (step == SETUP_STATE) {
        latch_chain(LEVELS, setups, states, count, packed);
    }
}

static double current_ma(const struct chip_setup *setup, unsigned channel)
{
    struct color_setting color = color_setting_of(setup, channel % TLC5955_COLORS);
    return current_of(color, dc_for(color, chip_setup_channel_ma(setup, channel)));
}

static void current_range(const struct chip_setup *setup, double *min_ma, double *max_ma)
{
    (void)setup;
    *min_ma = current_of(color_setting_for(0), 0);
    *max_ma = MAX_MA;
}

/* The state holds two bytes for each channel, most significant first. */
static void put_levels(const struct chip_setup *setup, struct chip_state *state,
                       const uint16_t *levels)
{
    (void)setup;
    for (size_t channel = 0; channel < TLC5955_CHANNELS; channel++) {
        state->bytes[2 * channel] = (uint8_t)(levels[channel] >> 8);
        state->bytes[2 * channel + 1] = (uint8_t)levels[channel];
    }
}

static void get_levels(const struct chip_state *state, uint16_t *levels)
{
    for (size_t channel = 0; channel < TLC5955_CHANNELS; channel++) {
        levels[channel] =
            (uint16_t)(state->bytes[2 * channel] << 8 | state->bytes[2 * channel + 1]);
    }
}

/* The show format allows an error of one step. A quarter of it is kept for rounding errors. */
static const struct level_map level_map = {.steps = 65536,
                                           .max_level = 65535,
                                           .margin_steps = 0.75F,
                                           .is_fine = true,
                                           .put = put_levels,
                                           .get = get_levels};

const struct chip chip_tlc5955 = {
    .name = "tlc5955",
    .label = "TLC5955",
    .bus = BUS_SPI,
    .max_clock_hz = 25000000,
    .channels = TLC5955_CHANNELS,
    .low_supply_current_ma = LOW_SUPPLY_MAX_MA,
    .power_up_ma = 3.2, /* MC starts at 0, and DC and BC at random */
    .heat = {.c_per_w = 32.2, .supply_ma = 29},
    .volts = {3, 5.5, .max_output_volts = 10, .headroom_volts = 0.3}, /* 6.3 and table 13 */
    .state_size = GS_SIZE,
    .levels = &level_map,
    .encoder = &(const struct chip_encoder){encode_step, current_ma, current_range, NULL},
    .model = &tlc5955_model,
    .diagnosis = &tlc5955_diagnosis,
};
