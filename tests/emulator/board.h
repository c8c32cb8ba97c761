/*
 * An emulated board: adapters and GPIO lines as Linux drivers present them, wired to chip models.
 */
#ifndef CUELIGHT_TESTS_EMULATOR_BOARD_H
#define CUELIGHT_TESTS_EMULATOR_BOARD_H

#include "devices/model_bus.h"
#include "engine/show/show.h"
#include "tests/emulator/caller.h"

/* How an I2C driver behaves. */
struct adapter {
    const char *name;
    unsigned long functions;
    int nack_errno;          /* errno for a NACK */
    bool one_address;        /* a second address gives EINVAL, after the first message is sent */
    bool one_message;        /* one message per call, or one write and one read */
    size_t max_message_size; /* maximum message size; 0 for no limit */
    int too_long_errno;      /* errno for a longer message */
    bool honours_ignore_nak;
};

extern const struct adapter adapter_pi_4, adapter_pi_5, adapter_bit_banged, adapter_usb_bridge,
    adapter_short_messages, adapter_smbus, adapter_smbus_bytes;

struct port {
    const struct bus *bus;
    struct model_bus models;

    const struct adapter *adapter;
    uint8_t kernel_address; /* address owned by a kernel driver, or 0 */
    uint8_t selected;
    size_t spi_buffer;
    bool has_miso;

    int failure;  /* errno with which every transfer fails, or 0 */
    bool stalled; /* transfers do not return until this is cleared */

    unsigned waiting; /* transfers that are stalled */
    unsigned refusals_of_live_data;
    unsigned resets; /* by general call or by pin */
};

enum { GPIO_LINES = 28 };

struct board {
    struct show *show;
    LIST_OF(struct port) ports;
    int foreign_line; /* a line held by another program, or -1 */
    bool levels[GPIO_LINES];
    unsigned requests[GPIO_LINES]; /* Linux would refuse a second one while the first is held */
    struct {
        uint64_t flags; /* 0 until the program requests the line as an input */
        uint32_t debounce_us;
    } inputs[GPIO_LINES]; /* events go through the FIFO "gpiochip-line-N", which the test creates */
    unsigned dark_moments;         /* transfers that left all of their bus's outputs off */
    struct short_string violation; /* the first safety violation, or empty */
};

bool port_is_dark(const struct port *port);

/* Each returns the ioctl's result, or a negative errno value. */
int i2c_ioctl(struct port *port, const struct caller *caller);
int spi_ioctl(struct board *board, struct port *port, const struct caller *caller);
int gpio_chip_ioctl(struct board *board, const struct caller *caller);
int gpio_line_ioctl(struct board *board, unsigned line, const struct caller *caller);

#endif
