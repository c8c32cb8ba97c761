/* What a kind of chip is and can do. Code above this layer asks here, and never tests a name. */
#ifndef CUELIGHT_DEVICES_CHIP_H
#define CUELIGHT_DEVICES_CHIP_H

#include "devices/traffic.h"

enum {
    CHIP_MAX_CHANNELS = 512,
    CHIP_MAX_BREATHERS = 4,
    CHIP_MAX_BLINKERS = 2,
    CHIP_GROUP_SLOTS = 4, /* All Call, then the Sub Calls */
    CHIP_STATE_SIZE = 512,
    CHIP_DIMMER_STEPS = 256,
};

/* The registers that change during a show. On an I2C or UFm chip, a register's number is its
 * index. */
struct chip_state {
    uint8_t bytes[CHIP_STATE_SIZE];
};

/* The settings that only some chips have, as a set. */
enum { HAS_REXT = 1, HAS_PWM_OUTPUTS = 2, HAS_UNIVERSE = 4 };

enum drive { DRIVE_PUSH_PULL, DRIVE_OPEN_DRAIN };

struct chip_options {
    int pwm_hz;
    bool invert; /* a low output is lit */
    int drive;   /* enum drive */
    int universe;
};

/* One chip on a bus, and what is programmed into it once. */
struct chip_setup {
    const struct chip *chip;
    uint8_t address;
    uint64_t used_channels; /* of the first 64 */
    struct chip_options options;
    double current_ma, rext_ohms;
    uint8_t offset;
    bool roll_over;                            /* the pointer loops round the level registers */
    uint8_t group_addresses[CHIP_GROUP_SLOTS]; /* 0 where the slot is off */
};

/* Blinks by itself, with a period of (register + 1) / `rate_hz`. */
struct blinker {
    uint8_t period_register, duty_register;
    uint8_t selector; /* puts a channel on this blinker */
    double rate_hz;
    bool duty_counts_dark; /* the duty register holds the dark share, not the lit one */
};

/* Scales the level of the channels that select it. It is blinker 0, in another mode. */
struct group_dimmer {
    uint8_t level_register;
    uint8_t selector;
    uint8_t mode_register, mode_dim, mode_blink;
};

/* Light that rises in a straight line, holds, falls in the same time, and rests. */
struct breath {
    double ramp_s, hold_s, rest_s;
};

static inline double breath_period_s(const struct breath *breath)
{
    return 2 * breath->ramp_s + breath->hold_s + breath->rest_s;
}

/* From 0 to 1. */
double breath_fraction(const struct breath *breath, double elapsed_s);

/* One breather at work. */
struct breathing {
    unsigned breather;
    uint32_t settings, channels;
    int64_t first_frame;
};

/* Engines that scale some channels' light by a breath, over whatever their levels give. */
struct breathers {
    unsigned count;

    /* Returns the settings that come nearest to `breath`, and changes that to what they give. */
    uint32_t (*choose)(const struct chip_setup *setup, struct breath *breath);

    void (*start)(struct chip_state *state, const struct breathing *breathing);
    void (*stop)(struct chip_state *state, const struct breathing *breathing);

    /* What starts goes ahead of a frame's levels, and what stops after them, so that neither
     * flashes. */
    void (*encode_starts)(const struct chip_setup *setup, const struct chip_state *from,
                          const struct chip_state *to, struct bytes *packed);
    void (*encode_stops)(const struct chip_setup *setup, const struct chip_state *from,
                         const struct chip_state *to, struct bytes *packed);
};

/* A chip with up to sixteen 8-bit levels behind selectors. Register sets are bit masks. */
struct register_map {
    uint8_t increment_flag; /* in the control byte */
    uint32_t writable;
    uint32_t immediate;        /* these may act before the STOP */
    struct chip_state resting; /* dark, and ready for levels to be written */

    /* A selector is two bits a channel, four channels a register. */
    uint8_t first_selector;
    uint8_t select_off, select_on, select_level;

    uint8_t first_level; /* one 8-bit level a channel; 0 for a chip that cannot dim */
    uint8_t all_levels;  /* sets every level, perhaps before the STOP; 0 for none */
    bool top_is_full;    /* a level of FFh is fully on, not 255/256 */
    bool can_roll_over;
    bool has_group_addresses;
    const struct group_dimmer *group_dimmer; /* or NULL */
    unsigned blinker_count;
    struct blinker blinkers[CHIP_MAX_BLINKERS];
    const struct breathers *breathers; /* or NULL */
};

/* A chip that only holds a level for each channel. */
struct level_map {
    unsigned steps, top; /* a duty is level / steps, up to the top level */
    float margin;        /* in steps: how far a level may stay behind before it is sent again */

