#include "devices/transport/i2c_probe.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "base/array.h"
#include "base/text.h"

/*
 * Tries a call of `count` messages: the last to `last`, and the rest to `others`. A rejected call
 * may have been partly sent, so each message only sets its chip's register pointer.
 */
static int try_call(const struct i2c_adapter *adapter, const struct chip_setup *others,
                    const struct chip_setup *last, size_t count)
{
    struct i2c_call call = {.count = count};
    for (size_t i = 0; i < count; i++) {
        const struct chip_setup *chip = i + 1 < count ? others : last;

        call.messages[i].address = chip->address;
        call.messages[i].size = 1;
        call.messages[i].data[0] = chip_control(chip->chip, 2); /* every chip has register 2 */
    }
    return i2c_write(adapter, &call);
}

static bool check_address_free(const struct i2c_adapter *adapter, uint8_t address, bool is_group,
                               struct error *error)
{
    int code = i2c_select(adapter, address);
    if (code == EBUSY) {
        return FAIL(error, "%s: a kernel driver owns address 0x%02x; %s", adapter->file.path,
                    address,
                    is_group ? "the show uses it for a group of chips, so list it in the bus's "
                               "\"other_addresses\""
                             : "unbind the driver or remove its overlay, or move the chip to "
                               "another address");
    }
    return code == 0 || device_file_fail(&adapter->file, code, "select an I2C address", error);
}

bool i2c_check_addresses(const struct i2c_adapter *adapter, const struct bus_setup *bus,
                         struct error *error)
{
    bool all_free = true;
    for (size_t i = 0; all_free && i < bus->chip_count; i++) {
        const uint8_t *groups = bus->chips[i].group_addresses;
        all_free = check_address_free(adapter, bus->chips[i].address, false, error);
        for (size_t slot = 0; all_free && slot < CHIP_GROUP_SLOTS; slot++) {
            all_free = !groups[slot] || check_address_free(adapter, groups[slot], true, error);
        }
    }
    return all_free;
}

/* Needs a trial: some drivers claim to ignore NACKs, yet fail on one in the last message. */
static bool check_ufm(const struct i2c_adapter *adapter, const struct bus_setup *bus,
                      struct error *error)
{
    return (!i2c_is_smbus_only(adapter) && try_call(adapter, bus->chips, bus->chips, 1) == 0) ||
           FAIL(error,
                "%s: this adapter aborts a transfer without an ACK, and UFm chips never send one; "
                "use a bit-banged bus (on a Raspberry Pi, `dtoverlay=i2c-gpio` in config.txt) with "
                "push-pull outputs or strong pull-ups",
                adapter->file.path);
}

static bool probe_smbus(struct i2c_adapter *adapter, struct error *error)
{
    bool has_blocks = adapter->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
    adapter->limits = (struct i2c_limits){1, 1 + (has_blocks ? I2C_SMBUS_BLOCK_MAX : 1), true};
    return adapter->functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA ||
           FAIL(error, "%s: this adapter does not support register writes; use another adapter",
                adapter->file.path);
}

/* A NACK would mask a rejection, so if fewer than two chips answer, assume one address per call. */
static void probe_call_limits(struct i2c_adapter *adapter, const struct bus_setup *bus)
{
    const struct chip_setup *answering[2] = {bus->chips, bus->chips};
    size_t found = 0;
    for (size_t i = 0; found < 2 && i < bus->chip_count; i++) {
        if (try_call(adapter, &bus->chips[i], &bus->chips[i], 1) == 0) {
            answering[found++] = &bus->chips[i];
        }
    }
    struct i2c_limits *limits = &adapter->limits;
    *limits = (struct i2c_limits){MESSAGES_PER_STOP, I2C_MAX_MESSAGE_SIZE, true};
    while (limits->messages > 1 &&
           i2c_is_refusal(try_call(adapter, answering[0], answering[0], limits->messages))) {
        limits->messages /= 2;
    }
    if (found == 2 && limits->messages > 1 && !bus->rules.one_address) {
        limits->one_address = try_call(adapter, answering[0], answering[1], 2) != 0;
        adapter->refused_two_addresses = limits->one_address;
    }
}

bool i2c_probe(struct i2c_adapter *adapter, const struct bus_setup *bus, struct error *error)
{
    adapter->ignores_nack = bus->rules.type == BUS_UFM;
    adapter->sysfs = i2c_sysfs_read(device_file_kernel_name(&adapter->file).text);
    int code = device_file_ioctl(&adapter->file, I2C_FUNCS, &adapter->functions);
    if (code != 0) {
        return device_file_fail(&adapter->file, code, "use it as an I2C adapter", error);
    }
    if (!i2c_check_addresses(adapter, bus, error) ||
        (adapter->ignores_nack && !check_ufm(adapter, bus, error))) {
        return false;
    }
    if (i2c_is_smbus_only(adapter)) {
        return probe_smbus(adapter, error);
    }
    probe_call_limits(adapter, bus);
    return true;
}

static void warn_about_clock(const char *path, uint32_t clock_hz, const struct bus_setup *bus,
                             const struct log_sink *log_sink)
{
    const char *consequence = clock_hz < bus->rules.clock_hz ? "frames may be late" : NULL;
    for (size_t i = 0; i < bus->chip_count; i++) {
        consequence = clock_hz > bus->chips[i].chip->max_clock_hz
                          ? "the clock is too fast for the chips"
                          : consequence;
    }
    if (clock_hz > 0 && consequence) {
        log_message(
            log_sink,
            "%s: the adapter is set to %s but the rig specifies %s, so %s; on a Raspberry Pi, "
            "put `dtparam=i2c_arm_baudrate=%u` in config.txt",
            path, format_hertz(clock_hz).text, format_hertz(bus->rules.clock_hz).text, consequence,
            bus->rules.clock_hz);
    }
}

void i2c_log_limitations(const struct i2c_adapter *adapter, const struct bus_setup *bus,
                         const struct log_sink *log_sink)
{
    const char *path = adapter->file.path;
    size_t messages = adapter->limits.messages;
    if (messages < MESSAGES_PER_STOP) {
        log_message(
            log_sink,
            "%s: this adapter %sallows only %zu message%s per call, so a frame is applied in "
            "several steps rather than at one STOP, and takes longer",
            path, i2c_is_smbus_only(adapter) ? "is limited to SMBus and " : "", messages,
            plural(messages));
    } else if (adapter->refused_two_addresses) {
        log_message(
            log_sink,
            "%s: this adapter allows only one address per call, so chips change one after "
            "another rather than at one STOP; set \"one_address\" on the bus to account for this",
            path);
    }
    warn_about_clock(path, adapter->sysfs.clock_hz, bus, log_sink);
}
