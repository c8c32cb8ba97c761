/* An i2c-dev adapter, and single calls to it. Functions that return an int give 0 or the errno. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_I2C_ADAPTER_H
#define CUELIGHT_DEVICES_TRANSPORT_I2C_ADAPTER_H

#include "devices/transport/device_file.h"

enum { I2C_LONGEST_MESSAGE = 128 }; /* more than the register map of any of our chips */

/* What one call may hold. */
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
    bool refused_two_addresses; /* else `one_address` is the rig's wish, or a precaution */
};

struct i2c_call {
    size_t count;
    struct {
        uint8_t address;
        uint16_t size;
        uint8_t data[I2C_LONGEST_MESSAGE];
    } messages[MESSAGES_PER_STOP];
};

bool i2c_is_smbus_only(const struct i2c_adapter *adapter);

/* Whether the adapter would not take the call, rather than that the chips would not. */
bool i2c_is_refusal(int code);

/* EBUSY where a kernel driver owns the address. */
int i2c_select(const struct i2c_adapter *adapter, uint8_t address);

int i2c_write(const struct i2c_adapter *adapter, struct i2c_call *call);
int i2c_read(const struct i2c_adapter *adapter, uint8_t address, uint8_t control, uint8_t *data,
             size_t size);

#endif
