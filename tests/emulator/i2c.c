/* Emulates i2c-dev and the quirks of its adapter drivers, as of Linux 6.12. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "tests/emulator/board.h"

#define PLAIN (I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL)
#define MANGLING (PLAIN | I2C_FUNC_PROTOCOL_MANGLING)
#define BYTES (I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA)

const struct adapter adapter_pi_4 = {
    .name = "bcm2835", .functions = MANGLING, .nack_errno = EREMOTEIO};
const struct adapter adapter_pi_5 = {
    .name = "designware", .functions = PLAIN, .nack_errno = EREMOTEIO, .one_address = true};
const struct adapter adapter_bit_banged = {
    .name = "i2c-gpio", .functions = MANGLING, .nack_errno = ENXIO, .honours_ignore_nak = true};
const struct adapter adapter_usb_bridge = {.name = "CP2112 SMBus Bridge on hidraw0",
                                           .functions = PLAIN,
                                           .nack_errno = ETIMEDOUT,
                                           .one_message = true,
                                           .max_message_size = 61,
                                           .too_long_errno = EINVAL};
const struct adapter adapter_short_messages = {.name = "qcom-cci",
                                               .functions = PLAIN,
                                               .nack_errno = ENXIO,
                                               .max_message_size = 10,
                                               .too_long_errno = EOPNOTSUPP};
const struct adapter adapter_smbus = {
    .name = "i801", .functions = BYTES | I2C_FUNC_SMBUS_I2C_BLOCK, .nack_errno = ENXIO};
const struct adapter adapter_smbus_bytes = {
    .name = "piix4", .functions = BYTES, .nack_errno = ENXIO};

enum { KERNEL_MAX_MESSAGE_SIZE = 8192 };

static bool pass_message(struct port *port, const struct i2c_msg *message, uint8_t *data)
{
    struct model_bus *models = &port->models;
    bool reads = message->flags & I2C_M_RD;
    bool ignores_nack = message->flags & I2C_M_IGNORE_NAK && port->adapter->honours_ignore_nak;
    bool acknowledged = model_bus_start(models, (uint8_t)message->addr, reads) || ignores_nack;
    port->resets += message->addr == GENERAL_CALL;
    for (size_t i = 0; acknowledged && i < message->len; i++) {
        if (reads) {
            data[i] = model_bus_read(models);
        } else {
            acknowledged = model_bus_write(models, data[i]) || ignores_nack;
        }
    }
    return acknowledged;
}

static int check_quirks(const struct adapter *adapter, const struct i2c_msg *messages, size_t count)
{
    bool is_combined_read = count == 2 && messages[1].flags & I2C_M_RD;
    if (!(adapter->functions & I2C_FUNC_I2C) ||
        (adapter->one_message && count > 1 && !is_combined_read)) {
        return -EOPNOTSUPP;
    }
    for (size_t i = 0; i < count; i++) {
        if (messages[i].len >
            (adapter->max_message_size > 0 ? adapter->max_message_size : KERNEL_MAX_MESSAGE_SIZE)) {
            return adapter->max_message_size > 0 ? -adapter->too_long_errno : -EINVAL;
        }
    }
    return 0;
}

static int transfer(struct port *port, const struct caller *caller)
{
    struct i2c_rdwr_ioctl_data call;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    copy_from_user(caller, &call, caller->request.argument, sizeof call);
    if (call.nmsgs == 0 || call.nmsgs > I2C_RDWR_IOCTL_MAX_MSGS) {
        return -EINVAL;
    }
    copy_from_user(caller, messages, (uintptr_t)call.msgs, call.nmsgs * sizeof *messages);
    int result = check_quirks(port->adapter, messages, call.nmsgs);
    for (size_t i = 0; result == 0 && i < call.nmsgs; i++) {
        uint8_t data[KERNEL_MAX_MESSAGE_SIZE];
        copy_from_user(caller, data, (uintptr_t)messages[i].buf, messages[i].len);
        if (port->adapter->one_address && messages[i].addr != messages[0].addr) {
            result = -EINVAL;
        } else if (!pass_message(port, &messages[i], data)) {
            result = -port->adapter->nack_errno;
        } else if (messages[i].flags & I2C_M_RD) {
            copy_to_user(caller, (uintptr_t)messages[i].buf, data, messages[i].len);
        }
    }
    model_bus_stop(&port->models);
    port->refusals_of_live_data +=
        (result == -EINVAL || result == -EOPNOTSUPP) && !port_is_dark(port);
    return result == 0 ? (int)call.nmsgs : result;
}

static int transfer_smbus(struct port *port, const struct caller *caller)
{
    struct i2c_smbus_ioctl_data call;
    union i2c_smbus_data payload = {0};
    copy_from_user(caller, &call, caller->request.argument, sizeof call);
    bool is_block = call.size == I2C_SMBUS_I2C_BLOCK_DATA;
    if (call.size != I2C_SMBUS_BYTE) {
        copy_from_user(caller, &payload, (uintptr_t)call.data, sizeof payload);
    }
    uint16_t size = is_block ? payload.block[0] : call.size == I2C_SMBUS_BYTE_DATA;
    if (size > I2C_SMBUS_BLOCK_MAX) {
        return -EINVAL;
    }
    if (is_block ? !(port->adapter->functions & I2C_FUNC_SMBUS_I2C_BLOCK)
                 : call.size != I2C_SMBUS_BYTE && size == 0) {
        return -EOPNOTSUPP;
    }
    uint8_t *values = payload.block + is_block;
    uint8_t written[1 + I2C_SMBUS_BLOCK_MAX] = {call.command};
    bool reads = call.read_write == I2C_SMBUS_READ;
    for (size_t i = 0; i < size; i++) {
        written[1 + i] = values[i];
    }
    bool done = pass_message(port, &(struct i2c_msg){port->selected, 0, reads ? 1 : 1 + size, NULL},
                             written);
    if (done && reads) {
        done = pass_message(port, &(struct i2c_msg){port->selected, I2C_M_RD, size, NULL}, values);
        copy_to_user(caller, (uintptr_t)call.data, &payload, sizeof payload);
    }
    model_bus_stop(&port->models);
    return done ? 0 : -port->adapter->nack_errno;
}

int i2c_ioctl(struct port *port, const struct caller *caller)
{
    uint64_t argument = caller->request.argument;
    switch (caller->request.code) {
    case I2C_FUNCS:
        copy_to_user(caller, argument, &port->adapter->functions, sizeof(unsigned long));
        return 0;
    case I2C_SLAVE:
        if (port->kernel_address && argument == port->kernel_address) {
            return -EBUSY;
        }
        port->selected = (uint8_t)argument;
        return 0;
    case I2C_RDWR:
        return port->failure ? -port->failure : transfer(port, caller);
    case I2C_SMBUS:
        return port->failure ? -port->failure : transfer_smbus(port, caller);
    default:
        return -ENOTTY;
    }
}
