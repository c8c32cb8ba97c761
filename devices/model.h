/* A chip as its datasheet describes it: bytes in, light out. */
#ifndef CUELIGHT_DEVICES_MODEL_H
#define CUELIGHT_DEVICES_MODEL_H

#include "base/text.h"
#include "devices/chip.h"

/* What one output does. */
struct light {
    double duty; /* 0 to 1; for a blinking output, while it is lit */
    double current_ma;
    double blink_period_s; /* 0 for a steady light */
    double blink_duty;
    bool blink_dark_first;
    struct breath breath; /* which scales the light, where its ramp is not 0 */
    int64_t breath_frame; /* in which that began */
};

/* The world outside the chip's pins. */
struct surroundings {
    uint64_t open_leds, shorted_leds; /* a bit a channel */
    bool overheated;
    bool output_disabled; /* the OE pin is high, on a chip that has one */
    bool unpowered;
};

/* Every family's model starts with this. */
struct model {
    const struct chip *chip;
    uint8_t address;
    double rext_ohms;
    double resistor_current_ma; /* for a chip that only switches */
    bool lit_when_low;          /* how the LEDs are wired, where a chip takes either way */
    struct surroundings surroundings;
    int64_t frame; /* of the present traffic, where the sender tells it */

    bool addressed;     /* the present message is for this chip */
    const char *misuse; /* the first thing done that the datasheet forbids, or NULL */
};

struct model_ops {
    size_t size;

    /* Power-up, or a pulse on the RESET pin. */
    void (*reset)(struct model *model);

    /* I2C and UFm. `start` and `write` return whether the chip acknowledges. */
    bool (*start)(struct model *model, uint8_t address, bool read);
    bool (*write)(struct model *model, uint8_t byte);
    uint8_t (*read)(struct model *model);
    struct short_string (*name_next_register)(const struct model *model);

    /* A chain: shifts `data` in, and replaces it with what comes out. */
    void (*shift)(struct model *model, uint8_t *data, size_t size);
    struct short_string (*name_next_latch)(const struct model *model);

    /* A STOP, or a pulse on the latch pin. */
    void (*stop)(struct model *model);

    struct light (*light)(const struct model *model, unsigned channel);

    /* The register values behind a channel's light, for people. */
    struct short_string (*describe)(const struct model *model, unsigned channel);

    void (*get_state)(const struct model *model, struct chip_state *state);

    /* Optional. Takes over the part of a state that no write can give: when its breaths began. */
    void (*recall)(struct model *model, const struct chip_state *state);
};

/* A chip just powered up, to be freed with `free`; NULL when memory runs out. */
struct model *model_new(const struct chip_setup *setup);

struct light model_light(const struct model *model, unsigned channel);
void model_note_misuse(struct model *model, const char *what);

/* A chip's own clock, against the show's. Zero is a perfect one that started with the show. */
struct oscillator {
    double error; /* 0.1 runs a tenth fast */
    double ahead_s;
};

/* The duty that an eye sees at a moment. */
double light_duty_at(const struct light *light, const struct oscillator *oscillator,
                     int64_t time_us);

#endif
