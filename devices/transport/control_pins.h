/*
 * The control pins of all chips on a bus: RESET, OE and GSCLK. Other buses may be wired to the same
 * pins, so open every bus before starting any, and call `control_pins_finish` once for each.
 */
#ifndef CUELIGHT_DEVICES_TRANSPORT_CONTROL_PINS_H
#define CUELIGHT_DEVICES_TRANSPORT_CONTROL_PINS_H

#include "devices/transport/pin_pool.h"

struct control_pins;

/*
 * Requests the wired pins, with OE high (outputs off). Returns NULL and sets `error` on failure.
 * Release the result with `free`.
 */
struct control_pins *control_pins_open(struct pin_pool *pool, const struct wiring *wiring,
                                       const struct clock *clock, struct error *error);

/* The functions below accept NULL for `pins`, and ignore pins that are not wired. */

bool control_pins_can_reset(const struct control_pins *pins);

/* Pulses RESET, and waits until the chips are ready. */
bool control_pins_reset(struct control_pins *pins, struct error *error);

/* Call before the setup. It pulses RESET, unless an earlier bus's setup has done that. */
bool control_pins_begin_setup(struct control_pins *pins, struct error *error);

/* Call after the setup. The last bus on OE enables the outputs, and the last on GSCLK starts it. */
bool control_pins_start(struct control_pins *pins, struct error *error);

/*
 * Call after the blackout. It disables the outputs at once. Stopping GSCLK freezes them, so that
 * is left to the last bus on it.
 */
bool control_pins_finish(struct control_pins *pins, struct error *error);

/* Waits until a chain has displayed its latest data for a whole PWM cycle. */
void control_pins_wait_for_cycle(const struct control_pins *pins);

#endif
