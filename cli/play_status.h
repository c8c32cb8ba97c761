/* What `play` says: news, a status line where there is a terminal, and a summary at the end. */
#ifndef CUELIGHT_CLI_PLAY_STATUS_H
#define CUELIGHT_CLI_PLAY_STATUS_H

#include "engine/output/player.h"

/* Start with the first three set. */
struct play_status {
    struct player *player;
    const struct show *show;
    int64_t started_us;

    bool line_is_shown;
    int64_t line_us;
    int64_t *busy_us; /* of each bus, at the last line */
};

/* Prints news without spoiling the status line. */
struct log_sink play_status_log_sink(struct play_status *status);

void play_status_update(struct play_status *status, const struct playhead *playhead);

/* After the player has stopped. It frees the status. */
void play_status_finish(struct play_status *status);

#endif
