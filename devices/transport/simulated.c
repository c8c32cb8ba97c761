#include "devices/transport/simulated.h"

#include <stdlib.h>

struct simulated {
    struct transport base;
    struct model_bus models;
};

struct model_bus *simulated_models(struct transport *transport)
{
    return &((struct simulated *)transport)->models;
}

static enum transfer send_traffic(struct transport *transport, struct traffic traffic)
{
    for (struct traffic one; traffic_next_transaction(&traffic, &one);) {
        clock_sleep_us(transport->clock, traffic_duration_us(one, &transport->bus->rules));
        if (!model_bus_send(simulated_models(transport), one)) {
            return TRANSFER_NO_ANSWER;
        }
    }
    return TRANSFER_DONE;
}

static enum transfer read_registers(struct transport *transport, uint8_t address, uint8_t control,
                                    uint8_t *data, size_t size)
{
    const int64_t clocks = 9 * (3 + (int64_t)size); /* data, two addresses and the control byte */
    struct model_bus *models = simulated_models(transport);
    clock_sleep_us(transport->clock, clocks * 1000000 / transport->bus->rules.clock_hz);
    bool answered = model_bus_start(models, address, false) && model_bus_write(models, control) &&
                    model_bus_start(models, address, true);
    for (size_t i = 0; answered && i < size; i++) {
        data[i] = model_bus_read(models);
    }
    model_bus_stop(models);
    return answered ? TRANSFER_DONE : TRANSFER_NO_ANSWER;
}

static enum transfer exchange(struct transport *transport, uint8_t *data, size_t size)
{
    clock_sleep_us(transport->clock, bus_rules_duration_us(&transport->bus->rules, 8 * size));
    model_bus_shift(simulated_models(transport), data, size);
    model_bus_stop(simulated_models(transport));
    return TRANSFER_DONE;
}

static void close_models(struct transport *transport)
{
    model_bus_free(simulated_models(transport));
    free(transport);
}

struct transport *simulated_open(struct transport base, struct error *error)
{
    static const struct transport_ops ops = {
        .send = send_traffic, .read = read_registers, .exchange = exchange, .close = close_models};
    struct simulated *simulated = calloc(1, sizeof *simulated);
    if (simulated) {
        simulated->base = base;
        simulated->base.ops = &ops;
        if (model_bus_init(&simulated->models, base.bus->rules.type, base.bus->chips,
                           base.bus->chip_count)) {
            return &simulated->base;
        }
        close_models(&simulated->base);
    }
    error_set(error, "out of memory");
    return NULL;
}
