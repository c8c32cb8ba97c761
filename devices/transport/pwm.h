/* A square wave from a sysfs PWM output. It keeps running after the process exits. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_PWM_H
#define CUELIGHT_DEVICES_TRANSPORT_PWM_H

#include "base/clock.h"
#include "base/error.h"
#include "devices/transport/wiring.h"

/* Sets the frequency, rounding down, without enabling or disabling the output. */
bool pwm_prepare(struct pwm_config config, const struct clock *clock, struct error *error);

/* Starts or stops the output. Returns false and sets `error` on failure. */
bool pwm_enable(struct pwm_config config, bool enabled, struct error *error);

#endif