    /* Optional. Completes a zeroed state, before levels are put into it. */
    void (*prepare)(const struct chip_setup *setup, struct chip_state *state);

    /* All channels' levels. `put` changes as few bytes as it can. */
    void (*put)(struct chip_state *state, const uint16_t *levels);
    void (*get)(const struct chip_state *state, uint16_t *levels);

    /* NULL for a chip that takes its whole state each time. `all_note` is for a write to all
     * channels; 0 forbids one. */
    void (*encode_change)(uint8_t address, const struct chip_state *from,
                          const struct chip_state *to, uint8_t all_note, struct bytes *packed);

    /* The most outputs that are on at one instant. NULL where all turn on together. */
    unsigned (*max_on)(const struct chip_state *state);
};

/* Bringing a chip from any state to a known one. Each step is sent to all chips before the next. */
enum setup_step {
    SETUP_BLACKOUT,  /* every output off, whatever came before */
    SETUP_WAKE,      /* what can only be set in the dark, and takes time */
    SETUP_MODES,     /* awake, changing on STOP, deaf to group addresses */
    SETUP_CONFIGURE, /* currents, offset and group addresses */
    SETUP_STATE,     /* the registers that a show changes */
    SETUP_STEP_COUNT,
};

struct chip_encoder {
    /* Appends a step's messages for `count` chips: a whole chain, or else one. */
    void (*encode_step)(enum setup_step step, const struct chip_setup *setups,
                        const struct chip_state *states, size_t count, struct bytes *packed);

    /* The current that is really programmed: never more than was asked. */
    double (*current_ma)(const struct chip_setup *setup);

    /* The least and the most that can be asked. */
    void (*current_range)(const struct chip_setup *setup, double *min_ma, double *max_ma);
};

/* How warm a chip runs: the worst figures of its datasheet. */
struct heat_rating {
    double c_per_w;   /* junction to ambient, on a JEDEC board; 0 where none is given */
    double max_watts; /* the limit where there is no such figure */
    double supply_ma; /* its own logic's */
    double bus_watts; /* of pulling the bus low */
    double on_ohms;   /* of a chip that only switches; 0 for a current sink */
    bool is_unknown;  /* the LEDs' current may not go through it at all */
};

struct chip {
    const char *name;  /* in a rig file */
    const char *label; /* in messages */
    enum bus_type bus;
    uint32_t max_clock_hz;
    unsigned channels;

    uint8_t first_address, last_address;
    bool addresses_inferred;    /* the datasheet does not give the range in words */
    uint8_t all_call, sub_call; /* answered after a reset; 0 for none */
    bool has_software_reset;

    int64_t wake_us; /* after SETUP_WAKE */

    unsigned settings;
    double total_current_ma;      /* all outputs together; 0 where the outputs are the limit */
    double low_supply_current_ma; /* more needs a supply above 3.6 V; 0 for no such rule */
    double power_up_ma;           /* what random settings can give after a loss of power */
    unsigned offset_count;        /* settings of the turn-on delay; 0 for none */
    struct heat_rating heat;

    size_t state_size;
    const struct register_map *registers; /* one of these two is NULL */
    const struct level_map *levels;
    const struct chip_encoder *encoder;
    const struct model_ops *model;
    const struct diagnosis *diagnosis;
    const void *variant; /* the family's own */
};

/* Whether the same bytes mean the same to both. */
static inline bool chips_are_compatible(const struct chip *a, const struct chip *b)
{
    return a->registers == b->registers && a->levels == b->levels;
}

static inline bool chip_dims(const struct chip *chip)
{
    return chip->levels || chip->registers->first_level;
}

/* Returns NULL for a chip that has none. */
static inline const struct breathers *chip_breathers(const struct chip *chip)
{
    return chip->registers ? chip->registers->breathers : NULL;
}

/* The control byte that starts a run at a register. */
static inline uint8_t chip_control(const struct chip *chip, unsigned first)
{
    return (uint8_t)(first | (chip->registers ? chip->registers->increment_flag : 0));
}

/* The state of a chip that is dark, and ready for levels. Its unused outputs are switched off. */
struct chip_state chip_dark_state(const struct chip_setup *setup);

/* Appends a message that writes a run of registers. */
void chip_write(const struct chip_setup *setup, unsigned first, const uint8_t *values, size_t count,
                struct bytes *packed);

/* Whether a message to an address is for this chip, alone or in a group. */
bool chip_hears(const struct chip_setup *setup, uint8_t address);

/* The control byte that carries on where `count` registers from `control` end. */
uint8_t chip_control_after(const struct chip_setup *setup, uint8_t control, size_t count);

/* The parts of an encoder for a chip whose current is set by resistors outside it. */
double chip_resistor_current_ma(const struct chip_setup *setup);

#endif
