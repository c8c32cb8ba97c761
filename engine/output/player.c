#include "engine/output/player.h"

#include <string.h>

#include "base/mailbox.h"
#include "base/thread.h"

struct lane {
    struct player *player;
    struct bus_player bus;
    pthread_t thread;
    bool has_thread;
    struct bus_tally tally; /* a copy, under the player's lock */

    /* Live states: as given, under that lock, and as the thread has taken them. */
    struct chip_state *given, *taken;
    bool has_given, has_taken;
};

struct player {
    LIST_OF(struct lane) lanes; /* one a bus; one without chips stays empty */
    struct mailbox mailbox;
    struct listener listener;

    struct monitor monitor; /* for all below */
    struct playhead playhead;
    unsigned changes; /* of the playhead's line */
    bool stopping;    /* the threads are to end */
    bool stays_lit;   /* and to leave the light as it is */
    bool stopped, real_time;
    bool failed;
    struct error error;
};

static bool is_open(const struct lane *lane)
{
    return lane->bus.link.transport != NULL;
}

static void note_failure(struct player *player, const struct error *error)
{
    monitor_enter(&player->monitor);
    if (player->failed) {
        listener_tell(&player->listener, "%s", error->message);
    } else {
        player->failed = true;
        player->error = *error;
    }
    monitor_leave(&player->monitor);
}

static void darken(struct lane *lane)
{
    struct error error;
    if (!link_darken(&lane->bus.link, &error)) {
        note_failure(lane->player, &error);
    }
}

/* Returns false when it is time to stop. */
static bool await_turn(struct lane *lane, int64_t wake_us, unsigned *changes,
                       struct playhead *playhead)
{
    struct player *player = lane->player;
    monitor_enter(&player->monitor);
    lane->tally = lane->bus.tally;
    while (!player->stopping && *changes == player->changes &&
           monitor_wait_until(&player->monitor, wake_us)) {
    }
    *changes = player->changes;
    *playhead = player->playhead;
    if (lane->has_given) {
        memcpy(lane->taken, lane->given, lane->bus.link.setup.chip_count * sizeof *lane->given);
        lane->has_taken = true;
    }
    bool goes_on = !player->stopping;
    monitor_leave(&player->monitor);
    return goes_on;
}

static void *run_lane(void *context)
{
    struct lane *lane = context;
    struct playhead playhead;
    struct error error;
    unsigned changes = 0;
    thread_wake_punctually();
    for (int64_t wake_us = 0; await_turn(lane, wake_us, &changes, &playhead);) {
        if (lane->has_taken
                ? !bus_player_show(&lane->bus, lane->taken, &wake_us) && !FAIL_NO_MEMORY(&error)
                : !bus_player_step(&lane->bus, &playhead, &wake_us, &error)) {
            note_failure(lane->player, &error);
            darken(lane);
            return NULL;
        }
    }
    if (!lane->player->stays_lit) {
        darken(lane);
    }
    return NULL;
}

static bool start_thread(struct lane *lane, struct error *error)
{
    lane->tally = lane->bus.tally;
    lane->has_thread = thread_start(&lane->thread, run_lane, lane, error);
    lane->player->real_time = lane->has_thread && thread_make_real_time(lane->thread);
    return lane->has_thread;
}

static void tell_threads_to_end(struct player *player, bool stays_lit)
{
    monitor_enter(&player->monitor);
    player->stopping = true;
    player->stays_lit = stays_lit;
    monitor_wake_all(&player->monitor);
    monitor_leave(&player->monitor);
}

/* All buses are taken before any is set up, so that a refusal comes before a reset. */
static bool start_lanes(struct player *player, const struct stream *stream, connector *connect,
                        struct error *error)
{
    struct connection connection = {connect, &monotonic_clock, &player->listener};
    bool ready = true;
    for (size_t i = 0; ready && i < stream->buses.count; i++) {
        struct lane *lane = &player->lanes.items[player->lanes.count++];
        lane->player = player;
        size_t chips = stream->buses.items[i].setup.chip_count;
        lane->given = array_new(chips, sizeof *lane->given);
        lane->taken = array_new(chips, sizeof *lane->taken);
        ready = ((lane->given && lane->taken) || FAIL_NO_MEMORY(error)) &&
                (chips == 0 || bus_player_open(&lane->bus, stream, i, &connection, error));
    }
    for (size_t i = 0; ready && i < player->lanes.count; i++) {
        struct lane *lane = &player->lanes.items[i];
        ready =
            !is_open(lane) || (bus_player_set_up(&lane->bus, error) && start_thread(lane, error));
    }
    return ready;
}

