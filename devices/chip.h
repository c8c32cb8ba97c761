/* What a kind of chip is and can do. Code above this layer asks here, and never tests a name. */
#ifndef CUELIGHT_DEVICES_CHIP_H
#define CUELIGHT_DEVICES_CHIP_H

#include "devices/traffic.h"

enum {
    CHIP_MAX_CHANNELS = 48,
    CHIP_MAX_BLINKERS = 2,
    CHIP_GROUP_SLOTS = 4, /* All Call, then the Sub Calls */
    CHIP_STATE_SIZE = 96,
    CHIP_DIMMER_STEPS = 256,
};

/*
 * The registers that change during a show. For a chip with a register map, a register's number
 * is its index; for a chained chip, each channel is two bytes, high one first.
 */
struct chip_state {
    uint8_t bytes[CHIP_STATE_SIZE];
};

/* One chip on a bus, and what is programmed into it once. */
struct chip_setup {
    const struct chip *chip;
    uint8_t address;
    uint64_t used_channels;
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

/* The registers of an I2C or UFm chip that frames write. Register sets are bit masks. */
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
    bool can_roll_over;
    bool has_group_addresses;
    const struct group_dimmer *group_dimmer; /* or NULL */
    unsigned blinker_count;
    struct blinker blinkers[CHIP_MAX_BLINKERS];
};

/* Bringing a chip from any state to a known one. Each step is sent to all chips before the next. */
enum setup_step {
    SETUP_DARKEN,    /* every output off, whatever came before */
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
    void (*current_range)(const struct chip_setup *setup, double *least_ma, double *most_ma);
};

/* How warm a chip runs: the worst figures of its datasheet. */
struct heat_rating {
    double c_per_w;    /* junction to ambient, on a JEDEC board; 0 where none is given */
    double most_watts; /* the limit where there is no such figure */
    double supply_ma;  /* its own logic's */
    double bus_watts;  /* of pulling the bus low */
    double on_ohms;    /* of a chip that only switches; 0 for a current sink */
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

    bool has_rext;
    double total_current_ma;      /* all outputs together; 0 where the outputs are the limit */
    double low_supply_current_ma; /* more needs a supply above 3.6 V; 0 for no such rule */
    double power_up_ma;           /* what random settings can give after a loss of power */
    unsigned offset_count;        /* settings of the turn-on delay; 0 for none */
    struct heat_rating heat;

    size_t state_size;
    const struct register_map *registers; /* NULL for a chained chip */
    unsigned chain_bits;                  /* of a chained chip, whose levels are 16-bit */
    const struct chip_encoder *encoder;
    const struct model_ops *model;
    const struct diagnosis *diagnosis;
    const void *variant; /* the family's own */
};

/* The table of chips; NULL past its end. */
const struct chip *chip_at(size_t index);

/* Whether a message to an address is for this chip, alone or in a group. */
bool chip_hears(const struct chip_setup *setup, uint8_t address);

/* The control byte that carries on where `count` registers from `control` end. */
uint8_t chip_control_after(const struct chip_setup *setup, uint8_t control, size_t count);

/* The parts of an encoder for a chip whose current is set by resistors outside it. */
double chip_resistor_current_ma(const struct chip_setup *setup);

#endif
