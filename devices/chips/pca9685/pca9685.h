/* NXP's PCA9685: sixteen 12-bit PWM outputs, each with its own on and off times. */
#ifndef CUELIGHT_DEVICES_CHIPS_PCA9685_PCA9685_H
#define CUELIGHT_DEVICES_CHIPS_PCA9685_PCA9685_H

#include "devices/model.h"
#include "devices/transport/diagnosis.h"

extern const struct chip chip_pca9685;

/* Internal to this driver. */
extern const struct model_ops pca9685_model;
extern const struct diagnosis pca9685_diagnosis;

#endif
