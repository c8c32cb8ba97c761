/* What sysfs says about an I2C adapter, and about the multiplexers above it. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_I2C_SYSFS_H
#define CUELIGHT_DEVICES_TRANSPORT_I2C_SYSFS_H

#include "base/text.h"

struct i2c_sysfs {
    struct short_string root; /* the adapter that drives the wire, such as "i2c-1" */
    bool is_branch;           /* of a multiplexer; if not, the adapter is its own root */
    uint32_t clock_hz;        /* from the device tree; 0 if it has none */
    bool times_out_on_nack;   /* the driver reports a missing acknowledge as ETIMEDOUT */
};

/* `adapter` is a kernel name, such as "i2c-22". One that sysfs lacks is its own root. */
struct i2c_sysfs i2c_sysfs_read(const char *adapter);

#endif
