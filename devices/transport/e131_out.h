/* A bus of DMX universes, sent as E1.31. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_E131_OUT_H
#define CUELIGHT_DEVICES_TRANSPORT_E131_OUT_H

#include "devices/transport/transport.h"
#include "devices/transport/wiring.h"

/* `base` has all but `ops`. NULL on failure. */
struct transport *e131_out_open(struct transport base, struct network_place place,
                                struct error *error);

#endif
