/*
 * Accepts Open Pixel Control clients. Their pixels hold while they are silent, and are released a
 * little after the last client has gone, since some clients connect anew for each frame.
 */
#ifndef CUELIGHT_ENGINE_CONTROL_OPC_SERVER_H
#define CUELIGHT_ENGINE_CONTROL_OPC_SERVER_H

#include "base/poll_set.h"
#include "engine/control/opc.h"

enum { MAX_OPC_CLIENTS = 8, OPC_HOLD_US = 2500000 };

struct opc_server;

/* Adds its sockets to `poll_set`, which must outlive it. Returns NULL and sets `error` on failure.
 */
struct opc_server *opc_server_open(struct sockaddr_in address, struct poll_set *poll_set,
                                   struct error *error);

/* Both accept NULL. */
void opc_server_close(struct opc_server *server);
void opc_server_read(struct opc_server *server, struct dispatcher *dispatcher);

#endif
