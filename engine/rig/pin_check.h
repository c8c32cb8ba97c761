/* Checks that the control pins of a valid rig's buses can work together. */
#ifndef CUELIGHT_ENGINE_RIG_PIN_CHECK_H
#define CUELIGHT_ENGINE_RIG_PIN_CHECK_H

#include "engine/rig/rig.h"

/* An idle chip select holds LAT high, and the TLC5955 allows no SCLK then (datasheet, tSU1). */
#define SHARED_CHIP_SELECT_FAULT                                                                   \
    "shares its SPI controller with bus \"%s\", so its chip select cannot be LAT; wire LAT to a "  \
    "GPIO line and add \"latch\", or use another controller"

/* Buses may share a RESET, an OE or a GSCLK. A LAT must be a chain's own. */
void rig_check_pins(const struct rig *rig, problem_recorder *record_fault,
                    struct problems *problems);

#endif
