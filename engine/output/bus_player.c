#include "engine/output/bus_player.h"

#include "devices/state_change.h"
#include "devices/state_levels.h"
#include "engine/output/health_check.h"

enum { MAX_JOINED_FRAMES = 8, FRAME_OF_ANOTHER_SHOW = FRAME_OF_SETUP - 1 };

bool bus_player_open(struct bus_player *player, const struct stream *stream, size_t bus,
                     const struct connection *connection, struct error *error)
{
    const struct bus_stream *own = &stream->buses.items[bus];
    *player =
        (struct bus_player){.show = stream->show, .shown = FRAME_OF_SETUP, .has_compiled = true};
    player->prepared = &player->compiled;
    player->dimmed = array_new(own->setup.chip_count, sizeof *player->dimmed);
    return (player->dimmed || FAIL_NO_MEMORY(error)) && replay_init(&player->replay, own, error) &&
           link_open(&player->link, own->bus, &own->setup, connection, error);
}

void bus_player_close(struct bus_player *player)
{
    link_close(&player->link);
    replay_free(&player->replay);
    bytes_free(&player->compiled);
    bytes_free(&player->direct);
    free(player->dimmed);
}

bool bus_player_set_up(struct bus_player *player, struct error *error)
{
    return link_set_up(&player->link, replay_states(&player->replay), error);
}

/* The next step goes straight to its frame, whichever was shown. */
static void forget_frame(struct bus_player *player)
{
    player->shown = FRAME_OF_ANOTHER_SHOW;
    player->prepared = NULL;
    player->has_compiled = player->stats.ended = false;
}

bool bus_player_switch(struct bus_player *player, const struct stream *stream, size_t bus,
                       struct error *error)
{
    const struct bus_stream *own = &stream->buses.items[bus];
    player->show = stream->show;
    forget_frame(player);
    replay_free(&player->replay);
    return link_adopt(&player->link, own->bus, &own->setup, error) &&
           replay_init(&player->replay, own, error);
}

static bool move_replay(struct bus_player *player, int64_t frame, struct error *error)
{
    struct replay *replay = &player->replay;
    player->has_compiled &= frame > replay->frame && frame <= player->shown + MAX_JOINED_FRAMES;
    while (player->has_compiled && replay->frame < frame) {
        struct traffic traffic;
        if (!replay_step(replay, &traffic, error)) {
            return false;
        }
        bytes_append(&player->compiled, traffic.data, traffic.size);
    }
    return replay_seek(replay, frame, error);
}

/*
 * The direct way uses no broadcasts. On a bus where it takes longer than a frame, each catching up
 * would make the next frame late again, so a few missed frames that are shorter go instead.
 */
static bool is_direct_too_slow(const struct bus_player *player)
{
    const struct bus_rules *rules = &player->link.transport->bus->rules;
    int64_t direct_us = traffic_duration_us(traffic_in(&player->direct), rules);
    return player->has_compiled && direct_us > frame_time_us(player->show->rate, 1) &&
           direct_us > traffic_duration_us(traffic_in(&player->compiled), rules);
}

static const struct chip_state *wanted_states(struct bus_player *player)
{
    const struct chip_state *states = replay_states(&player->replay);
    for (size_t i = 0; player->dimming > 0 && i < player->link.setup.chip_count; i++) {
        player->dimmed[i] = states[i];
        state_dim(player->link.setup.chips[i].chip, &player->dimmed[i], 1 - player->dimming);
    }
    return player->dimming > 0 ? player->dimmed : states;
}

/* Works out the traffic from the shown frame to another, ahead of its time where that is known. */
static bool prepare(struct bus_player *player, int64_t frame, struct error *error)
{
    if (player->prepared && frame == player->replay.frame) {
        return true;
    }
    if (!move_replay(player, frame, error)) {
        return false;
    }
    player->prepared = &player->compiled;
    if (!player->has_compiled || frame != player->shown + 1) {
        player->direct.size = 0;
        state_change(player->link.transport->bus, player->link.states, wanted_states(player),
                     &player->direct);
        player->prepared = is_direct_too_slow(player) ? &player->compiled : &player->direct;
    }
    return !(player->compiled.failed || player->direct.failed) || FAIL_NO_MEMORY(error);
}

static void count_frame(struct bus_player *player, int64_t frame, int64_t lateness_us)
{
    struct bus_stats *stats = &player->stats;
    int64_t passed =
        frame - player->shown + (frame < player->shown ? player->show->frame_count : 0);
    stats->frames += (uint64_t)passed;
    stats->late_frames += (uint64_t)(passed - 1 + (lateness_us > LATE_US));
    lateness_us += frame_time_us(player->show->rate, MAX(0, passed - 1));
    stats->worst_lateness_us = MAX(stats->worst_lateness_us, lateness_us);
}

static void send_prepared(struct bus_player *player, const struct frame_slot *slot, bool jumped)
{
    const struct clock *clock = player->link.transport->clock;
    int64_t started_us = clock_now_us(clock);
    if (jumped) {
        player->stats.frames++;
    } else {
        count_frame(player, slot->frame, started_us - slot->from_us);
    }
    link_send(&player->link, traffic_in(player->prepared), wanted_states(player));
    player->stats.busy_us += clock_now_us(clock) - started_us;
    player->shown = slot->frame;
    player->compiled.size = 0;
    player->has_compiled = player->dimming == 0;
}

static void service(struct bus_player *player, int64_t until_us, int64_t *wake_us)
{
    link_service(&player->link, until_us);
    player->stats.errors = player->link.errors;
    player->stats.lost_chips = link_lost_chips(&player->link);
    *wake_us =
        MIN(until_us, clock_now_us(player->link.transport->clock) + HEALTH_CHECK_INTERVAL_US);
}

bool bus_player_show(struct bus_player *player, const struct chip_state *states, int64_t *wake_us)
{
    bool shown = link_change(&player->link, states);
    service(player, NEVER, wake_us);
    return shown;
}

bool bus_player_step(struct bus_player *player, const struct playhead *playhead, int64_t *wake_us,
                     struct error *error)
{
    const struct clock *clock = player->link.transport->clock;
    int64_t blackout = player->show->frame_count;
    struct frame_slot slot =
        playhead_slot(playhead, clock_now_us(clock), player->link.bus->delay_us);
    if (playhead->dimming != player->dimming) {
        player->dimming = playhead->dimming;
        forget_frame(player);
    }
    if (slot.frame != player->shown && !(playhead->holds && slot.frame == FRAME_OF_SETUP)) {
        if (!prepare(player, slot.frame, error)) {
            return false;
        }
        send_prepared(player, &slot, playhead->jumps != player->jumps || player->shown < 0);
    }
    player->jumps = playhead->jumps;
    int64_t next = slot.frame + 1 == blackout && playhead->looping ? 0 : slot.frame + 1;
    if (next <= blackout && !prepare(player, next, error)) {
        return false;
    }
    service(player, slot.until_us, wake_us);
    player->stats.ended = slot.frame == blackout;
    return true;
}
