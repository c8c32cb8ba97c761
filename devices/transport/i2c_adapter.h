/* Single ioctl calls to an i2c-dev adapter. An `int` result is 0 or an errno value. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_I2C_ADAPTER_H
#define CUELIGHT_DEVICES_TRANSPORT_I2C_ADAPTER_H

#include "devices/transport/device_file.h"
#include "devices/transport/i2c_sysfs.h"

enum { I2C_MAX_MESSAGE_SIZE = 128 }; /* larger than any supported chip's register map */

/* The adapter's limits for one call. */
struct i2c_limits {
    size_t messages;
    size_t message_size; /* control byte included */
    bool one_address;
};

struct i2c_adapter {
    struct device_file file;
    bool ignores_nack;
    unsigned long functions; /* I2C_FUNC_... */
    struct i2c_limits limits;
    struct i2c_sysfs sysfs;
    bool refused_two_addresses; /* false if `one_address` is from the rig, or only assumed */
};

struct i2c_call {
    size_t count;
    struct {
        uint8_t address;
        uint16_t size;
        uint8_t data[I2C_MAX_MESSAGE_SIZE];
    } messages[MESSAGES_PER_STOP];
};

bool i2c_is_smbus_only(const struct i2c_adapter *adapter);

/* Returns true if `code` means that the adapter rejected the call, as opposed to a bus error. */
bool i2c_is_refusal(int code);

/* Selects the target address. Returns EBUSY if a kernel driver owns it. */
int i2c_select(const struct i2c_adapter *adapter, uint8_t address);

int i2c_write(const struct i2c_adapter *adapter, struct i2c_call *call);
int i2c_read(const struct i2c_adapter *adapter, uint8_t address, uint8_t control, uint8_t *data,
             size_t size);

#endif
