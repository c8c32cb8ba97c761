/* Finding out what an I2C adapter can do. Linux has no call that tells, so this is by trial. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_I2C_SURVEY_H
#define CUELIGHT_DEVICES_TRANSPORT_I2C_SURVEY_H

#include "devices/transport/i2c_adapter.h"

/* Fills in the rest of an adapter that is just open. It changes no register of any chip. */
bool i2c_survey(struct i2c_adapter *adapter, const struct bus_setup *bus, struct error *error);

/* A part of that: no kernel driver may own a chip's address, or a group's. */
bool i2c_check_addresses(const struct i2c_adapter *adapter, const struct bus_setup *bus,
                         struct error *error);

/* Tells what this adapter loses, and where its clock is not the rig's. */
void i2c_tell_losses(const struct i2c_adapter *adapter, const struct bus_setup *bus,
                     const struct log_sink *log_sink);

#endif
