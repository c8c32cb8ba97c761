#include "tests/support/staged_bus.h"

#include "tests/support/test.h"

static int64_t now_us(const struct clock *clock)
{
    return ((const struct staged_bus *)clock)->now_us;
}

static void sleep_until(const struct clock *clock, int64_t time_us)
{
    struct staged_bus *staged = (struct staged_bus *)clock;
    staged->now_us = MAX(staged->now_us, time_us);
}

static void keep_message(void *context, const char *message)
{
    struct bytes *all = context;
    all->size--;
    bytes_append_text(all, message);
    bytes_append(all, "\n", 2);
}

static enum transfer send_and_note(struct transport *transport, struct traffic traffic)
{
    struct staged_bus *staged = (struct staged_bus *)transport->clock;
    enum transfer result = staged->simulated_ops->send(transport, traffic);
    staged->now_us +=
        staged->overhead_us +
        llround(staged->slowdown * (double)traffic_duration_us(traffic, &transport->bus->rules));
    if (traffic.data == staged->player.prepared.traffic.data) {
        staged->stop_us = staged->now_us;
        staged->frame_bytes += traffic_measure(traffic, transport->bus->rules.type).bytes;
    }
    return result;
}

void staged_bus_connect(struct staged_bus *staged, const struct playable *playable, size_t bus)
{
    *staged = (struct staged_bus){.clock = {now_us, sleep_until},
                                  .log_sink = {keep_message, &staged->message}};
    bytes_append(&staged->message, "", 1);
    struct connection connection = {connect_simulation, &staged->clock, &staged->log_sink, NULL};
    const struct bus_stream *stream = &playable->stream->buses.items[bus];
    struct error error;
    require_that(bus_player_open(&staged->player, playable, bus, &connection, &error) &&
                     (!bus_is_compiled(stream) || replay_init(&staged->reference, stream, &error)),
                 "%s", error.message);
    struct transport *transport = staged->player.link.transport;
    staged->simulated_ops = transport->ops;
    staged->ops = *transport->ops;
    staged->ops.send = send_and_note;
    transport->ops = &staged->ops;
    staged->models = simulated_models(transport);
}

void staged_bus_start(struct staged_bus *staged, int64_t from_us)
{
    struct error error;
    require_that(bus_player_set_up(&staged->player, &error), "%s", error.message);
    staged->playhead = playhead_of(staged->player.show, from_us, staged->now_us);
}

void staged_bus_open(struct staged_bus *staged, const struct playable *playable, size_t bus,
                     int64_t from_us)
{
    staged_bus_connect(staged, playable, bus);
    staged_bus_start(staged, from_us);
}

void staged_bus_close(struct staged_bus *staged)
{
    bus_player_close(&staged->player);
    replay_free(&staged->reference);
    bytes_free(&staged->message);
}

int64_t staged_bus_step_once(struct staged_bus *staged)
{
    struct error error;
    int64_t wake_us;
    require_that(bus_player_step(&staged->player, &staged->playhead, &wake_us, &error), "%s",
                 error.message);
    return wake_us;
}

void staged_bus_step(struct staged_bus *staged, int64_t limit_us)
{
    int64_t wake_us = staged_bus_step_once(staged);
    sleep_until(&staged->clock, MIN(wake_us, limit_us));
}

int64_t staged_bus_send(struct staged_bus *staged)
{
    uint64_t frames = staged->player.stats.frames;
    for (int64_t wake_us = staged_bus_step_once(staged); staged->player.stats.frames == frames;
         wake_us = staged_bus_step_once(staged)) {
        require(!staged->player.stats.ended);
        sleep_until(&staged->clock, wake_us);
    }
    return staged->player.shown;
}

void staged_bus_run(struct staged_bus *staged, int64_t length_us)
{
    for (int64_t end_us = staged->now_us + length_us; staged->now_us < end_us;) {
        staged_bus_step(staged, end_us);
    }
}

bool staged_bus_shows(struct staged_bus *staged, int64_t frame)
{
    struct error error;
    require_that(replay_seek(&staged->reference, frame, &error), "%s", error.message);
    for (size_t i = 0; i < staged->models->count; i++) {
        for (unsigned channel = 0; channel < staged->models->models[i]->chip->channels; channel++) {
            struct light is = model_light(staged->models->models[i], channel);
            struct light due = model_light(staged->reference.models.models[i], channel);
            if (is.duty != due.duty || is.current_ma != due.current_ma ||
                is.blink_period_s != due.blink_period_s || is.blink_duty != due.blink_duty) {
                return false;
            }
        }
    }
    return true;
}