struct player *player_open(const struct stream *stream, connector *connect, struct error *error)
{
    struct player *player = calloc(1, sizeof *player);
    struct lane *lanes = array_new(stream->buses.count, sizeof *lanes);
    if (!player || !lanes || !monitor_init(&player->monitor)) {
        error_set(error, "out of memory");
        free(lanes);
        free(player);
        return NULL;
    }
    player->lanes.items = lanes;
    player->listener = mailbox_open(&player->mailbox);
    player->playhead = playhead_of(stream->show, -1, 0);
    player->playhead.playing = false;
    if (!start_lanes(player, stream, connect, error)) {
        player_free(player);
        return NULL;
    }
    return player;
}

void player_follow(struct player *player, const struct playhead *playhead)
{
    monitor_enter(&player->monitor);
    const struct playhead *old = &player->playhead;
    if (playhead->jumps != old->jumps || playhead->playing != old->playing ||
        playhead->clock_us != old->clock_us || playhead->dimming != old->dimming) {
        player->changes++;
        monitor_wake_all(&player->monitor);
    }
    player->playhead = *playhead;
    monitor_leave(&player->monitor);
}

void player_show(struct player *player, size_t bus, const struct chip_state *states)
{
    struct lane *lane = &player->lanes.items[bus];
    monitor_enter(&player->monitor);
    memcpy(lane->given, states, lane->bus.link.setup.chip_count * sizeof *states);
    lane->has_given = true;
    player->changes++;
    monitor_wake_all(&player->monitor);
    monitor_leave(&player->monitor);
}

bool player_switch(struct player *player, const struct stream *stream,
                   const struct playhead *playhead, struct error *error)
{
    tell_threads_to_end(player, true);
    for (size_t i = 0; i < player->lanes.count; i++) {
        struct lane *lane = &player->lanes.items[i];
        if (lane->has_thread) {
            pthread_join(lane->thread, NULL);
            lane->has_thread = false;
        }
    }
    player->stopping = player->stays_lit = false;
    player->playhead = *playhead;
    bool ready = true;
    for (size_t i = 0; ready && i < player->lanes.count; i++) {
        struct lane *lane = &player->lanes.items[i];
        ready = !is_open(lane) ||
                (bus_player_switch(&lane->bus, stream, i, error) && start_thread(lane, error));
    }
    return ready;
}

struct player_status player_status(struct player *player)
{
    monitor_enter(&player->monitor);
    struct player_status status = {true, player->failed, player->real_time};
    for (size_t i = 0; i < player->lanes.count; i++) {
        status.ended &= !player->lanes.items[i].has_thread || player->lanes.items[i].tally.ended;
    }
    monitor_leave(&player->monitor);
    return status;
}

struct bus_tally player_tally(struct player *player, size_t bus)
{
    monitor_enter(&player->monitor);
    struct bus_tally tally = player->lanes.items[bus].tally;
    monitor_leave(&player->monitor);
    return tally;
}

void player_tell_news(struct player *player, const struct listener *listener)
{
    mailbox_deliver(&player->mailbox, listener);
}

bool player_stop(struct player *player, struct error *error)
{
    if (!player->stopped) {
        tell_threads_to_end(player, false);
    }
    for (size_t i = 0; !player->stopped && i < player->lanes.count; i++) {
        struct lane *lane = &player->lanes.items[i];
        if (lane->has_thread) {
            pthread_join(lane->thread, NULL);
        } else if (is_open(lane)) {
            darken(lane);
        }
    }
    player->stopped = true;
    return !player->failed || FAIL(error, "%s", player->error.message);
}

void player_free(struct player *player)
{
    if (!player) {
        return;
    }
    struct error unused;
    player_stop(player, &unused);
    for (size_t i = 0; i < player->lanes.count; i++) {
        bus_player_close(&player->lanes.items[i].bus);
        free(player->lanes.items[i].given);
        free(player->lanes.items[i].taken);
    }
    monitor_destroy(&player->monitor);
    free(player->lanes.items);
    free(player);
}
