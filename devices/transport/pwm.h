/* A square wave from a PWM output, through sysfs. It outlives the process. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_PWM_H
#define CUELIGHT_DEVICES_TRANSPORT_PWM_H

#include "base/clock.h"
#include "base/error.h"
#include "devices/transport/wiring.h"

/* Sets the frequency, never above the one asked for, and leaves the output as it was. */
bool pwm_prepare(struct pwm_place place, const struct clock *clock, struct error *error);

bool pwm_enable(struct pwm_place place, bool enabled, struct error *error);

#endif
