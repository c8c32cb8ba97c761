/* A chain of chips through spidev. LAT is a GPIO line, or else the rise of the chip select. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_SPI_DEV_H
#define CUELIGHT_DEVICES_TRANSPORT_SPI_DEV_H

#include "devices/transport/transport.h"
#include "devices/transport/wiring.h"

/* `base` has all but `ops`, and its name is the device file. NULL on failure. */
struct transport *spi_dev_open(struct transport base, struct gpio_place latch, struct error *error);

#endif
