#include "engine/output/bus_player.h"

#include "engine/output/health_check.h"

enum { NO_FRAME = FRAME_OF_SETUP - 1 };

/* One or two long waits for a frame may only mean that the computer was busy with something else.
 */
enum { STALL_US = 100000, STALLS_BEFORE_WARNING = 3 };

/* A reduced plan leaves some of the available time spare, and grows only by a worthwhile factor. */
#define USED_TIME 0.95
#define MIN_BUDGET_GROWTH 1.2

/* The next transfer. */
struct schedule {
    struct frame_slot slot;
    int64_t start_us;                    /* NEVER if there is nothing to send */
    int64_t idle_from_us, idle_until_us; /* no bus sends a frame on the wire between these */
};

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
    *player = (struct bus_player){.controls.brightness = 1, .shown = FRAME_OF_SETUP};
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
    layer_set_release(player->controls.layers);
}

static int64_t blackout_frame(const struct bus_player *player)
{
    return layered_frame_count(player->show, player->controls.layers);
}

/* Discards the current plan, and plans from `frame` on. `states` is NULL for the setup. */
static bool plan_from(struct bus_player *player, int64_t frame, const struct chip_state *states,
                      double time_budget, struct error *error)
{
    struct bus_pipeline *pipeline = player->pipeline;
    const struct live_controls *controls = &player->controls;
    /* A jump shows its frame whole. A trigger does not, since the next one may follow at once. */
    bool fits_first = time_budget < 1 ||
                      (states && controls->layers && !player->has_jumped && player->was_playing);
    player->is_plan_stale = false;
    player->is_prepared = false;
    player->time_budget = time_budget;
    if (!frame_queue_stop(player->queue, error) ||
        !(fits_first
              ? bus_pipeline_start_limited(pipeline, frame, states, controls, time_budget, error)
              : bus_pipeline_start(pipeline, frame, states, controls, error))) {
        return false;
    }
    frame_queue_start(player->queue, pipeline, frame, blackout_frame(player), controls->layers);
    return true;
}

bool bus_player_set_up(struct bus_player *player, struct error *error)
{
    struct encoded_frame frame;
    bool is_next;
    player->shown = FRAME_OF_SETUP;
    player->has_old_controls = false;
    return plan_from(player, FRAME_OF_SETUP, NULL, 1, error) &&
           frame_queue_take(player->queue, FRAME_OF_SETUP, &frame, &is_next, error) &&
           link_set_up(&player->link, frame.states, error);
}

static void discard_plan(struct bus_player *player)
{
    player->is_plan_stale = true;
    player->is_prepared = false;
    player->stats.ended = false;
}

bool bus_player_switch(struct bus_player *player, const struct playable *playable,
                       struct error *error)
{
    size_t bus = player->link.bus->index;
    const struct bus_stream *bus_stream = &playable->stream->buses.items[bus];
    discard_plan(player);
    player->shown = NO_FRAME;
    player->pins_due_us = 0;
    player->has_jumped = true;
    return frame_queue_stop(player->queue, error) &&
           link_switch_setup(&player->link, bus_stream->bus, &bus_stream->setup, error) &&
           open_pipeline(player, playable, bus, error);
}

void bus_player_set_controls(struct bus_player *player, const struct live_controls *controls)
{
    discard_plan(player);
    player->has_old_controls = true;
    live_controls_store(&player->controls, *controls);
}

