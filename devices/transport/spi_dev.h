/* The spidev transport for a chain of chips. LAT is a GPIO line, or chip select's rising edge. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_SPI_DEV_H
#define CUELIGHT_DEVICES_TRANSPORT_SPI_DEV_H

#include "devices/transport/transport.h"
#include "devices/transport/wiring.h"

/*
 * `base` supplies every member except `ops`; its name is the device file's path. Returns a
 * transport to release with `transport_close`, or NULL with `error` set.
 */
struct transport *spi_dev_open(struct transport base, struct gpio_config latch,
                               struct error *error);

#endif
