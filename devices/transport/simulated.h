/* A transport that drives the chip models. A transfer takes as long as it would on the wire. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_SIMULATED_H
#define CUELIGHT_DEVICES_TRANSPORT_SIMULATED_H

#include "devices/model_bus.h"
#include "devices/transport/transport.h"

/*
 * `base` supplies every member except `ops`. Returns a transport to release with `transport_close`,
 * or NULL with `error` set if memory runs out.
 */
struct transport *simulated_open(struct transport base, struct error *error);

/* Returns the models, which the transport owns. `transport` must come from `simulated_open`. */
struct model_bus *simulated_models(struct transport *transport);

#endif
