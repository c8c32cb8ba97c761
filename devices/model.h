/* Simulates a chip as its datasheet describes it: bus bytes go in, and LED outputs come out. */
#ifndef CUELIGHT_DEVICES_MODEL_H
#define CUELIGHT_DEVICES_MODEL_H

#include "base/text.h"
#include "devices/chip.h"

/* The state of one LED output. */
struct light {
    double duty; /* 0 to 1; for a blinking output, during the on phase */
    double current_ma;
    unsigned pwm_level;    /* the 8-bit PWM register that drives the output; 0 if none does */
    double blink_period_s; /* 0 for a steady light */
    double blink_duty;
    bool blink_dark_first;
    struct breath breath; /* scales the output, unless its ramp time is 0 */
    int64_t breath_frame; /* the frame in which the breath began */
};

/* The external conditions that affect a chip. */
struct model_environment {
    uint64_t open_leds, shorted_leds; /* bit masks of channels */
    uint64_t grounded_pins;           /* outputs that a button pulls low */
    bool overheated;
    bool output_disabled; /* the OE pin is high, on a chip that has one */
    bool unpowered;
};

/* The first member of every chip family's model struct. */
struct model {
    const struct chip *chip;
    uint8_t address;
    double rext_ohms;
    double resistor_current_ma; /* for a chip with switch outputs */
    bool lit_when_low;          /* the LEDs' wiring, on a chip that supports either polarity */
    struct model_environment environment;
    int64_t frame; /* the frame number of the current traffic, if the sender sets it */

    bool addressed;        /* the current message is for this chip */
    const char *violation; /* describes the first datasheet violation, or NULL */

    /* The channels whose turn-off count has crossed their turn-on count while they were lit. */
    uint64_t crossed_channels;
};

struct model_ops {
    size_t size;

    /* Simulates power-up, or a pulse on the RESET pin. */
    void (*reset)(struct model *model);

    /* For I2C and UFm. `start` and `write` return true if the chip acknowledges. */
    bool (*start)(struct model *model, uint8_t address, bool read);
    bool (*write)(struct model *model, uint8_t byte);
    uint8_t (*read)(struct model *model);
    struct short_string (*name_next_register)(const struct model *model);

    /* For SPI. `shift` shifts `data` in, and replaces it with the bytes shifted out. */
    void (*shift)(struct model *model, uint8_t *data, size_t size);
    struct short_string (*name_next_latch)(const struct model *model);

    /* Simulates a STOP, or a pulse on the latch pin. */
    void (*stop)(struct model *model);

    struct light (*light)(const struct model *model, unsigned channel);

    /* Returns the register values that determine a channel's output, as readable text. */
    struct short_string (*describe)(const struct model *model, unsigned channel);

    void (*get_state)(const struct model *model, struct chip_state *state);

    /* Optional. Copies the part of `state` that no message carries: each breath's start frame. */
    void (*load_start_frames)(struct model *model, const struct chip_state *state);
};

/* Returns a model in its power-up state, to release with `free`, or NULL if memory runs out. */
struct model *model_new(const struct chip_setup *setup);

/* Returns a channel's output. It is all zeros if the channel is dark. */
struct light model_light(const struct model *model, unsigned channel);

/* Records a datasheet violation, unless there is one already. `what` must be a static string. */
void model_record_violation(struct model *model, const char *what);

/* A chip's oscillator, relative to the show's clock. A zeroed one is exact and in phase. */
struct oscillator {
    double error; /* 0.1 runs 10 % fast */
    double ahead_s;
};

/* Returns the duty at `time_us`, which is 0 in the off phase of a blink. */
double light_duty_at(const struct light *light, const struct oscillator *oscillator,
                     int64_t time_us);

#endif
