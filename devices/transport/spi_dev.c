#include "devices/transport/spi_dev.h"

#include <errno.h>
#include <linux/spi/spidev.h>

#include "base/array.h"
#include "devices/transport/gpio.h"

static const struct device_kind spi_kind = {
    "enable SPI (on a Raspberry Pi, `sudo raspi-config nonint do_spi 0`)", "spi"};

struct spi_dev {
    struct transport base;
    struct device_file file;
    struct gpio_config latch_config;
    struct gpio latch;
};

/* Uses a single message, so that a chip select wired to LAT rises only at the end. */
static int shift_and_latch(const struct spi_dev *dev, const uint8_t *sent, void *received,
                           size_t size)
{
    struct spi_ioc_transfer transfer = {.tx_buf = (uintptr_t)sent,
                                        .rx_buf = (uintptr_t)received,
                                        .len = (uint32_t)size,
                                        .speed_hz = dev->base.bus->rules.clock_hz,
                                        .bits_per_word = 8};
    int code = device_file_ioctl(&dev->file, SPI_IOC_MESSAGE(1), &transfer);
    code = code != 0 ? code : gpio_set(&dev->latch, true);
    return code != 0 ? code : gpio_set(&dev->latch, false);
}

/* SPI has no acknowledge, so "no answer" is reported as a general failure. */
static enum transfer transfer_result(struct spi_dev *dev, int code)
{
    enum transfer result = device_file_transfer_result(&dev->file, code);
    return result == TRANSFER_NO_ANSWER ? TRANSFER_FAILED : result;
}

static enum transfer send_traffic(struct transport *transport, struct traffic traffic)
{
    struct spi_dev *dev = (struct spi_dev *)transport;
    int code = 0;
    for (struct message message; code == 0 && traffic_next(&traffic, &message);) {
        code = shift_and_latch(dev, message.data, NULL, message.size);
    }
    return transfer_result(dev, code);
}

static enum transfer exchange(struct transport *transport, uint8_t *data, size_t size)
{
    struct spi_dev *dev = (struct spi_dev *)transport;
    return transfer_result(dev, shift_and_latch(dev, data, data, size));
}

static bool fail_buffer_size(const struct spi_dev *dev, size_t size, struct error *error)
{
    const size_t page = 4096;
    return FAIL(error,
                "%s: a chain of %zu chips needs a transfer of %zu bytes, which exceeds spidev's "
                "buffer; add `spidev.bufsiz=%zu` to the kernel's command line (on a Raspberry Pi, "
                "cmdline.txt) and reboot, or split the chain",
                dev->file.path, dev->base.bus->chip_count, size, (size / page + 1) * page);
}

/*
 * Checks that spidev's buffer is large enough by sending the setup's first latch, which only lowers
 * the current.
 */
static bool check_size(const struct spi_dev *dev, struct error *error)
{
    const struct bus_setup *bus = dev->base.bus;
    struct chip_state *states = array_new(bus->chip_count, sizeof *states);
    struct bytes packed = {.failed = !states};
    if (states) {
        bus_setup_step(bus, SETUP_BLACKOUT, states, 0, bus->chip_count, &packed);
    }
    struct traffic traffic = traffic_in(&packed);
    struct message first;
    bool fits = (!packed.failed && traffic_next(&traffic, &first)) || FAIL_NO_MEMORY(error);
    int code = fits ? shift_and_latch(dev, first.data, NULL, first.size) : 0;
    if (code != 0) {
        fits = code == EMSGSIZE ? fail_buffer_size(dev, first.size, error)
                                : device_file_fail(&dev->file, code, "send", error);
    }
    bytes_free(&packed);
    free(states);
    return fits;
}

static bool prepare(struct spi_dev *dev, struct error *error)
{
    uint8_t mode = SPI_MODE_0;
    int code = device_file_ioctl(&dev->file, SPI_IOC_WR_MODE, &mode);
    if (code != 0) {
        return device_file_fail(&dev->file, code, "use it as an SPI device", error);
    }
    gpio_close(&dev->latch);
    return gpio_open_output(&dev->latch, dev->latch_config, "LAT", false, error) &&
           check_size(dev, error);
}

static bool open_port(struct transport *transport, struct error *error)
{
    struct spi_dev *dev = (struct spi_dev *)transport;
    if (device_file_open_exclusive(&dev->file, &spi_kind, error) && prepare(dev, error)) {
        return true;
    }
    device_file_close(&dev->file);
    return false;
}

static void close_port(struct transport *transport)
{
    struct spi_dev *dev = (struct spi_dev *)transport;
    gpio_close(&dev->latch);
    device_file_close(&dev->file);
    free(dev);
}

struct transport *spi_dev_open(struct transport base, struct gpio_config latch, struct error *error)
{
    static const struct transport_ops ops = {.has_physical_clock = true,
                                             .send = send_traffic,
                                             .exchange = exchange,
                                             .reopen = open_port,
                                             .close = close_port};
    struct spi_dev *dev = malloc(sizeof *dev);
    if (!dev) {
        error_set(error, "out of memory");
        return NULL;
    }
    *dev = (struct spi_dev){base, {base.name, -1}, latch, {{NULL, -1}}};
    dev->base.ops = &ops;
    if (!open_port(&dev->base, error)) {
        close_port(&dev->base);
        return NULL;
    }
    dev->base.controller = spi_controller_of(device_file_kernel_name(&dev->file).text);
    return &dev->base;
}
