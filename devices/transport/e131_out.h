/* The transport that sends DMX universes as E1.31. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_E131_OUT_H
#define CUELIGHT_DEVICES_TRANSPORT_E131_OUT_H

#include "devices/transport/transport.h"
#include "devices/transport/wiring.h"

/*
 * `base` supplies every member except `ops`. Returns a transport to release with `transport_close`,
 * or NULL with `error` set.
 */
struct transport *e131_out_open(struct transport base, struct network_config config,
                                struct error *error);

#endif
