#include "devices/transport/i2c_adapter.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>

bool i2c_is_smbus_only(const struct i2c_adapter *adapter)
{
    return !(adapter->functions & I2C_FUNC_I2C);
}

bool i2c_is_refusal(int code)
{
    return code == EOPNOTSUPP || code == EINVAL;
}

int i2c_select(const struct i2c_adapter *adapter, uint8_t address)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): this ioctl takes its argument by value */
    return device_file_ioctl(&adapter->file, I2C_SLAVE, (void *)(uintptr_t)address);
}

static int call_i2c(const struct i2c_adapter *adapter, struct i2c_msg *messages, size_t count)
{
    return device_file_ioctl(&adapter->file, I2C_RDWR,
                             &(struct i2c_rdwr_ioctl_data){messages, (uint32_t)count});
}

static int call_smbus(const struct i2c_adapter *adapter, uint8_t address,
                      struct i2c_smbus_ioctl_data request)
{
    int code = i2c_select(adapter, address);
    return code != 0 ? code : device_file_ioctl(&adapter->file, I2C_SMBUS, &request);
}

static int write_smbus(const struct i2c_adapter *adapter, uint8_t address, const uint8_t *data,
                       size_t size)
{
    union i2c_smbus_data payload = {0};
    uint32_t kind = I2C_SMBUS_BYTE;
    if (size == 2) {
        kind = I2C_SMBUS_BYTE_DATA;
        payload.byte = data[1];
    } else if (size > 2) {
        kind = I2C_SMBUS_I2C_BLOCK_DATA;
        payload.block[0] = (uint8_t)(size - 1);
        memcpy(payload.block + 1, data + 1, size - 1);
    }
    return call_smbus(adapter, address,
                      (struct i2c_smbus_ioctl_data){I2C_SMBUS_WRITE, data[0], kind, &payload});
}

int i2c_write(const struct i2c_adapter *adapter, struct i2c_call *call)
{
    if (i2c_is_smbus_only(adapter)) {
        return write_smbus(adapter, call->messages[0].address, call->messages[0].data,
                           call->messages[0].size);
    }
    struct i2c_msg messages[MESSAGES_PER_STOP];
    memset(messages, 0, sizeof messages); /* the struct padding is passed to the kernel too */
    for (size_t i = 0; i < call->count; i++) {
        messages[i].addr = call->messages[i].address;
        messages[i].flags = adapter->ignores_nack ? I2C_M_IGNORE_NAK : 0;
        messages[i].len = call->messages[i].size;
        messages[i].buf = call->messages[i].data;
    }
    return call_i2c(adapter, messages, call->count);
}

static int read_smbus(const struct i2c_adapter *adapter, uint8_t address, uint8_t control,
                      uint8_t *data, size_t size)
{
    union i2c_smbus_data payload = {.block = {(uint8_t)size}};
    uint32_t kind = size == 1 ? I2C_SMBUS_BYTE_DATA : I2C_SMBUS_I2C_BLOCK_DATA;
    int code = call_smbus(adapter, address,
                          (struct i2c_smbus_ioctl_data){I2C_SMBUS_READ, control, kind, &payload});
    memcpy(data, size == 1 ? &payload.byte : payload.block + 1, size);
    return code;
}

int i2c_read(const struct i2c_adapter *adapter, uint8_t address, uint8_t control, uint8_t *data,
             size_t size)
{
    if (i2c_is_smbus_only(adapter)) {
        return read_smbus(adapter, address, control, data, size);
    }
    struct i2c_msg messages[] = {{address, 0, 1, &control},
                                 {address, I2C_M_RD, (uint16_t)size, data}};
    int code = call_i2c(adapter, messages, 2);
    if (i2c_is_refusal(code)) { /* the register pointer survives a STOP */
        code = call_i2c(adapter, &messages[0], 1);
        code = code != 0 ? code : call_i2c(adapter, &messages[1], 1);
    }
    return code;
}
