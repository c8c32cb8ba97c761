#include "tests/support/wire.h"

#include "tests/support/test.h"

struct chip_setup wire_setup(const struct chip *chip, uint8_t address)
{
    return (struct chip_setup){.chip = chip,
                               .address = address,
                               .used_channels = UINT64_MAX,
                               .options.pwm_hz = 1526,
                               .offset = chip->levels ? 15 : 0,
                               .current_ma = 10,
                               .rext_ohms = 1000};
}

struct model_bus wire_bus(const struct chip *chip, uint8_t address, size_t count)
{
    struct chip_setup setups[16];
    require(count <= COUNT_OF(setups));
    for (size_t i = 0; i < count; i++) {
        setups[i] = wire_setup(chip, (uint8_t)(address + i));
    }
    struct model_bus bus;
    require(model_bus_init(&bus, chip->bus, setups, count));
    return bus;
}

static uint8_t hex_byte(const char *digits)
{
    return (uint8_t)strtoul((char[]){digits[0], digits[1], 0}, NULL, 16);
}

bool wire_write(struct model_bus *bus, const char *messages)
{
    bool acknowledged = true;
    for (const char *at = messages; *at; at += *at == ' ') {
        acknowledged &= model_bus_start(bus, hex_byte(at), false);
        for (at += 3; *at && *at != ' '; at += 2) {
            acknowledged &= model_bus_write(bus, hex_byte(at));
        }
    }
    return acknowledged;
}

bool wire_send(struct model_bus *bus, const char *messages)
{
    bool acknowledged = wire_write(bus, messages);
    model_bus_stop(bus);
    return acknowledged;
}

void wire_read(struct model_bus *bus, uint8_t address, uint8_t control, uint8_t *data, size_t size)
{
    require(wire_write(bus, format_text("%02x:%02x", address, control).text));
    require(model_bus_start(bus, address, true));
    for (size_t i = 0; i < size; i++) {
        data[i] = model_bus_read(bus);
    }
    model_bus_stop(bus);
}

uint8_t wire_read_one(struct model_bus *bus, uint8_t address, uint8_t control)
{
    uint8_t value;
    wire_read(bus, address, control, &value, 1);
    return value;
}

struct light wire_light(const struct model_bus *bus, size_t chip, unsigned channel)
{
    return model_light(bus->models[chip], channel);
}

bool wire_is_dark(const struct model_bus *bus)
{
    for (size_t i = 0; i < bus->count; i++) {
        for (unsigned channel = 0; channel < bus->models[i]->chip->channels; channel++) {
            if (wire_light(bus, i, channel).duty > 0) {
                return false;
            }
        }
    }
    return true;
}
