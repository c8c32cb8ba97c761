/*
 * Probes an I2C adapter's limits with trial transfers, since Linux has no call that reports them.
 */
#ifndef CUELIGHT_DEVICES_TRANSPORT_I2C_PROBE_H
#define CUELIGHT_DEVICES_TRANSPORT_I2C_PROBE_H

#include "devices/transport/i2c_adapter.h"

/*
 * Fills in the capabilities of a newly opened adapter, without changing any chip register. Fails if
 * the adapter cannot drive this bus.
 */
bool i2c_probe(struct i2c_adapter *adapter, const struct bus_setup *bus, struct error *error);

/* Fails if a kernel driver owns a chip or group address. `i2c_probe` includes this check. */
bool i2c_check_addresses(const struct i2c_adapter *adapter, const struct bus_setup *bus,
                         struct error *error);

/* Logs the adapter's limitations, and warns if its clock rate does not suit the rig. */
void i2c_log_limitations(const struct i2c_adapter *adapter, const struct bus_setup *bus,
                         const struct log_sink *log_sink);

#endif
