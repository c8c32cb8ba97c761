#include "devices/transport/transport.h"

#include <stdlib.h>

static enum transfer send_and_free(struct transport *transport, struct bytes *packed)
{
    enum transfer result =
        packed->failed ? TRANSFER_FAILED : transport_send(transport, traffic_in(packed));
    bytes_free(packed);
    return result;
}

enum transfer transport_write(struct transport *transport, uint8_t address, const uint8_t *data,
                              size_t size)
{
    struct bytes packed = {0};
    traffic_add_copy(&packed, address, data, size);
    traffic_join(&packed, 0, &transport->bus->rules);
    return send_and_free(transport, &packed);
}

enum transfer transport_send_step(struct transport *transport, enum setup_step step,
                                  const struct chip_state *states, size_t first, size_t count)
{
    struct bytes packed = {0};
    bus_setup_step(transport->bus, step, states, first, count, &packed);
    enum transfer result = send_and_free(transport, &packed);
    int64_t wait_us = bus_setup_wait_us(transport->bus, step, first, count);
    if (result == TRANSFER_DONE && wait_us > 0) {
        clock_sleep_us(transport->clock, wait_us);
    }
    return result;
}

void transport_close(struct transport *transport)
{
    if (transport) {
        free(transport->pins);
        transport->ops->close(transport);
    }
}
