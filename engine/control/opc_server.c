#include "engine/control/opc_server.h"

#include "base/tcp.h"

#include <stdlib.h>
#include <unistd.h>

/* In one call, so that a flood cannot block the caller. TCP makes the client wait. */
enum { MAX_ACCEPTS = 2 * MAX_OPC_CLIENTS, MAX_READS = 8, READ_SIZE = 16384 };

struct opc_server {
    struct poll_set *poll_set;
    int listener;
    int64_t release_us; /* or NEVER */
    struct client {
        int connection; /* -1 for a free place */
        struct opc_reader reader;
    } clients[MAX_OPC_CLIENTS];
};

struct opc_server *opc_server_open(struct sockaddr_in address, struct poll_set *poll_set,
                                   struct error *error)
{
    struct opc_server *server = calloc(1, sizeof *server);
    if (!server) {
        error_set(error, "out of memory");
        return NULL;
    }
    server->poll_set = poll_set;
    server->release_us = NEVER;
    for (size_t i = 0; i < MAX_OPC_CLIENTS; i++) {
        server->clients[i].connection = -1;
    }
    server->listener = tcp_listen(address, error);
    if (server->listener < 0 ||
        !(poll_set_add(poll_set, server->listener) || FAIL_NO_MEMORY(error))) {
        opc_server_close(server);
        return NULL;
    }
    return server;
}

void opc_server_close(struct opc_server *server)
{
    if (server) {
        for (size_t i = 0; i < MAX_OPC_CLIENTS; i++) {
            poll_set_close(server->poll_set, &server->clients[i].connection);
        }
        poll_set_close(server->poll_set, &server->listener);
        free(server);
    }
}

static void add_client(struct opc_server *server, int connection, struct dispatcher *dispatcher)
{
    struct client *client = server->clients;
    while (client < server->clients + MAX_OPC_CLIENTS && client->connection >= 0) {
        client++;
    }
    if (client == server->clients + MAX_OPC_CLIENTS) {
        dispatcher_refuse(
            dispatcher,
            format_text("an OPC client is refused, since %d are connected already; close one",
                        MAX_OPC_CLIENTS)
                .text);
    } else if (!poll_set_add(server->poll_set, connection)) {
        dispatcher_refuse(dispatcher, "an OPC client is refused: out of memory");
    } else {
        client->connection = connection;
        client->reader.size = 0;
        return;
    }
    close(connection);
}

/* Returns true if any client is still connected. */
static bool read_clients(struct opc_server *server, struct dispatcher *dispatcher)
{
    bool has_client = false;
    for (struct client *client = server->clients; client < server->clients + MAX_OPC_CLIENTS;
         client++) {
        uint8_t data[READ_SIZE];
        ssize_t size = 0;
        for (int i = 0; client->connection >= 0 && i < MAX_READS &&
                        (size = tcp_receive(client->connection, data, sizeof data)) > 0;
             i++) {
            opc_read(&client->reader, data, (size_t)size, dispatcher);
        }
        if (size < 0) {
            dispatcher->limiter.malformed += client->reader.size > 0;
            poll_set_close(server->poll_set, &client->connection);
            server->release_us = dispatcher->now_us + OPC_HOLD_US;
        }
        has_client |= client->connection >= 0;
    }
    return has_client;
}

void opc_server_read(struct opc_server *server, struct dispatcher *dispatcher)
{
    if (!server) {
        return;
    }
    bool has_client = read_clients(server, dispatcher);
    for (int i = 0, connection; i < MAX_ACCEPTS && (connection = tcp_accept(server->listener)) >= 0;
         i++) {
        add_client(server, connection, dispatcher);
        has_client = read_clients(server, dispatcher);
    }
    if (!has_client && dispatcher->now_us >= server->release_us) {
        dispatch_trigger(dispatcher, "release " OPC_LAYER_KEY, FROM_HERE);
        server->release_us = NEVER;
    }
}
