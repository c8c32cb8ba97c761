/* Connects to MAME's network output. The server goes with each game, so it keeps reconnecting. */
#ifndef CUELIGHT_ENGINE_CONTROL_MAME_CLIENT_H
#define CUELIGHT_ENGINE_CONTROL_MAME_CLIENT_H

#include "base/poll_set.h"
#include "engine/control/mame.h"

struct mame_client;

/* Both must outlive the client. Returns NULL if memory runs out. */
struct mame_client *mame_client_open(const struct mame_settings *settings,
                                     struct poll_set *poll_set);

/* Both accept NULL. */
void mame_client_close(struct mame_client *client);
void mame_client_read(struct mame_client *client, struct dispatcher *dispatcher);

#endif
