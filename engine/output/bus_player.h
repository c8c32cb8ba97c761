/*
 * Keeps one bus at the frame that a playhead indicates. The caller supplies the bus thread.
 *
 * Outputs change at the STOP or latch that ends a transfer. So while one frame shows, the player
 * prepares the next, and starts sending it early by the time that its transfer will take. Only a
 * frame whose time has already come, as after a seek, is sent at once.
 *
 * If a frame turns out too large, because the bus is slow or its wire is busy, the player plans
 * again for the time that it really has. The most visible changes then go first.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_BUS_PLAYER_H
#define CUELIGHT_ENGINE_OUTPUT_BUS_PLAYER_H

#include "engine/encode/bus_packer.h"
#include "engine/output/frame_queue.h"
#include "engine/output/link.h"
#include "engine/output/pin_reader.h"
#include "engine/output/playhead.h"

enum { LATE_US = 5000 };

/* A jump or a change of controls waits for the time of a frame, if that is at most this far off. */
enum { MAX_RESPONSE_US = 50000 };

struct bus_stats {
    uint64_t frames;      /* frames that became due */
    uint64_t late_frames; /* skipped, or shown more than LATE_US after their time */
    int64_t worst_lateness_us;
    int64_t busy_us; /* time spent sending frames */
    uint64_t errors;
    size_t lost_chips;
    bool ended; /* the final blackout has been sent */
};

struct bus_player {
    struct link link;
    const struct pin_reader *pin_reader; /* optional; the owner sets it after opening */
    int64_t pins_due_us;
    const struct show *show;
    struct bus_pipeline *pipeline;
    struct frame_queue *queue;
    struct bus_packer packer; /* builds the catch-up write after frames are skipped */

    struct live_controls controls; /* their `lap` is that of the plan */

    bool is_plan_stale;
    double time_budget;            /* the fraction of each frame's time that the plan may use */
    struct encoded_frame prepared; /* its traffic starts from the link's states */
    bool is_prepared;              /* that frame has left the queue, and has not been sent */

    int64_t shown;         /* the last frame sent */
    int64_t shown_lap;     /* its loop; see `struct frame_slot` */
    bool has_old_controls; /* the controls have changed since it was sent */
    bool has_jumped;       /* the next frame does not follow on from it */
    unsigned jumps;        /* the playhead's seek count at the last step */
    bool was_playing;      /* at the last step */
    bool has_warned;       /* an overload has been logged for this show */
    unsigned stalls;       /* long waits for the frame queue during this show */
    struct bus_stats stats;
};

/*
 * Opens the bus without sending anything. The player must not move afterwards. Returns false and
 * sets `error` on failure. Call `bus_player_close` in either case.
 */
bool bus_player_open(struct bus_player *player, const struct playable *playable, size_t bus,
                     const struct connection *connection, struct error *error);
void bus_player_close(struct bus_player *player);

/* Initialises the chips with all outputs off, ready for any frame. */
bool bus_player_set_up(struct bus_player *player, struct error *error);

/*
 * Switches to another show for the same hardware. The outputs do not change until the next step.
 * The previous playable is no longer used, even if this fails.
 */
bool bus_player_switch(struct bus_player *player, const struct playable *playable,
                       struct error *error);

/* Copies the controls, for the next transfer. Their `lap` is taken from the playhead. */
void bus_player_set_controls(struct bus_player *player, const struct live_controls *controls);

/*
 * Sends a frame if its transfer is due, and sets `wake_us` to the time of the next call. A bus
 * fault does not make it fail.
 */
bool bus_player_step(struct bus_player *player, const struct playhead *playhead, int64_t *wake_us,
                     struct error *error);

#endif
