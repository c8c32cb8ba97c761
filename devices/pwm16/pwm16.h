/* NXP's 16-channel drivers with 8-bit PWM, which share one register map. */
#ifndef CUELIGHT_DEVICES_PWM16_PWM16_H
#define CUELIGHT_DEVICES_PWM16_PWM16_H

#include "devices/diagnosis.h"
#include "devices/model.h"

extern const struct chip chip_pca9952, chip_pca9955, chip_pcu9955, chip_pcu9655;

/* The rest is for the family's own files. */

struct pwm16_variant {
    bool has_iref;
    bool has_output_enable;
};

extern const struct register_map pwm16_registers;
extern const struct chip_encoder pwm16_sink_encoder, pwm16_switch_encoder;
extern const struct model_ops pwm16_model;
extern const struct diagnosis pwm16_i2c_diagnosis, pwm16_ufm_diagnosis;

#endif
