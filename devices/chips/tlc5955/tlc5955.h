/* The TLC5955: 48 outputs with 16-bit PWM, in a chain of shift registers. */
#ifndef CUELIGHT_DEVICES_CHIPS_TLC5955_TLC5955_H
#define CUELIGHT_DEVICES_CHIPS_TLC5955_TLC5955_H

#include "devices/model.h"
#include "devices/transport/diagnosis.h"

extern const struct chip chip_tlc5955;
extern const struct model_ops tlc5955_model;
extern const struct diagnosis tlc5955_diagnosis;

#endif
