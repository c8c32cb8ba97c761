/* The chip models in place of hardware. A transfer takes as long as it would on the wire. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_SIMULATED_H
#define CUELIGHT_DEVICES_TRANSPORT_SIMULATED_H

#include "devices/model_bus.h"
#include "devices/transport/transport.h"

/* `base` has all but `ops`. NULL when memory runs out. */
struct transport *simulated_open(struct transport base, struct error *error);

struct model_bus *simulated_models(struct transport *transport);

#endif
