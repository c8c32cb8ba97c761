/* The control pins shared by all chips on a bus: RESET, OE and GSCLK. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_CONTROL_PINS_H
#define CUELIGHT_DEVICES_TRANSPORT_CONTROL_PINS_H

#include "base/clock.h"
#include "base/error.h"
#include "devices/transport/wiring.h"

struct control_pins;

/*
 * Requests the wired pins, with OE high (outputs off). Returns NULL and sets `error` on failure.
 * Release the result with `control_pins_close`.
 */
struct control_pins *control_pins_open(const struct wiring *wiring, const struct clock *clock,
                                       struct error *error);

/* The functions below accept NULL for `pins`, and ignore pins that are not wired. */

void control_pins_close(struct control_pins *pins);

bool control_pins_can_reset(const struct control_pins *pins);

/* Pulses RESET, and waits until the chips are ready. */
bool control_pins_reset(struct control_pins *pins, struct error *error);

/* Switches OE and GSCLK. Stopping GSCLK freezes the outputs, so turn them off first. */
bool control_pins_enable(struct control_pins *pins, bool enabled, struct error *error);

/* Waits until a chain has displayed its latest data for a whole PWM cycle. */
void control_pins_wait_for_cycle(const struct control_pins *pins);

#endif
