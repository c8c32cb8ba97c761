/* From a bus of the rig to its transport. */
#ifndef CUELIGHT_ENGINE_OUTPUT_CONNECT_H
#define CUELIGHT_ENGINE_OUTPUT_CONNECT_H

#include "devices/transport/transport.h"
#include "engine/rig/rig.h"

/* `base` has the set-up, the clock and the listener. NULL on failure. */
typedef struct transport *connector(const struct bus *bus, struct transport base,
                                    struct error *error);

connector connect_hardware, connect_simulation;

struct connection {
    connector *connect;
    const struct clock *clock;
    const struct log_sink *log_sink;
};

#endif
