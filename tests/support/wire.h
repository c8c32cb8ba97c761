/* Driving chip models by hand. Messages are spelt as `dump` prints them: "60:8aff 61:8880". */
#ifndef CUELIGHT_TESTS_SUPPORT_WIRE_H
#define CUELIGHT_TESTS_SUPPORT_WIRE_H

#include "devices/bus_setup.h"
#include "devices/model_bus.h"

/* All channels used, 10 mA, 1 kilohm. */
struct chip_setup wire_setup(const struct chip *chip, uint8_t address);

/* `count` chips of a kind on one bus, from `address` up. */
struct model_bus wire_bus(const struct chip *chip, uint8_t address, size_t count);

/* Both return whether every byte was acknowledged; only the second ends in a STOP. */
bool wire_write(struct model_bus *bus, const char *messages);
bool wire_send(struct model_bus *bus, const char *messages);

void wire_read(struct model_bus *bus, uint8_t address, uint8_t control, uint8_t *data, size_t size);
uint8_t wire_read_one(struct model_bus *bus, uint8_t address, uint8_t control);

struct light wire_light(const struct model_bus *bus, size_t chip, unsigned channel);
bool wire_is_dark(const struct model_bus *bus);

#endif
