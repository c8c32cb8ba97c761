/* The i2c-dev transport for I2C and UFm. A transaction uses as few calls as the adapter allows. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_I2C_DEV_H
#define CUELIGHT_DEVICES_TRANSPORT_I2C_DEV_H

#include "devices/transport/transport.h"

/*
 * `base` supplies every member except `ops`; its name is the device file's path. Returns a
 * transport to release with `transport_close`, or NULL with `error` set.
 */
struct transport *i2c_dev_open(struct transport base, struct error *error);

#endif
