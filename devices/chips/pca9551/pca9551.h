/* The PCA9551: eight outputs, each on, off, or driven by one of two blinkers. */
#ifndef CUELIGHT_DEVICES_CHIPS_PCA9551_PCA9551_H
#define CUELIGHT_DEVICES_CHIPS_PCA9551_PCA9551_H

#include "devices/model.h"
#include "devices/transport/diagnosis.h"

extern const struct chip chip_pca9551;
extern const struct model_ops pca9551_model;
extern const struct diagnosis pca9551_diagnosis;

#endif
