/* Describes a type of chip. Higher layers check these capabilities, never a chip's name. */
#ifndef CUELIGHT_DEVICES_CHIP_H
#define CUELIGHT_DEVICES_CHIP_H

#include "devices/level_map.h"
#include "devices/register_map.h"

enum { CHIP_MAX_CHANNELS = 512 };

/* Flags for the rig settings that only some chips have. */
enum { HAS_REXT = 1, HAS_PWM_OUTPUTS = 2, HAS_UNIVERSE = 4 };

/* Thermal ratings: the worst-case figures from a chip's datasheet. */
struct thermal_rating {
    double c_per_w;        /* junction to ambient, on a JEDEC board; 0 if none is given */
    double max_watts;      /* the dissipation limit, for a chip without `c_per_w` */
    double supply_ma;      /* supply current of the chip's logic */
    double bus_watts;      /* dissipated in pulling the bus lines low */
    double on_ohms;        /* on-resistance of a switch output; 0 for a current sink */
    bool led_heat_unknown; /* the LED current may bypass the chip */
};

struct voltage_rating {
    double min_logic_volts, max_logic_volts; /* of VDD or VCC; both 0 if unknown */
    double max_output_volts;                 /* on an output that is off; 0 if unknown */
    double headroom_volts;                   /* that a current sink needs; 0 for a switch */
};

struct chip {
    const char *name;  /* used in rig files */
    const char *label; /* used in messages */
    enum bus_type bus;
    uint32_t max_clock_hz;
    unsigned channels;

    uint8_t first_address, last_address;
    bool addresses_inferred;    /* the datasheet does not state the range in its text */
    uint8_t all_call, sub_call; /* group addresses after a reset; 0 for none */
    bool has_software_reset;

    int64_t wake_us; /* delay required after SETUP_WAKE */

    unsigned settings;            /* HAS_... flags */
    double total_current_ma;      /* limit for all outputs together; 0 for none */
    double low_supply_current_ma; /* a higher current needs a supply above 3.6 V; or 0 */
    double power_up_ma;           /* highest current from random power-up settings */
    unsigned ineffective_levels;  /* levels from 1 to this give no effective brightness control */
    unsigned offset_count;        /* number of turn-on delay settings; 0 for none */
    struct thermal_rating heat;
    struct voltage_rating volts;
    const char *hazard; /* what every user must know, as words that follow "a PCU9655"; or NULL */

    size_t state_size;                    /* see `chip_state_size` */
    const struct register_map *registers; /* exactly one of `registers` and `levels` is set */
    const struct level_map *levels;
    const struct chip_encoder *encoder;
    const struct model_ops *model;
    const struct diagnosis *diagnosis;
    const void *variant; /* private to the chip's driver */
};

/* Returns true if both chips interpret the same message in the same way. */
static inline bool chips_are_compatible(const struct chip *a, const struct chip *b)
{
    return a->registers == b->registers && a->levels == b->levels;
}

static inline bool chip_dims(const struct chip *chip)
{
    return chip->levels || chip->registers->first_level;
}

/* Returns the chip's breathers, or NULL if it has none. */
static inline const struct breathers *chip_breathers(const struct chip *chip)
{
    return chip->registers ? chip->registers->breathers : NULL;
}

/* Returns the control byte for an auto-increment run that starts at register `first`. */
static inline uint8_t chip_control(const struct chip *chip, unsigned first)
{
    return (uint8_t)(first | (chip->registers ? chip->registers->increment_flag : 0));
}

/* Returns false if the outputs are taken to switch transistors, which carry the LED current. */
static inline bool chip_drives_leds_directly(const struct chip *chip,
                                             const struct chip_options *options)
{
    return !(chip->settings & HAS_PWM_OUTPUTS) ||
           (options->invert && options->drive == DRIVE_OPEN_DRAIN);
}

/* Returns true if a show lowers the chip's currents to reach dim levels. */
static inline bool chip_varies_currents(const struct chip_setup *setup)
{
    return setup->tolerance > 0 && setup->chip->encoder->full_current;
}

/* Returns the number of bytes at the start of a chip's state that a show can change. */
size_t chip_state_size(const struct chip_setup *setup);

/* Sets each current register in `state`, if the chip has any, to its channel's full current. */
void chip_set_full_currents(const struct chip_setup *setup, struct chip_state *state);

/*
 * Returns the state in which a chip is dark and ready for levels, with its unused outputs off.
 * `peaks` is as for `level_map.prepare`.
 */
struct chip_state chip_dark_state_for(const struct chip_setup *setup, const uint16_t *peaks);

static inline struct chip_state chip_dark_state(const struct chip_setup *setup)
{
    return chip_dark_state_for(setup, NULL);
}

/* Appends a message that writes a run of registers. */
void chip_write(const struct chip_setup *setup, unsigned first, const uint8_t *values, size_t count,
                struct bytes *packed);

/* Returns true if `address` is the chip's own, or one of its group addresses. */
bool chip_responds_to(const struct chip_setup *setup, uint8_t address);

/* Returns the control byte that continues a run after `count` registers from `control`. */
uint8_t chip_control_after(const struct chip_setup *setup, uint8_t control, size_t count);

/* Implements `chip_encoder.current_ma` for a chip whose current is set by external resistors. */
double chip_resistor_current_ma(const struct chip_setup *setup, unsigned channel);

/* Returns true if each channel's current is programmed, and false if resistors set it. */
static inline bool chip_sets_currents(const struct chip *chip)
{
    return chip->encoder->current_ma != chip_resistor_current_ma;
}

#endif
