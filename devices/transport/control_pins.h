/* The pins that all chips of a bus share besides the bus itself: RESET, OE and GSCLK. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_CONTROL_PINS_H
#define CUELIGHT_DEVICES_TRANSPORT_CONTROL_PINS_H

#include "base/clock.h"
#include "base/error.h"
#include "devices/transport/wiring.h"

struct control_pins;

/* OE starts high, which is dark. NULL on failure. */
struct control_pins *control_pins_open(const struct wiring *wiring, const struct clock *clock,
                                       struct error *error);

/* The rest take NULL, and do nothing with a pin that is not wired. */

void control_pins_close(struct control_pins *pins);

bool control_pins_can_reset(const struct control_pins *pins);

/* Returns once the chips are awake again. */
bool control_pins_reset(struct control_pins *pins, struct error *error);

/* OE and GSCLK. Stopping GSCLK freezes the outputs, so darken the chips first. */
bool control_pins_enable(struct control_pins *pins, bool enabled, struct error *error);

/* Waits until a chain has shown its last latch for a whole PWM cycle. */
void control_pins_await_cycle(const struct control_pins *pins);

#endif
