#include "engine/output/player.h"

#include "base/log_queue.h"
#include "base/thread.h"
#include "devices/transport/pin_pool.h"
#include "engine/output/wire_finder.h"

struct bus_thread {
    struct player *player;
    struct bus_player bus;
    pthread_t thread;
    bool is_started;
    unsigned changes_seen, controls_seen;

    /* Guarded by the player's monitor. */
    struct bus_stats stats;
    bool must_switch, has_ended;
};

struct player {
    LIST_OF(struct bus_thread) threads; /* one for each bus; unused if it has no chips */
    struct log_queue log_queue;
    struct log_sink log_sink;
    struct pin_pool pin_pool;
    const struct pin_reader *pin_reader;
    bool is_stopped, real_time;

    struct monitor monitor;      /* guards all below */
    const struct playable *next; /* during `player_switch` */
    struct playhead playhead;
    struct live_controls controls;
    unsigned changes;         /* counts the changes that threads must act on immediately */
    unsigned control_changes; /* counts changes to the brightness or the layers */
    bool is_stopping, failed;
    struct error error;
};

static bool is_open(const struct bus_thread *thread)
{
    return thread->bus.link.transport != NULL;
}

static void record_failure(struct player *player, const struct error *error)
{
    monitor_lock(&player->monitor);
    if (player->failed) {
        log_message(&player->log_sink, "%s", error->message);
    } else {
        player->failed = true;
        player->error = *error;
    }
    monitor_unlock(&player->monitor);
}

static void black_out(struct bus_thread *thread)
{
    struct error error;
    if (!link_blackout(&thread->bus.link, &error)) {
        record_failure(thread->player, &error);
    }
}

/* Wakes the bus threads. Call it with the monitor locked. */
static void notify_threads(struct player *player)
{
    player->changes++;
    monitor_wake_all(&player->monitor);
}

/* What a bus thread needs for one step. */
struct request {
    const struct playable *next; /* the show to switch to, or NULL */
    struct playhead playhead;
    bool is_stopping;
};

static void wait_for_request(struct bus_thread *thread, int64_t wake_us, struct request *request)
{
    struct player *player = thread->player;
    monitor_lock(&player->monitor);
    thread->stats = thread->bus.stats;
    while (thread->changes_seen == player->changes &&
           monitor_wait_until(&player->monitor, wake_us)) {
    }
    thread->changes_seen = player->changes;
    *request = (struct request){thread->must_switch ? player->next : NULL, player->playhead,
                                player->is_stopping};
    if (thread->controls_seen != player->control_changes) {
        bus_player_set_controls(&thread->bus, &player->controls);
        thread->controls_seen = player->control_changes;
    }
    monitor_unlock(&player->monitor);
}

static void release_previous_show(struct bus_thread *thread, bool has_ended)
{
    monitor_lock(&thread->player->monitor);
    thread->must_switch = false;
    thread->has_ended = has_ended;
    thread->stats = thread->bus.stats;
    monitor_wake_all(&thread->player->monitor);
    monitor_unlock(&thread->player->monitor);
}

static bool handle_request(struct bus_thread *thread, const struct request *request,
                           int64_t *wake_us, struct error *error)
{
    if (request->next) {
        if (!bus_player_switch(&thread->bus, request->next, error)) {
            return false;
        }
        release_previous_show(thread, false);
    }
    return bus_player_step(&thread->bus, &request->playhead, wake_us, error);
}

static bool is_stopping(struct player *player)
{
    monitor_lock(&player->monitor);
    bool result = player->is_stopping;
    monitor_unlock(&player->monitor);
    return result;
}

static void *run_bus(void *context)
{
    struct bus_thread *thread = context;
    struct request request = {0};
    struct error error;
    bool is_ok = true;
    thread_disable_timer_slack();
    for (int64_t wake_us = 0; is_ok && !request.is_stopping;) {
        wait_for_request(thread, wake_us, &request);
        is_ok = request.is_stopping || handle_request(thread, &request, &wake_us, &error);
    }
    if (!is_ok && !is_stopping(thread->player)) {
        record_failure(thread->player, &error);
    }
    black_out(thread);
    (void)frame_queue_stop(thread->bus.queue, &error); /* fails only while the player is stopping */
    release_previous_show(thread, true);
    return NULL;
}

static bool start_thread(struct bus_thread *thread, struct error *error)
{
    struct player *player = thread->player;
    bus_player_set_controls(&thread->bus, &player->controls);
    thread->is_started = bus_player_set_up(&thread->bus, error) &&
                         thread_start(&thread->thread, run_bus, thread, error);
    player->real_time = thread->is_started && thread_make_real_time(thread->thread);
    return thread->is_started;
}

/*
 * All buses are opened before any is set up, because they may share pins and wires, and so that no
 * chip is reset if one cannot be opened.
 */
