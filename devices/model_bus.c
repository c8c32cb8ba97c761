#include "devices/model_bus.h"

#include <string.h>

#include "base/array.h"

bool model_bus_init(struct model_bus *bus, enum bus_type type, const struct chip_setup *setups,
                    size_t count)
{
    *bus = (struct model_bus){.type = type,
                              .models = array_new(count, sizeof(struct model *)),
                              .addressed = array_new(count, sizeof(struct model *))};
    if (!bus->models || !bus->addressed) {
        return false;
    }
    for (; bus->count < count; bus->count++) {
        bus->models[bus->count] = model_new(&setups[bus->count]);
        if (!bus->models[bus->count]) {
            return false;
        }
    }
    return true;
}

void model_bus_free(struct model_bus *bus)
{
    for (size_t i = 0; i < bus->count; i++) {
        free(bus->models[i]);
    }
    free(bus->models);
    free(bus->addressed);
    *bus = (struct model_bus){0};
}

bool model_bus_start(struct model_bus *bus, uint8_t address, bool read)
{
    bool acknowledged = false;
    bus->addressed_count = 0;
    for (size_t i = 0; i < bus->count; i++) {
        struct model *model = bus->models[i];
        model->addressed = false;
        if (!model->environment.unpowered) {
            acknowledged |= model->chip->model->start(model, address, read);
        }
        if (model->addressed) {
            bus->addressed[bus->addressed_count++] = model;
        }
    }
    bus->unanswered |= bus->addressed_count == 0;
    return acknowledged;
}

bool model_bus_write(struct model_bus *bus, uint8_t byte)
{
    bool acknowledged = false;
    for (size_t i = 0; i < bus->addressed_count; i++) {
        struct model *model = bus->addressed[i];
        acknowledged |= model->addressed && model->chip->model->write(model, byte);
    }
    return acknowledged;
}

uint8_t model_bus_read(struct model_bus *bus)
{
    uint8_t line = 0xff; /* open drain: any chip can pull a bit low */
    for (size_t i = 0; i < bus->addressed_count; i++) {
        struct model *model = bus->addressed[i];
        if (model->addressed) {
            line &= model->chip->model->read(model);
        }
    }
    return line;
}

void model_bus_shift(struct model_bus *bus, uint8_t *data, size_t size)
{
    for (size_t i = 0; i < bus->count; i++) {
        struct model *model = bus->models[i];
        if (model->environment.unpowered) {
            memset(data, 0, size);
        } else {
            model->chip->model->shift(model, data, size);
        }
    }
}

void model_bus_stop(struct model_bus *bus)
{
    for (size_t i = 0; i < bus->count; i++) {
        struct model *model = bus->models[i];
        if (!model->environment.unpowered) {
            model->chip->model->stop(model);
        }
        model->addressed = false;
    }
}

static void shift_message(struct model_bus *bus, const struct message *message)
{
    uint8_t chunk[1024];
    for (size_t done = 0; done < message->size; done += sizeof chunk) {
        size_t size = MIN(sizeof chunk, message->size - done);
        memcpy(chunk, message->data + done, size);
        model_bus_shift(bus, chunk, size);
    }
}

bool model_bus_deliver(struct model_bus *bus, const struct message *message)
{
    if (bus->type == BUS_SPI) {
        shift_message(bus, message);
        return true;
    }
    bool write_only = bus->type == BUS_UFM;
    bool acknowledged = model_bus_start(bus, message->address, false) || write_only;
    for (size_t i = 0; acknowledged && i < message->size; i++) {
        acknowledged = model_bus_write(bus, message->data[i]) || write_only;
    }
    return acknowledged;
}

bool model_bus_send(struct model_bus *bus, struct traffic traffic)
{
    bool all_acknowledged = true;
    struct traffic transaction;
    while (traffic_next_transaction(&traffic, &transaction)) {
        bool acknowledged = true;
        struct message message;
        while (acknowledged && traffic_next(&transaction, &message)) {
            acknowledged = model_bus_deliver(bus, &message);
        }
        model_bus_stop(bus);
        all_acknowledged &= acknowledged;
    }
    return all_acknowledged;
}

bool model_bus_restore(struct model_bus *bus, const struct bus_setup *setup,
                       const struct chip_state *states)
{
    struct restore restore = {0};
    bool built = restore_build(&restore, setup, states);
    for (size_t i = 0; built && i < RESTORE_STAGE_COUNT; i++) {
        model_bus_send(bus, traffic_in(&restore.stages[i].packed));
    }
    model_bus_load_start_frames(bus, states);
    restore_free(&restore);
    return built;
}

void model_bus_load_start_frames(struct model_bus *bus, const struct chip_state *states)
{
    for (size_t i = 0; i < bus->count; i++) {
        struct model *model = bus->models[i];
        if (model->chip->model->load_start_frames) {
            model->chip->model->load_start_frames(model, &states[i]);
        }
    }
}

void model_bus_get_states(const struct model_bus *bus, struct chip_state *states)
{
    for (size_t i = 0; i < bus->count; i++) {
        states[i] = (struct chip_state){0};
        bus->models[i]->chip->model->get_state(bus->models[i], &states[i]);
    }
}
