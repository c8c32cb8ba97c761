/* Declarations shared by the files of this family's model. */
#ifndef CUELIGHT_DEVICES_CHIPS_PWM16_MODEL_INTERNAL_H
#define CUELIGHT_DEVICES_CHIPS_PWM16_MODEL_INTERNAL_H

#include "devices/chips/pwm16/pwm16.h"
#include "devices/chips/pwm16/registers.h"

enum { REGISTER_COUNT = 0x80, POINTER_MASK = 0x7f };

enum expecting { EXPECT_CONTROL, EXPECT_DATA, EXPECT_RESET_BYTE, EXPECT_STOP, EXPECT_NOTHING };

struct pwm16 {
    struct model base;
    uint8_t written[REGISTER_COUNT];
    uint8_t applied[PWM16B_OFFSET + 1]; /* the values that drive the outputs, from LEDOUT0 on */
    uint8_t starts[PWM16B_GROUPS][4];   /* the frame in which each gradation began */
    uint8_t control;
    enum expecting expecting;
    bool reset_at_stop;
    bool has_accessed_top; /* this message has used a register above the auto-increment range */
    bool held_off_by_fault_test;
};

static inline const struct pwm16_variant *variant_of(const struct pwm16 *chip)
{
    return pwm16_variant_of(chip->base.chip);
}

static inline unsigned driver_state(const struct pwm16 *chip, unsigned channel)
{
    return chip->applied[PWM16_LEDOUT0 + channel / 4] >> channel % 4 * 2 & 3;
}

struct short_string pwm16_describe(const struct model *model, unsigned channel);
struct short_string pwm16_name_next_register(const struct model *model);

/* Specific to the PCA9955B. */

void pwm16b_reset(struct pwm16 *chip);
void pwm16b_detect_faults(struct pwm16 *chip);

/* Handles a register write. Returns false if the register behaves as on the other chips. */
bool pwm16b_store(struct pwm16 *chip, unsigned index, uint8_t value);

/* Returns the channel's peak IREF, and stores its breathing parameters, if any, in `light`. */
unsigned pwm16b_gradation(const struct pwm16 *chip, unsigned channel, struct light *light);

#endif
