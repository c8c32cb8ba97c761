/* Taking chips from one known state straight to another, with no dark moment between. */
#ifndef CUELIGHT_DEVICES_STATE_CHANGE_H
#define CUELIGHT_DEVICES_STATE_CHANGE_H

#include "devices/bus_setup.h"

/* Appends whole transactions. Registers that stay as they are are left alone where that is free. */
void state_change(const struct bus_setup *bus, const struct chip_state *from,
                  const struct chip_state *to, struct bytes *packed);

#endif
