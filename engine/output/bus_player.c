#include "engine/output/bus_player.h"

#include "engine/output/health_check.h"

enum { NO_FRAME = FRAME_OF_SETUP - 1 };

/* One or two long waits for a frame may only mean that the computer was busy with something else.
 */
enum { STALL_US = 100000, STALLS_BEFORE_WARNING = 3 };

static bool open_pipeline(struct bus_player *player, const struct playable *playable, size_t bus,
                          struct error *error)
{
    bus_packer_free(&player->packer);
    player->packer = (struct bus_packer){0};
    bus_pipeline_free(player->pipeline);
    player->show = playable->show;
    player->has_warned = playable->fit;
    player->stalls = 0;
    player->pipeline = bus_pipeline_new(playable, bus, LOOK_AHEAD_LIVE, true);
    if (!player->pipeline) {
        return FAIL_NO_MEMORY(error);
    }
    bus_packer_init(&player->packer, bus_pipeline_settings(player->pipeline));
    return true;
}

bool bus_player_open(struct bus_player *player, const struct playable *playable, size_t bus,
                     const struct connection *connection, struct error *error)
{
    const struct bus_stream *bus_stream = &playable->stream->buses.items[bus];
    *player = (struct bus_player){.brightness = 1, .shown = FRAME_OF_SETUP};
    return (player->queue = frame_queue_new(bus_stream->setup.chip_count, error)) &&
           open_pipeline(player, playable, bus, error) &&
           link_open(&player->link, bus_stream->bus, &bus_stream->setup, connection, error);
}

void bus_player_close(struct bus_player *player)
{
    link_close(&player->link);
    frame_queue_free(player->queue);
    bus_pipeline_free(player->pipeline);
    bus_packer_free(&player->packer);
    bytes_free(&player->levels);
}

/* Discards the current plan, and plans from `frame` on. `states` is NULL for the setup. */
static bool plan_from(struct bus_player *player, int64_t frame, const struct chip_state *states,
                      struct error *error)
{
    struct live_controls controls = {player->brightness,
                                     player->levels.size > 0 ? player->levels.data : NULL};
    player->is_plan_stale = false;
    if (!frame_queue_stop(player->queue, error) ||
        !bus_pipeline_start(player->pipeline, frame, states, &controls, error)) {
        return false;
    }
    frame_queue_start(player->queue, player->pipeline, frame, player->show->frame_count);
    return true;
}

static bool plan_for(struct bus_player *player, int64_t frame, struct error *error)
{
    return (!player->is_plan_stale && frame_queue_reaches(player->queue, frame)) ||
           plan_from(player, frame, player->link.states, error);
}

bool bus_player_set_up(struct bus_player *player, struct error *error)
{
    struct encoded_frame frame;
    bool is_next;
    player->shown = FRAME_OF_SETUP;
    return plan_from(player, FRAME_OF_SETUP, NULL, error) &&
           frame_queue_take(player->queue, FRAME_OF_SETUP, &frame, &is_next, error) &&
           link_set_up(&player->link, frame.states, error);
}

/* Makes the next step send its frame, even if that is the frame already shown. */
static void discard_plan(struct bus_player *player)
{
    player->is_plan_stale = true;
    player->shown = NO_FRAME;
    player->stats.ended = false;
}

bool bus_player_switch(struct bus_player *player, const struct playable *playable,
                       struct error *error)
{
    size_t bus = player->link.bus->index;
    const struct bus_stream *bus_stream = &playable->stream->buses.items[bus];
    discard_plan(player);
    player->levels.size = 0;
    return frame_queue_stop(player->queue, error) &&
           link_switch_setup(&player->link, bus_stream->bus, &bus_stream->setup, error) &&
           open_pipeline(player, playable, bus, error);
}

bool bus_player_set_controls(struct bus_player *player, const struct live_controls *controls)
{
    discard_plan(player);
    player->brightness = controls->brightness;
    player->levels.size = 0;
    if (controls->levels) {
        bytes_append(&player->levels, controls->levels, player->show->rig.fixture_channel_count);
    }
    return !player->levels.failed;
}

