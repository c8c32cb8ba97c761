/* I2C and UFm through i2c-dev. A transaction is one call, or as few as the adapter allows. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_I2C_DEV_H
#define CUELIGHT_DEVICES_TRANSPORT_I2C_DEV_H

#include "devices/transport/transport.h"

/* `base` has all but `ops`, and its name is the device file. NULL on failure. */
struct transport *i2c_dev_open(struct transport base, struct error *error);

#endif
