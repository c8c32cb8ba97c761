/* Drives chip models directly. Messages use the notation of `dump`: "60:8aff 61:8880". */
#ifndef CUELIGHT_TESTS_SUPPORT_WIRE_H
#define CUELIGHT_TESTS_SUPPORT_WIRE_H

#include "devices/bus_setup.h"
#include "devices/model_bus.h"

/* Returns a setup with all channels in use, 10 mA, and a REXT of 1 kilohm. */
struct chip_setup wire_setup(const struct chip *chip, uint8_t address);

/*
 * Returns a bus of `count` identical chips at consecutive addresses. Free it with `model_bus_free`.
 */
struct model_bus wire_bus(const struct chip *chip, uint8_t address, size_t count);

/* Both return true if every byte was acknowledged. Only `wire_send` ends with a STOP. */
bool wire_write(struct model_bus *bus, const char *messages);
bool wire_send(struct model_bus *bus, const char *messages);

void wire_read(struct model_bus *bus, uint8_t address, uint8_t control, uint8_t *data, size_t size);
uint8_t wire_read_one(struct model_bus *bus, uint8_t address, uint8_t control);

struct light wire_light(const struct model_bus *bus, size_t chip, unsigned channel);
bool wire_is_dark(const struct model_bus *bus);

#endif