static bool start_buses(struct player *player, const struct playable *playable, connector *connect,
                        struct error *error)
{
    const struct stream *stream = playable->stream;
    struct connection connection = {connect, &monotonic_clock, &player->log_sink,
                                    &player->pin_pool};
    struct link **links = array_new(stream->buses.count, sizeof(void *));
    size_t link_count = 0;
    bool is_ready = links || FAIL_NO_MEMORY(error);
    for (size_t i = 0; is_ready && i < stream->buses.count; i++) {
        struct bus_thread *thread = &player->threads.items[player->threads.count++];
        thread->player = player;
        if (stream->buses.items[i].setup.chip_count > 0) {
            is_ready = bus_player_open(&thread->bus, playable, i, &connection, error);
            thread->bus.pin_reader = player->pin_reader;
            links[link_count++] = &thread->bus.link;
        }
    }
    is_ready = is_ready && links_share_wires(links, link_count, error);
    free(links);
    for (size_t i = 0; is_ready && i < player->threads.count; i++) {
        is_ready =
            !is_open(&player->threads.items[i]) || start_thread(&player->threads.items[i], error);
    }
    return is_ready;
}

struct player *player_open(const struct playable *playable, double brightness, connector *connect,
                           const struct pin_reader *pin_reader, struct error *error)
{
    struct player *player = calloc(1, sizeof *player);
    struct bus_thread *threads = array_new(playable->stream->buses.count, sizeof *threads);
    if (!player || !threads || !monitor_init(&player->monitor)) {
        error_set(error, "out of memory");
        free(threads);
        free(player);
        return NULL;
    }
    player->threads.items = threads;
    player->log_sink = log_queue_open(&player->log_queue);
    player->pin_pool = PIN_POOL_EMPTY;
    player->pin_reader = pin_reader;
    player->controls.brightness = brightness;
    player->playhead = playhead_of(playable->show, -1, 0);
    player->playhead.playing = false;
    if (!start_buses(player, playable, connect, error)) {
        player_free(player);
        return NULL;
    }
    return player;
}

/* Call it with the monitor locked. */
static void set_controls(struct player *player, const struct live_controls *controls)
{
    if (controls->brightness != player->controls.brightness ||
        controls->layers != player->controls.layers) {
        live_controls_store(&player->controls, *controls);
        player->control_changes++;
        notify_threads(player);
    }
}

void player_follow(struct player *player, const struct playhead *playhead,
                   const struct live_controls *controls)
{
    monitor_lock(&player->monitor);
    set_controls(player, controls);
    const struct playhead *old = &player->playhead;
    if (playhead->jumps != old->jumps || playhead->playing != old->playing ||
        playhead->clock_us != old->clock_us) {
        notify_threads(player);
    }
    player->playhead = *playhead;
    monitor_unlock(&player->monitor);
}

bool player_switch(struct player *player, const struct playable *playable,
                   const struct playhead *playhead, const struct live_controls *controls,
                   struct error *error)
{

    monitor_lock(&player->monitor);
    player->next = playable;
    player->playhead = *playhead;
    set_controls(player, controls);
    for (size_t i = 0; i < player->threads.count; i++) {
        player->threads.items[i].must_switch = player->threads.items[i].is_started;
    }
    notify_threads(player);
    for (size_t i = 0; i < player->threads.count; i++) {
        const struct bus_thread *thread = &player->threads.items[i];
        while (thread->must_switch && !thread->has_ended) {
            monitor_wait(&player->monitor);
        }
    }
    bool switched = !player->failed || FAIL(error, "%s", player->error.message);
    monitor_unlock(&player->monitor);
    return switched;
}

struct player_status player_status(struct player *player)
{
    monitor_lock(&player->monitor);
    struct player_status status = {true, player->failed, player->real_time};
    for (size_t i = 0; i < player->threads.count; i++) {
        status.ended &=
            !player->threads.items[i].is_started || player->threads.items[i].stats.ended;
    }
    monitor_unlock(&player->monitor);
    return status;
}

struct bus_stats player_stats(struct player *player, size_t bus)
{
    monitor_lock(&player->monitor);
    struct bus_stats stats = player->threads.items[bus].stats;
    monitor_unlock(&player->monitor);
    return stats;
}

void player_flush_log(struct player *player, const struct log_sink *log_sink)
{
    log_queue_deliver(&player->log_queue, log_sink);
}

bool player_stop(struct player *player, struct error *error)
{
    monitor_lock(&player->monitor);
    player->is_stopping = true;
    notify_threads(player);
    monitor_unlock(&player->monitor);
    for (size_t i = 0; i < player->threads.count; i++) {
        if (player->threads.items[i].is_started) {
            frame_queue_interrupt(player->threads.items[i].bus.queue);
        }
    }
    for (size_t i = 0; !player->is_stopped && i < player->threads.count; i++) {
        struct bus_thread *thread = &player->threads.items[i];
        if (thread->is_started) {
            pthread_join(thread->thread, NULL);
        } else if (is_open(thread)) {
            black_out(thread);
        }
    }
    player->is_stopped = true;
    return !player->failed || FAIL(error, "%s", player->error.message);
}

void player_free(struct player *player)
{
    if (!player) {
        return;
    }
    struct error ignored;
    player_stop(player, &ignored);
    for (size_t i = 0; i < player->threads.count; i++) {
        bus_player_close(&player->threads.items[i].bus);
    }
    pin_pool_free(&player->pin_pool);
    monitor_destroy(&player->monitor);
    layer_set_release(player->controls.layers);
    free(player->threads.items);
    free(player);
}
