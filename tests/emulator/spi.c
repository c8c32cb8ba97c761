/* Emulates spidev with 8-bit words. Without a latch line, the chip select is wired to LAT. */
#include <errno.h>
#include <linux/spi/spidev.h>
#include <string.h>

#include "tests/emulator/board.h"

enum { MAX_TRANSFER_SIZE = 1 << 15 };

/* Every chain on a controller shifts in what is sent to any of them. */
static void shift_neighbours(struct board *board, const struct port *port, const uint8_t *data,
                             size_t size)
{
    for (size_t i = 0; i < board->ports.count; i++) {
        struct port *other = &board->ports.items[i];
        if (other != port && other->bus->first_on_wire == port->bus->first_on_wire) {
            uint8_t copy[MAX_TRANSFER_SIZE];
            memcpy(copy, data, size);
            model_bus_shift(&other->models, copy, size);
        }
    }
}

static int transfer(struct board *board, struct port *port, const struct caller *caller)
{
    struct spi_ioc_transfer call;
    uint8_t data[MAX_TRANSFER_SIZE];
    copy_from_user(caller, &call, caller->request.argument, sizeof call);
    if (call.len > MIN(port->spi_buffer, sizeof data)) {
        return -EMSGSIZE;
    }
    if (call.bits_per_word != 8 || call.speed_hz != (uint32_t)port->bus->clock_hz) {
        return -EINVAL;
    }
    copy_from_user(caller, data, call.tx_buf, call.len);
    shift_neighbours(board, port, data, call.len);
    model_bus_shift(&port->models, data, call.len);
    if (!port->has_miso) {
        memset(data, 0, call.len);
    }
    if (call.rx_buf) {
        copy_to_user(caller, call.rx_buf, data, call.len);
    }
    if (!port->bus->latch.node) {
        model_bus_stop(&port->models);
    }
    return (int)call.len;
}

int spi_ioctl(struct board *board, struct port *port, const struct caller *caller)
{
    if (caller->request.code == SPI_IOC_WR_MODE) {
        uint8_t mode;
        copy_from_user(caller, &mode, caller->request.argument, sizeof mode);
        return mode == SPI_MODE_0 ? 0 : -EINVAL;
    }
    if (caller->request.code == SPI_IOC_MESSAGE(1)) {
        return port->failure ? -port->failure : transfer(board, port, caller);
    }
    return -ENOTTY;
}
