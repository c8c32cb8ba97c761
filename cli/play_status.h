/* The output of `play`: log messages, a status line on a terminal, and a final summary. */
#ifndef CUELIGHT_CLI_PLAY_STATUS_H
#define CUELIGHT_CLI_PLAY_STATUS_H

#include "engine/output/player.h"

/* The caller sets the first three members and zeroes the rest. */
struct play_status {
    struct player *player;
    const struct show *show;
    int64_t started_us;

    int64_t last_line_us;
    int64_t *busy_us; /* each bus's busy time when the line was last printed */
};

/* Redraws the status line if it is due and standard error is a terminal. */
void play_status_update(struct play_status *status, const struct playhead *playhead);

/* Prints the summary and frees `busy_us`. Call it after the player has stopped. */
void play_status_finish(struct play_status *status);

#endif
