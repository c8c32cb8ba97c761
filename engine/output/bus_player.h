/* Keeps one bus of a stream at the frame that a playhead calls for. It has no thread of its own. */
#ifndef CUELIGHT_ENGINE_OUTPUT_BUS_PLAYER_H
#define CUELIGHT_ENGINE_OUTPUT_BUS_PLAYER_H

#include "engine/output/link.h"
#include "engine/output/playhead.h"
#include "engine/stream/replay.h"

enum { LATE_US = 5000 };

struct bus_stats {
    uint64_t frames;      /* that fell due */
    uint64_t late_frames; /* skipped, or begun more than LATE_US after their time */
    int64_t worst_lateness_us;
    int64_t busy_us; /* in sending frames */
    uint64_t errors;
    size_t lost_chips;
    bool ended; /* the blackout is sent */
};

struct bus_player {
    struct link link;
    struct replay replay; /* at the prepared frame */
    const struct show *show;
    int64_t shown;

    struct bytes compiled; /* the stream's own traffic from the shown frame to the prepared one */
    bool has_compiled;     /* false where they are too far apart, or the wrong way round */
    struct bytes direct;   /* the difference of their states */
    const struct bytes *prepared; /* one of those two; NULL after a change of stream */

    float dimming;
    struct chip_state *dimmed; /* the replay's states under that */

    unsigned jumps;
    struct bus_stats stats;
};

/* Takes the bus, and sends nothing yet. Close it either way. */
bool bus_player_open(struct bus_player *player, const struct stream *stream, size_t bus,
                     const struct connection *connection, struct error *error);
void bus_player_close(struct bus_player *player);

/* Leaves the chips dark, and ready for any frame. */
bool bus_player_set_up(struct bus_player *player, struct error *error);

/* Goes over to another stream for the same hardware. The light stays until the next step. */
bool bus_player_switch(struct bus_player *player, const struct stream *stream, size_t bus,
                       struct error *error);

/* In place of steps: shows states that come from elsewhere. False when memory runs out. */
bool bus_player_show(struct bus_player *player, const struct chip_state *states, int64_t *wake_us);

/* Does what is due, and says when to call again. It fails only where the stream cannot be read. */
bool bus_player_step(struct bus_player *player, const struct playhead *playhead, int64_t *wake_us,
                     struct error *error);

#endif
