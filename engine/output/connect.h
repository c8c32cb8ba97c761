/* Opens the transport for a bus of the rig. */
#ifndef CUELIGHT_ENGINE_OUTPUT_CONNECT_H
#define CUELIGHT_ENGINE_OUTPUT_CONNECT_H

#include "devices/transport/transport.h"
#include "engine/rig/rig.h"

/*
 * `base` supplies the bus setup, the clock, the log sink and the pin pool. Returns a transport that
 * the caller closes with `transport_close`, or NULL with `error` set.
 */
typedef struct transport *connector(const struct bus *bus, struct transport base,
                                    struct error *error);

connector connect_hardware, connect_simulation;

struct connection {
    connector *connect;
    const struct clock *clock;
    const struct log_sink *log_sink;
    struct pin_pool *pin_pool; /* the same for all buses of a rig; a simulation needs none */
};

#endif