static void count_frame(struct bus_player *player, int64_t frame, int64_t lateness_us)
{
    const struct show *show = player->show;
    struct bus_stats *stats = &player->stats;
    int64_t elapsed_frames =
        frame - player->shown + (frame < player->shown ? show->frame_count : 0);
    stats->frames += (uint64_t)elapsed_frames;
    stats->late_frames += (uint64_t)(elapsed_frames - 1 + (lateness_us > LATE_US));
    lateness_us += frame_time_us(show->rate, MAX(0, elapsed_frames - 1));
    stats->worst_lateness_us = MAX(stats->worst_lateness_us, lateness_us);
}

static void log_overload(struct bus_player *player, int64_t frame)
{
    const struct show *show = player->show;
    player->has_warned = true;
    log_message(player->link.transport->log_sink,
                "bus \"%s\" is too slow for \"%s\" at %s, so some changes are delayed; raise its "
                "\"clock\", lower \"fps\", or see what `cuelight check` suggests",
                player->link.bus->name, show_title(show),
                format_time(frame_time_us(show->rate, frame)).text);
}

static void log_stall(const struct bus_player *player)
{
    log_message(player->link.transport->log_sink,
                "bus \"%s\": this computer cannot render \"%s\" as fast as it plays; run `cuelight "
                "compile` on it, and play the stream",
                player->link.bus->name, show_title(player->show));
}

static bool send_frame(struct bus_player *player, const struct frame_slot *slot, bool jumped,
                       struct error *error)
{
    struct encoded_frame frame;
    bool is_next;
    const struct clock *clock = player->link.transport->clock;
    int64_t asked_us = clock_now_us(clock);
    if (!plan_for(player, slot->frame, error) ||
        !frame_queue_take(player->queue, slot->frame, &frame, &is_next, error)) {
        return false;
    }
    if (!is_next &&
        !bus_packer_change(&player->packer, player->link.states, frame.states, &frame.traffic)) {
        return FAIL_NO_MEMORY(error);
    }
    int64_t started_us = clock_now_us(clock);
    if (!jumped && started_us - asked_us > STALL_US && ++player->stalls == STALLS_BEFORE_WARNING) {
        log_stall(player);
    }
    if (jumped) {
        player->stats.frames++;
    } else {
        count_frame(player, slot->frame, started_us - slot->from_us);
    }
    link_send(&player->link, frame.traffic, frame.states);
    player->stats.busy_us += clock_now_us(clock) - started_us;
    player->shown = slot->frame;
    if (frame.is_fitted && !player->has_warned) {
        log_overload(player, slot->frame);
    }
    return true;
}

bool bus_player_step(struct bus_player *player, const struct playhead *playhead, int64_t *wake_us,
                     struct error *error)
{
    const struct clock *clock = player->link.transport->clock;
    int64_t blackout = player->show->frame_count;
    struct frame_slot slot =
        playhead_slot(playhead, clock_now_us(clock), player->link.bus->delay_us);
    bool is_due = slot.frame != player->shown && !(playhead->holds && slot.frame == FRAME_OF_SETUP);
    if (is_due &&
        !send_frame(player, &slot, playhead->jumps != player->jumps || player->shown < 0, error)) {
        return false;
    }
    player->jumps = playhead->jumps;

    /* At the end of a loop, this plans the first frame while the last one is showing. */
    int64_t next = slot.frame + 1 == blackout && playhead->looping ? 0 : slot.frame + 1;
    if (next <= blackout && !plan_for(player, next, error)) {
        return false;
    }
    link_service(&player->link, slot.until_us);
    player->stats.errors = player->link.errors;
    player->stats.lost_chips = link_lost_chips(&player->link);
    player->stats.ended = slot.frame == blackout;
    *wake_us = MIN(slot.until_us, clock_now_us(clock) + HEALTH_CHECK_INTERVAL_US);
    return true;
}
