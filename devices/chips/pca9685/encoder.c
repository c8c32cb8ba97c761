/*
 * A channel's turn-on time is fixed, since moving it can drop a PWM cycle. The level sets the
 * turn-off time. If that passes the end of the cycle during a fade, OFF crosses ON, which drops a
 * cycle too. So an automatic offset leaves room for the channel's highest level.
 */
#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "devices/chips/pca9685/pca9685.h"
#include "devices/chips/pca9685/registers.h"
#include "devices/register_runs.h"

#define OSCILLATOR_HZ 25e6

enum {
    LAST_OFFSET = 15,
    SLOT_TICKS = PCA9685_TICKS / PCA9685_CHANNELS,
    FULL_BIT = PCA9685_FULL << 8
};

static unsigned time_of(const struct chip_state *state, unsigned channel, unsigned low_byte)
{
    return (unsigned)uint_at(&state->bytes[PCA9685_LED0 + 4 * channel + low_byte], 2);
}

/*
 * The largest offset spreads the sixteen turn-ons evenly over the cycle. An automatic one spreads
 * them over as much of the cycle as is safe. It uses whole slots, so that it does not change which
 * bytes a level takes.
 */
static void prepare(const struct chip_setup *setup, const uint16_t *peaks, struct chip_state *state)
{
    for (unsigned channel = 0; channel < PCA9685_CHANNELS; channel++) {
        unsigned on = channel * (setup->offset * SLOT_TICKS / LAST_OFFSET);
        if (setup->is_offset_automatic) {
            unsigned peak = MIN(peaks ? peaks[channel] : PCA9685_TICKS, PCA9685_TICKS - 1U);
            unsigned last_slot = (PCA9685_TICKS - 1 - peak) / SLOT_TICKS;
            on = channel * last_slot / (PCA9685_CHANNELS - 1) * SLOT_TICKS;
        }
        uint_put(&state->bytes[PCA9685_LED0 + 4 * channel], on, 2);
    }
}

static unsigned max_pulse(const struct chip_setup *setup, const struct chip_state *state,
                          unsigned channel)
{
    unsigned on = time_of(state, channel, PCA9685_ON_L) % PCA9685_TICKS;
    return PCA9685_TICKS - 1 - (setup->is_offset_automatic ? on : 0);
}

static void put_levels(const struct chip_setup *setup, struct chip_state *state,
                       const uint16_t *levels)
{
    for (unsigned channel = 0; channel < PCA9685_CHANNELS; channel++) {
        uint8_t *registers = &state->bytes[PCA9685_LED0 + 4 * channel];
        if (levels[channel] == 0) { /* full off overrides the other bits */
            registers[PCA9685_OFF_H] = PCA9685_FULL;
        } else if (levels[channel] == PCA9685_TICKS) {
            registers[PCA9685_ON_H] |= PCA9685_FULL;
            registers[PCA9685_OFF_H] &= (uint8_t)~PCA9685_FULL;
        } else {
            registers[PCA9685_ON_H] &= (uint8_t)~PCA9685_FULL;
            if (levels[channel] > max_pulse(setup, state, channel)) { /* a layer can be higher */
                uint_put(&registers[PCA9685_ON_L], 0, 2);
            }
            uint_put(&registers[PCA9685_OFF_L],
                     (time_of(state, channel, PCA9685_ON_L) + levels[channel]) % PCA9685_TICKS, 2);
        }
    }
}

static struct level_bytes bytes_of(const struct chip_setup *setup, const struct chip_state *state,
                                   unsigned channel)
{
    unsigned on = time_of(state, channel, PCA9685_ON_L);
    unsigned off = time_of(state, channel, PCA9685_OFF_L);
    return (struct level_bytes){on % PCA9685_TICKS, off % PCA9685_TICKS,
                                max_pulse(setup, state, channel), !((on | off) & FULL_BIT)};
}

