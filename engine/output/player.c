#include "engine/output/player.h"

#include <string.h>

#include "base/log_queue.h"
#include "base/thread.h"

struct bus_thread {
    struct player *player;
    struct bus_player bus;
    pthread_t thread;
    bool has_thread;
    struct bus_stats stats; /* a copy, under the player's lock */

    /* Live states: as given, under that lock, and as the thread has taken them. */
    struct chip_state *given, *taken;
    bool has_given, has_taken;
};

struct player {
    LIST_OF(struct bus_thread) workers; /* one a bus; one without chips stays empty */
    struct log_queue log_queue;
    struct log_sink log_sink;

    struct monitor monitor; /* for all below */
    struct playhead playhead;
    unsigned changes; /* of the playhead's line */
    bool stopping;    /* the threads are to end */
    bool stays_lit;   /* and to leave the light as it is */
    bool stopped, real_time;
    bool failed;
    struct error error;
};

static bool is_open(const struct bus_thread *worker)
{
    return worker->bus.link.transport != NULL;
}

static void note_failure(struct player *player, const struct error *error)
{
    monitor_enter(&player->monitor);
    if (player->failed) {
        log_message(&player->log_sink, "%s", error->message);
    } else {
        player->failed = true;
        player->error = *error;
    }
    monitor_leave(&player->monitor);
}

static void darken(struct bus_thread *worker)
{
    struct error error;
    if (!link_blackout(&worker->bus.link, &error)) {
        note_failure(worker->player, &error);
    }
}

/* Returns false when it is time to stop. */
static bool await_turn(struct bus_thread *worker, int64_t wake_us, unsigned *changes,
                       struct playhead *playhead)
{
    struct player *player = worker->player;
    monitor_enter(&player->monitor);
    worker->stats = worker->bus.stats;
    while (!player->stopping && *changes == player->changes &&
           monitor_wait_until(&player->monitor, wake_us)) {
    }
    *changes = player->changes;
    *playhead = player->playhead;
    if (worker->has_given) {
        memcpy(worker->taken, worker->given,
               worker->bus.link.setup.chip_count * sizeof *worker->given);
        worker->has_taken = true;
    }
    bool goes_on = !player->stopping;
    monitor_leave(&player->monitor);
    return goes_on;
}

static void *run_worker(void *context)
{
    struct bus_thread *worker = context;
    struct playhead playhead;
    struct error error;
    unsigned changes = 0;
    thread_disable_timer_slack();
    for (int64_t wake_us = 0; await_turn(worker, wake_us, &changes, &playhead);) {
        if (worker->has_taken
                ? !bus_player_show(&worker->bus, worker->taken, &wake_us) && !FAIL_NO_MEMORY(&error)
                : !bus_player_step(&worker->bus, &playhead, &wake_us, &error)) {
            note_failure(worker->player, &error);
            darken(worker);
            return NULL;
        }
    }
    if (!worker->player->stays_lit) {
        darken(worker);
    }
    return NULL;
}

static bool start_thread(struct bus_thread *worker, struct error *error)
{
    worker->stats = worker->bus.stats;
    worker->has_thread = thread_start(&worker->thread, run_worker, worker, error);
    worker->player->real_time = worker->has_thread && thread_make_real_time(worker->thread);
    return worker->has_thread;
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
static bool start_workers(struct player *player, const struct stream *stream, connector *connect,
                          struct error *error)
{
    struct connection connection = {connect, &monotonic_clock, &player->log_sink};
    bool ready = true;
    for (size_t i = 0; ready && i < stream->buses.count; i++) {
        struct bus_thread *worker = &player->workers.items[player->workers.count++];
        worker->player = player;
        size_t chips = stream->buses.items[i].setup.chip_count;
        worker->given = array_new(chips, sizeof *worker->given);
        worker->taken = array_new(chips, sizeof *worker->taken);
        ready = ((worker->given && worker->taken) || FAIL_NO_MEMORY(error)) &&
                (chips == 0 || bus_player_open(&worker->bus, stream, i, &connection, error));
    }
    for (size_t i = 0; ready && i < player->workers.count; i++) {
        struct bus_thread *worker = &player->workers.items[i];
        ready = !is_open(worker) ||
                (bus_player_set_up(&worker->bus, error) && start_thread(worker, error));
    }
    return ready;
}

struct player *player_open(const struct stream *stream, connector *connect, struct error *error)
{
    struct player *player = calloc(1, sizeof *player);
    struct bus_thread *workers = array_new(stream->buses.count, sizeof *workers);
    if (!player || !workers || !monitor_init(&player->monitor)) {
        error_set(error, "out of memory");
        free(workers);
        free(player);
        return NULL;
    }
    player->workers.items = workers;
    player->log_sink = log_queue_open(&player->log_queue);
    player->playhead = playhead_of(stream->show, -1, 0);
    player->playhead.playing = false;
    if (!start_workers(player, stream, connect, error)) {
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
    struct bus_thread *worker = &player->workers.items[bus];
    monitor_enter(&player->monitor);
    memcpy(worker->given, states, worker->bus.link.setup.chip_count * sizeof *states);
    worker->has_given = true;
    player->changes++;
    monitor_wake_all(&player->monitor);
    monitor_leave(&player->monitor);
}

bool player_switch(struct player *player, const struct stream *stream,
                   const struct playhead *playhead, struct error *error)
{
    tell_threads_to_end(player, true);
    for (size_t i = 0; i < player->workers.count; i++) {
        struct bus_thread *worker = &player->workers.items[i];
        if (worker->has_thread) {
            pthread_join(worker->thread, NULL);
            worker->has_thread = false;
        }
    }
    player->stopping = player->stays_lit = false;
    player->playhead = *playhead;
    bool ready = true;
    for (size_t i = 0; ready && i < player->workers.count; i++) {
        struct bus_thread *worker = &player->workers.items[i];
        ready = !is_open(worker) ||
                (bus_player_switch(&worker->bus, stream, i, error) && start_thread(worker, error));
    }
    return ready;
}

struct player_status player_status(struct player *player)
{
    monitor_enter(&player->monitor);
    struct player_status status = {true, player->failed, player->real_time};
    for (size_t i = 0; i < player->workers.count; i++) {
        status.ended &=
            !player->workers.items[i].has_thread || player->workers.items[i].stats.ended;
    }
    monitor_leave(&player->monitor);
    return status;
}

struct bus_stats player_stats(struct player *player, size_t bus)
{
    monitor_enter(&player->monitor);
    struct bus_stats stats = player->workers.items[bus].stats;
    monitor_leave(&player->monitor);
    return stats;
}

void player_flush_log(struct player *player, const struct log_sink *log_sink)
{
    log_queue_deliver(&player->log_queue, log_sink);
}

bool player_stop(struct player *player, struct error *error)
{
    if (!player->stopped) {
        tell_threads_to_end(player, false);
    }
    for (size_t i = 0; !player->stopped && i < player->workers.count; i++) {
        struct bus_thread *worker = &player->workers.items[i];
        if (worker->has_thread) {
            pthread_join(worker->thread, NULL);
        } else if (is_open(worker)) {
            darken(worker);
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
    for (size_t i = 0; i < player->workers.count; i++) {
        bus_player_close(&player->workers.items[i].bus);
        free(player->workers.items[i].given);
        free(player->workers.items[i].taken);
    }
    monitor_destroy(&player->monitor);
    free(player->workers.items);
    free(player);
}