static int64_t frame_period_us(const struct bus_player *player)
{
    return frame_time_us(player->show->rate, 1);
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

/* Returns the time budget that suits the prepared frame. It is the present one unless far off. */
static double choose_time_budget(struct bus_player *player)
{
    struct link *link = &player->link;
    const struct encoded_frame *frame = &player->prepared;
    double load = (double)link_nominal_us(link, frame->traffic) / (double)frame_period_us(player);
    double speed = bus_speed_now(&link->speed);
    double demand = frame->is_fitted ? 1 : MIN(1, load / speed);
    double available = speed * wire_request_time(&link->wire, demand);
    bool is_too_large = load > available && player->time_budget > available;
    bool has_spare_time = frame->is_fitted && available > player->time_budget * MIN_BUDGET_GROWTH;
    return is_too_large || has_spare_time ? available * USED_TIME : player->time_budget;
}

/* Sets `player->prepared` to this frame, waiting for the queue if necessary. */
static bool prepare_frame(struct bus_player *player, const struct frame_slot *slot,
                          struct error *error)
{
    int64_t number = slot->frame;
    struct encoded_frame *frame = &player->prepared;
    const struct chip_state *states = player->link.states;
    if (player->controls.layers && player->controls.lap != slot->lap) {
        player->controls.lap = slot->lap;
        discard_plan(player);
    }
    if (player->is_prepared && frame->number == number) {
        return true;
    }
    bool starts_plan = player->is_plan_stale || !frame_queue_reaches(player->queue, number);
    bool is_next;
    double first_budget = player->controls.layers && !player->has_jumped ? player->time_budget : 1;
    if ((starts_plan && !plan_from(player, number, states, first_budget, error)) ||
        !frame_queue_take(player->queue, number, frame, &is_next, error)) {
        return false;
    }
    /* Neither a plan's first frame nor the blackout is typical of the load. */
    bool keeps_budget = starts_plan || number == blackout_frame(player);
    double time_budget = keeps_budget ? player->time_budget : choose_time_budget(player);
    if (time_budget != player->time_budget &&
        !(plan_from(player, number, states, time_budget, error) &&
          frame_queue_take(player->queue, number, frame, &is_next, error))) {
        return false;
    }
    bool skips_frames = !is_next || player->is_prepared;
    player->is_prepared =
        !skips_frames || bus_packer_change(&player->packer, states, frame->states, &frame->traffic);
    return player->is_prepared || FAIL_NO_MEMORY(error);
}

/* Returns the slot after `slot`, or `slot` itself if it has no end. */
static struct frame_slot slot_after(const struct bus_player *player,
                                    const struct playhead *playhead, struct frame_slot slot)
{
    return slot.until_us == NEVER
               ? slot
               : playhead_slot(playhead, slot.until_us, player->link.bus->delay_us);
}

/*
 * Returns the slot that the bus should be showing. That is the one after the playhead's if its
 * frame has been sent already: a transfer may end sooner than predicted, and the playhead may slow
 * down.
 */
static struct frame_slot current_slot(const struct bus_player *player,
                                      const struct playhead *playhead, int64_t now_us)
{
    struct frame_slot slot = playhead_slot(playhead, now_us, player->link.bus->delay_us);
    struct frame_slot next = slot_after(player, playhead, slot);
    bool is_ahead =
        !player->has_jumped && next.frame == player->shown && next.lap == player->shown_lap;
    return is_ahead ? next : slot;
}

/* Chooses the frame to send next, and the earliest time at which its transfer may start. */
static struct schedule choose_frame(struct bus_player *player, const struct playhead *playhead,
                                    int64_t now_us)
{
    struct frame_slot slot = current_slot(player, playhead, now_us);
    struct frame_slot next = slot_after(player, playhead, slot);
    bool has_next = next.frame != slot.frame;
    bool is_next_soon = has_next && next.from_us <= now_us + MAX_RESPONSE_US;
    bool is_held = playhead->holds && slot.frame == FRAME_OF_SETUP;
    if (slot.frame == player->shown) {
        player->has_jumped = false;
        player->shown_lap = slot.lap;
    }

    /*
     * An extra transfer for new controls could make the next frame late. It is made only if the
     * frame was sent early, and missed a trigger that came before its time.
     */
    const struct layer_set *layers = player->controls.layers;
    bool has_missed_trigger = layers && layers->created_us <= slot.from_us;
    bool is_resent = player->has_old_controls && (!is_next_soon || has_missed_trigger);
    if (!is_held && (slot.frame != player->shown || is_resent)) {
        /* A playhead may wait indefinitely for its audio, so show its frame in the meantime. */
        slot.from_us = slot.from_us > now_us + MAX_RESPONSE_US ? now_us : slot.from_us;
        return (struct schedule){.slot = slot, .start_us = now_us};
    }
    return (struct schedule){.slot = next, .start_us = has_next ? slot.from_us : NEVER};
}

/* Returns false for a frame that is sent in response to a jump or new controls. */
static bool can_be_late(const struct bus_player *player, int64_t frame)
{
    return !player->has_jumped && frame != player->shown;
}

/* Chooses and prepares the next transfer. */
static bool schedule_frame(struct bus_player *player, const struct playhead *playhead,
                           struct schedule *schedule, struct error *error)
{
    const struct clock *clock = player->link.transport->clock;
    const struct frame_slot *slot = &schedule->slot;
    int64_t now_us = clock_now_us(clock);
    *schedule = choose_frame(player, playhead, now_us);
    if (schedule->start_us == NEVER) {
        schedule->idle_until_us = NEVER;
        return true;
    }
    if (!prepare_frame(player, slot, error)) {
        return false;
    }
    int64_t stalled_us = clock_now_us(clock) - MAX(now_us, slot->from_us);
    if (can_be_late(player, slot->frame) && stalled_us > STALL_US &&
        ++player->stalls == STALLS_BEFORE_WARNING) {
        log_stall(player);
    }
    int64_t lead_us = link_lead_us(&player->link, player->prepared.traffic);
    struct wire_queue others = wire_announce(&player->link.wire, lead_us);
    schedule->idle_from_us = player->link.wire.wire ? schedule->start_us : 0;
    schedule->start_us = MAX(schedule->start_us, slot->from_us - lead_us - others.after_us);
    schedule->idle_until_us = schedule->start_us - others.before_us;
    return true;
}

static void send_frame(struct bus_player *player, const struct frame_slot *slot)
{
    const struct clock *clock = player->link.transport->clock;
    int64_t started_us = clock_now_us(clock);
    link_send(&player->link, player->prepared.traffic, player->prepared.states,
              frame_period_us(player));
    int64_t ended_us = clock_now_us(clock);
    if (can_be_late(player, slot->frame)) {
        int64_t changed_us = link_is_synchronous(&player->link) ? ended_us : started_us;
        count_frame(player, slot->frame, changed_us - slot->from_us);
    } else {
        player->stats.frames++;
    }
    player->stats.busy_us += ended_us - started_us;
    player->shown = slot->frame;
    player->shown_lap = slot->lap;
    player->is_prepared = false;
    player->has_old_controls = false;
    player->has_jumped = false;
    if (player->prepared.is_fitted && !player->has_warned) {
        log_overload(player, slot->frame);
    }
}

bool bus_player_step(struct bus_player *player, const struct playhead *playhead, int64_t *wake_us,
                     struct error *error)
{
    const struct clock *clock = player->link.transport->clock;
    player->has_jumped |=
        playhead->jumps != player->jumps || playhead->playing != player->was_playing;
    player->jumps = playhead->jumps;
    player->was_playing = playhead->playing;

    struct schedule schedule;
    if (!schedule_frame(player, playhead, &schedule, error)) {
        return false;
    }
    if (schedule.start_us <= clock_now_us(clock)) {
        send_frame(player, &schedule.slot);
        if (!schedule_frame(player, playhead, &schedule, error)) {
            return false;
        }
    }
    bool is_idle = clock_now_us(clock) >= schedule.idle_from_us;
    pin_reader_poll(player->pin_reader, &player->link, is_idle ? schedule.idle_until_us : 0,
                    &player->pins_due_us);
    link_service(&player->link, is_idle ? schedule.idle_until_us : 0);
    player->stats.errors = player->link.errors;
    player->stats.lost_chips = link_lost_chips(&player->link);
    player->stats.ended = player->shown == blackout_frame(player);
    *wake_us = MIN(is_idle ? schedule.start_us : schedule.idle_from_us,
                   clock_now_us(clock) + HEALTH_CHECK_INTERVAL_US);
    *wake_us = MIN(*wake_us, player->pins_due_us > clock_now_us(clock)
                                 ? player->pins_due_us
                                 : clock_now_us(clock) + PIN_READ_INTERVAL_US);
    return true;
}