static void get_levels(const struct chip_state *state, uint16_t *levels)
{
    for (unsigned channel = 0; channel < PCA9685_CHANNELS; channel++) {
        unsigned on = time_of(state, channel, PCA9685_ON_L);
        unsigned off = time_of(state, channel, PCA9685_OFF_L);
        levels[channel] = (uint16_t)(off & FULL_BIT  ? 0
                                     : on & FULL_BIT ? PCA9685_TICKS
                                                     : (off - on) % PCA9685_TICKS);
    }
}

static void get_starts(const struct chip_state *state, uint16_t *starts)
{
    for (unsigned channel = 0; channel < PCA9685_CHANNELS; channel++) {
        starts[channel] = (uint16_t)(time_of(state, channel, PCA9685_ON_L) % PCA9685_TICKS);
    }
}

static void write_run(uint8_t address, uint8_t note, unsigned first, const uint8_t *values,
                      size_t count, struct bytes *packed)
{
    uint8_t *data = traffic_add(packed, address, note, 1 + count);
    if (data) {
        data[0] = (uint8_t)first;
        memcpy(data + 1, values, count);
    }
}

/* Returns true if byte `part` ends up the same in all channels, and changes in more than one. */
static bool can_write_to_all(const struct chip_state *from, const struct chip_state *to,
                             unsigned part)
{
    unsigned changes = 0;
    for (unsigned at = PCA9685_LED0 + part; at < PCA9685_LED_END; at += 4) {
        if (to->bytes[at] != to->bytes[PCA9685_LED0 + part]) {
            return false;
        }
        changes += from->bytes[at] != to->bytes[at];
    }
    return changes > 1;
}

/* ALL_LED may take effect before the STOP, so it is used only if it makes the whole change. */
static bool write_to_all(uint8_t address, const struct chip_state *from,
                         const struct chip_state *to, uint8_t note, struct bytes *packed)
{
    unsigned first = 4;
    unsigned last = 0;
    for (unsigned at = PCA9685_LED0; at < PCA9685_LED_END; at++) {
        unsigned part = (at - PCA9685_LED0) % 4;
        first = from->bytes[at] != to->bytes[at] && part < first ? part : first;
        last = from->bytes[at] != to->bytes[at] && part > last ? part : last;
    }
    bool is_possible = first <= last;
    for (unsigned part = first; is_possible && part <= last; part++) {
        is_possible = can_write_to_all(from, to, part);
    }
    if (is_possible) {
        write_run(address, note, PCA9685_ALL_LED + first, &to->bytes[PCA9685_LED0 + first],
                  last - first + 1, packed);
    }
    return is_possible;
}

static void encode_change(uint8_t address, const struct chip_state *from,
                          const struct chip_state *to, uint8_t all_note, struct bytes *packed)
{
    if (all_note && write_to_all(address, from, to, all_note, packed)) {
        return;
    }
    uint64_t changed = 0;
    for (unsigned at = PCA9685_LED0; at < PCA9685_LED_END; at++) {
        changed |= (uint64_t)(from->bytes[at] != to->bytes[at]) << (at - PCA9685_LED0);
    }
    for (uint64_t left = register_runs_cover(changed, UINT64_MAX); left;) {
        struct register_run run = register_runs_pop(&left);
        unsigned first = PCA9685_LED0 + run.first;
        write_run(address, 0, first, &to->bytes[first], run.count, packed);
    }
}

/* While OE is high, an inverted output goes high, so that it is dark then too. */
static uint8_t mode2_of(const struct chip_options *options)
{
    return (uint8_t)((options->invert ? PCA9685_MODE2_INVRT | 1 : 0) |
                     (options->drive == DRIVE_PUSH_PULL ? PCA9685_MODE2_OUTDRV : 0));
}

static void write_register(const struct chip_setup *setup, unsigned index, unsigned value,
                           struct bytes *packed)
{
    chip_write(setup, index, (const uint8_t[]){(uint8_t)value}, 1, packed);
}

