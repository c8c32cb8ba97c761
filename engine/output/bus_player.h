/* Keeps one bus at the frame that a playhead calls for. The caller supplies the bus thread. */
#ifndef CUELIGHT_ENGINE_OUTPUT_BUS_PLAYER_H
#define CUELIGHT_ENGINE_OUTPUT_BUS_PLAYER_H

#include "engine/encode/bus_packer.h"
#include "engine/output/frame_queue.h"
#include "engine/output/link.h"
#include "engine/output/playhead.h"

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
    const struct show *show;
    struct bus_pipeline *pipeline;
    struct frame_queue *queue;
    struct bus_packer packer; /* for going straight to a frame after skipping some */

    double brightness;
    struct bytes levels; /* empty without live levels */

    bool is_plan_stale;
    int64_t shown;
    unsigned jumps;
    bool has_warned; /* of an overload in this show */
    struct bus_stats stats;
};

/* Opens the bus, and sends nothing yet. The player must not move. Close it either way. */
bool bus_player_open(struct bus_player *player, const struct playable *playable, size_t bus,
                     const struct connection *connection, struct error *error);
void bus_player_close(struct bus_player *player);

/* Leaves the chips dark, and ready for any frame. */
bool bus_player_set_up(struct bus_player *player, struct error *error);

/*
 * Changes to another show for the same hardware. The light stays until the next step. The previous
 * playable is no longer used, whether or not this succeeds.
 */
bool bus_player_switch(struct bus_player *player, const struct playable *playable,
                       struct error *error);

/* Copies the controls. They take effect at the next step. Returns false when memory runs out. */
bool bus_player_set_controls(struct bus_player *player, const struct live_controls *controls);

/* Sends what is due, and sets when to call again. Bus faults do not make it fail. */
bool bus_player_step(struct bus_player *player, const struct playhead *playhead, int64_t *wake_us,
                     struct error *error);

#endif
