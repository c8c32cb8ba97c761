#include "engine/control/mame_client.h"

#include "base/tcp.h"

#include <stdlib.h>

/* MAME sends only changes, so a client that comes late misses the lamps that are on. */
enum { RETRY_US = 100000, CONNECT_TIMEOUT_US = 2000000, MAX_READS = 8 };

struct mame_client {
    const struct mame_settings *settings;
    struct poll_set *poll_set;
    int connection; /* or -1 */
    bool is_connected;
    int64_t tried_us;
    struct mame_reader reader;
    int32_t values[];
};

struct mame_client *mame_client_open(const struct mame_settings *settings,
                                     struct poll_set *poll_set)
{
    struct mame_client *client =
        calloc(1, sizeof *client + settings->outputs.count * sizeof *client->values);
    if (client) {
        client->settings = settings;
        client->poll_set = poll_set;
        client->connection = -1;
        client->tried_us = INT64_MIN / 2;
        client->reader.values = client->values;
    }
    return client;
}

void mame_client_close(struct mame_client *client)
{
    if (client) {
        poll_set_close(client->poll_set, &client->connection);
        free(client);
    }
}

static void disconnect(struct mame_client *client, struct dispatcher *dispatcher)
{
    poll_set_close(client->poll_set, &client->connection);
    mame_end_game(&client->reader, dispatcher);
    if (client->is_connected) {
        log_message(dispatcher->log_sink, "MAME has disconnected; waiting for the next game");
    }
    client->is_connected = false;
}

void mame_client_read(struct mame_client *client, struct dispatcher *dispatcher)
{
    if (client && client->connection < 0 && dispatcher->now_us >= client->tried_us + RETRY_US) {
        client->tried_us = dispatcher->now_us;
        client->connection = tcp_connect(client->settings->address);
        if (!poll_set_add(client->poll_set, client->connection)) {
            disconnect(client, dispatcher);
        }
    }
    if (!client || client->connection < 0) {
        return;
    }
    if (!client->is_connected && tcp_is_connected(client->connection)) {
        client->is_connected = true;
        log_message(dispatcher->log_sink, "Connected to MAME at %s", client->settings->host);
    }
    char data[4096];
    ssize_t size = 0;
    for (int i = 0;
         i < MAX_READS && (size = tcp_receive(client->connection, data, sizeof data)) > 0; i++) {
        mame_read(&client->reader, data, (size_t)size, dispatcher);
    }
    if (size < 0 ||
        (!client->is_connected && dispatcher->now_us >= client->tried_us + CONNECT_TIMEOUT_US)) {
        disconnect(client, dispatcher);
    }
}