/* MODE1 comes last, so that the chip answers a group address only once that is programmed. */
static void write_groups(const struct chip_setup *setup, struct bytes *packed)
{
    uint8_t addresses[CHIP_GROUP_SLOTS];
    unsigned mode1 = PCA9685_MODE1_AI;
    for (unsigned i = 0; i < CHIP_GROUP_SLOTS; i++) { /* the chip has All Call last */
        uint8_t address = setup->group_addresses[(i + 1) % CHIP_GROUP_SLOTS];
        addresses[i] = (uint8_t)((address ? address : setup->chip->all_call) << 1);
        mode1 |= address ? (unsigned)PCA9685_MODE1_SUB1 >> i : 0;
    }
    chip_write(setup, PCA9685_SUBADR1, addresses, sizeof addresses, packed);
    write_register(setup, PCA9685_MODE1, mode1, packed);
}

/* Until the chip is awake, auto-increment may be off, so each message writes one register. */
static void encode_step(enum setup_step step, const struct chip_setup *setup,
                        const struct chip_state *state, size_t count, struct bytes *packed)
{
    (void)count;
    if (step == SETUP_BLACKOUT) {
        write_register(setup, PCA9685_MODE2, mode2_of(&setup->options), packed);
        write_register(setup, PCA9685_ALL_LED + PCA9685_OFF_H, PCA9685_FULL, packed);
    } else if (step == SETUP_WAKE) {
        double divisor = round(OSCILLATOR_HZ / PCA9685_TICKS / setup->options.pwm_hz);
        write_register(setup, PCA9685_MODE1, PCA9685_MODE1_AI | PCA9685_MODE1_SLEEP, packed);
        write_register(setup, PCA9685_PRE_SCALE, (unsigned)fmax(4, fmin(divisor, 256)) - 1, packed);
        write_register(setup, PCA9685_MODE1, PCA9685_MODE1_AI, packed);
    } else if (step == SETUP_MODES) {
        write_register(setup, PCA9685_MODE1, PCA9685_MODE1_AI, packed);
        write_register(setup, PCA9685_MODE2, mode2_of(&setup->options), packed);
    } else if (step == SETUP_CONFIGURE) {
        write_groups(setup, packed);
    } else {
        chip_write(setup, PCA9685_LED0, &state->bytes[PCA9685_LED0], PCA9685_LED_END - PCA9685_LED0,
                   packed);
    }
}

/* An output sinks 25 mA and sources 10 mA. A higher current is assumed to use a transistor. */
static void current_range(const struct chip_setup *setup, double *min_ma, double *max_ma)
{
    *min_ma = 0;
    *max_ma = chip_drives_leds_directly(setup->chip, &setup->options) ? 25 : 1000;
}

/* The show format allows an error of one step. A little of it is kept for rounding errors. */
static const struct level_map level_map = {.steps = PCA9685_TICKS,
                                           .max_level = PCA9685_TICKS,
                                           .margin_steps = 0.97F,
                                           .is_fine = true,
                                           .prepare = prepare,
                                           .put = put_levels,
                                           .get = get_levels,
                                           .encode_change = encode_change,
                                           .bytes_of = bytes_of,
                                           .get_starts = get_starts};

const struct chip chip_pca9685 = {
    .name = "pca9685",
    .label = "PCA9685",
    .bus = BUS_I2C,
    .max_clock_hz = 1000000,
    .channels = PCA9685_CHANNELS,
    .first_address = 0x40,
    .last_address = 0x7f,
    .all_call = 0x70,
    .has_software_reset = true,
    .wake_us = 500,
    .settings = HAS_PWM_OUTPUTS,
    .offset_count = LAST_OFFSET + 1,
    .heat = {.led_heat_unknown = true},
    .volts = {2.3, 5.5, .max_output_volts = 5.5},
    .state_size = PCA9685_LED_END,
    .levels = &level_map,
    .encoder =
        &(const struct chip_encoder){encode_step, chip_resistor_current_ma, current_range, NULL},
    .model = &pca9685_model,
    .diagnosis = &pca9685_diagnosis,
};
