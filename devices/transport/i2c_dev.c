#include "devices/transport/i2c_dev.h"

#include <errno.h>
#include <linux/i2c.h>
#include <string.h>

#include "base/array.h"
#include "devices/transport/i2c_probe.h"

enum { MIN_MESSAGE_SIZE = 2 }; /* a control byte and a register */

static const struct device_kind i2c_kind = {
    "enable I2C (on a Raspberry Pi, `sudo raspi-config nonint do_i2c 0`; elsewhere, `sudo modprobe "
    "i2c-dev`)",
    "i2c"};

struct i2c_dev {
    struct transport base;
    struct i2c_adapter adapter;
    struct i2c_call call; /* the call being assembled */
    size_t longest;       /* size of the last call's longest message */
    bool size_limit_logged;
};

/* Returns the control byte that continues `count` registers after `control` at this address. */
static uint8_t control_after(const struct bus_setup *bus, uint8_t address, uint8_t control,
                             size_t count)
{
    for (size_t i = 0; i < bus->chip_count; i++) {
        if (chip_responds_to(&bus->chips[i], address)) {
            return chip_control_after(&bus->chips[i], control, count);
        }
    }
    return control;
}

static enum transfer transfer_result(struct i2c_adapter *adapter, int code)
{
    bool is_nack = code == ETIMEDOUT && adapter->sysfs.times_out_on_nack;
    return device_file_transfer_result(&adapter->file, is_nack ? ENXIO : code);
}

static int flush(struct i2c_dev *dev)
{
    dev->longest = 0;
    for (size_t i = 0; i < dev->call.count; i++) {
        dev->longest = MAX(dev->longest, dev->call.messages[i].size);
    }
    int code = dev->call.count > 0 ? i2c_write(&dev->adapter, &dev->call) : 0;
    dev->call.count = 0;
    return code;
}

/* Adds a message to the call, splitting it if it is too long, and flushes the call when full. */
static int add_message(struct i2c_dev *dev, const struct message *message)
{
    const struct i2c_limits *limits = &dev->adapter.limits;
    struct i2c_call *call = &dev->call;
    size_t done = 0;
    do {
        bool is_full = call->count == limits->messages ||
                       (limits->one_address && call->messages[0].address != message->address);
        int code = is_full ? flush(dev) : 0;
        if (code != 0) {
            return code;
        }
        size_t size = MIN(message->size - 1 - done, limits->message_size - 1);
        uint8_t *data = call->messages[call->count].data;
        data[0] = done == 0
                      ? message->data[0]
                      : control_after(dev->base.bus, message->address, message->data[0], done);
        memcpy(data + 1, message->data + 1 + done, size);
        call->messages[call->count].address = message->address;
        call->messages[call->count++].size = (uint16_t)(1 + size);
        done += size;
    } while (1 + done < message->size);
    return message->ends_transaction ? flush(dev) : 0;
}

static int send_in_calls(struct i2c_dev *dev, struct traffic traffic)
{
    int code = 0;
    for (struct message message; code == 0 && traffic_next(&traffic, &message);) {
        code = add_message(dev, &message);
    }
    return code;
}

/*
 * The adapter rejects an oversized call before sending any of it, so the size limit is found by
 * retrying with shorter messages. The setup has the longest messages, so this happens while the
 * outputs are still off.
 */
static enum transfer send_traffic(struct transport *transport, struct traffic traffic)
{
    struct i2c_dev *dev = (struct i2c_dev *)transport;
    size_t *limit = &dev->adapter.limits.message_size;
    size_t limit_before = *limit;
    int code = send_in_calls(dev, traffic);
    while (i2c_is_refusal(code) && dev->longest > MIN_MESSAGE_SIZE) {
        *limit = dev->longest - 1;
        code = send_in_calls(dev, traffic);
    }
    if (i2c_is_refusal(code)) {
        *limit = limit_before; /* the length was not the cause */
    } else if (*limit < limit_before && !dev->size_limit_logged) {
        dev->size_limit_logged = true;
        log_message(
            transport->log_sink,
            "%s: this adapter allows only %zu bytes per message, so longer ones are split and "
            "frames take longer",
            transport->name, *limit);
    }
    return transfer_result(&dev->adapter, code);
}

static enum transfer read_registers(struct transport *transport, uint8_t address, uint8_t control,
                                    uint8_t *data, size_t size)
{
    struct i2c_adapter *adapter = &((struct i2c_dev *)transport)->adapter;
    bool has_blocks = adapter->functions & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_READ_I2C_BLOCK);
    size_t max = has_blocks ? adapter->limits.message_size - 1 : 1;
    int code = 0;
    for (size_t done = 0; code == 0 && done < size; done += max) {
        code = i2c_read(adapter, address, control_after(transport->bus, address, control, done),
                        data + done, MIN(max, size - done));
    }
    return transfer_result(adapter, code);
}

static bool open_adapter(struct transport *transport, struct error *error)
{
    struct i2c_adapter *adapter = &((struct i2c_dev *)transport)->adapter;
    if (device_file_open_exclusive(&adapter->file, &i2c_kind, error) &&
        i2c_probe(adapter, transport->bus, error)) {
        return true;
    }
    device_file_close(&adapter->file);
    return false;
}

static bool check_addresses(struct transport *transport, struct error *error)
{
    const struct i2c_adapter *adapter = &((struct i2c_dev *)transport)->adapter;
    return adapter->file.descriptor < 0 || i2c_check_addresses(adapter, transport->bus, error);
}

static void close_adapter(struct transport *transport)
{
    device_file_close(&((struct i2c_dev *)transport)->adapter.file);
    free(transport);
}

struct transport *i2c_dev_open(struct transport base, struct error *error)
{
    static const struct transport_ops ops = {.has_physical_clock = true,
                                             .send = send_traffic,
                                             .read = read_registers,
                                             .check_addresses = check_addresses,
                                             .reopen = open_adapter,
                                             .close = close_adapter};
    struct i2c_dev *dev = calloc(1, sizeof *dev);
    if (!dev) {
        error_set(error, "out of memory");
        return NULL;
    }
    dev->base = base;
    dev->base.ops = &ops;
    dev->adapter.file = (struct device_file){base.name, -1};
    if (!open_adapter(&dev->base, error)) {
        free(dev);
        return NULL;
    }
    dev->base.controller = dev->adapter.sysfs.root;
    dev->base.is_branch = dev->adapter.sysfs.is_branch;
    i2c_log_limitations(&dev->adapter, base.bus, base.log_sink);
    return &dev->base;
}
