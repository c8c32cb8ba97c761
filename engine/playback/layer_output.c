#include "engine/playback/layer_output.h"

#include <stdlib.h>

/* The sound card's clock moves the show against the layers' clock. This much is ignored. */
enum { MAX_DRIFT_US = 4000 };

/* A show that waits longer than this for its music counts as paused. */
enum { MAX_WAIT_US = 50000 };

/* The layers' own playhead starts again long before its end. */
#define OWN_DURATION_US (7 * MAX_TIME_US)
#define OWN_RESTART_US (6 * MAX_TIME_US)

void layer_output_reset(struct layer_output *output)
{
    layer_set_release(output->set);
    output->set = NULL;
    mix_limit_reset(&output->limit);
}

/* See `layer_set.show_frame`. A show of one frame never asks the buses for another. */
static int64_t show_frame_of(const struct show *show, const struct playhead *playhead,
                             int64_t now_us)
{
    bool is_running = playhead->playing && playhead->clock_us <= now_us + MAX_WAIT_US &&
                      (playhead->looping || now_us < playhead_end_us(playhead));
    int64_t frame = playhead_slot(playhead, now_us, 0).frame;
    return is_running && show->frame_count > 1       ? SHOW_PLAYS
           : frame >= 0 && frame < show->frame_count ? frame
                                                     : SHOW_IS_HIDDEN;
}

static int64_t origin_of_show_us(struct playhead playhead, int64_t now_us)
{
    playhead_advance(&playhead, now_us);
    return playhead.clock_us - playhead.time_us - playhead.laps * playhead.duration_us;
}

static bool is_still(const struct layer_stack *stack, int64_t now_us)
{
    for (size_t i = 0; i < stack->layers.count; i++) {
        const struct layer *layer = &stack->layers.items[i].layer;
        if (layer->end_us > now_us && (layer->kind == LAYER_SHOW ||
                                       layer->opacity.end_us > now_us || layer->end_us != NEVER)) {
            return false;
        }
    }
    return true;
}

/* Returns the clock time of its frame 0. */
static int64_t choose_playhead(struct layer_output *output, const struct layer_stack *stack,
                               const struct playhead *playhead, bool follows_show, int64_t now_us)
{
    unsigned before = output->frames;
    output->frames = follows_show              ? FRAMES_OF_SHOW
                     : is_still(stack, now_us) ? FRAMES_STILL
                                               : FRAMES_RUNNING;
    bool restarts = output->frames != before ||
                    (!follows_show &&
                     (now_us - output->playhead.clock_us > OWN_RESTART_US ||
                      playhead->rate.frames_per_1000_s != output->playhead.rate.frames_per_1000_s));
    output->jumps += restarts;
    if (follows_show) {
        output->playhead = *playhead;
    } else if (restarts) {
        output->playhead = (struct playhead){.rate = playhead->rate,
                                             .duration_us = OWN_DURATION_US,
                                             .clock_us = now_us,
                                             .playing = output->frames == FRAMES_RUNNING,
                                             .holds = true};
    }
    output->playhead.jumps = playhead->jumps + output->jumps;
    return follows_show                     ? origin_of_show_us(*playhead, now_us)
           : output->frames == FRAMES_STILL ? now_us
                                            : output->playhead.clock_us;
}

static struct layer_set *make_set(const struct layer_stack *stack, const struct rig *rig)
{
    struct layer_set *set = layer_set_new(rig, stack->layers.count);
    for (size_t i = 0; set && i < stack->layers.count; i++) {
        const struct stacked_layer *item = &stack->layers.items[i];
        layer_set_add(set, rig, &item->layer);
        set->below_count +=
            item->priority < 0 || (item->priority == 0 && item->order < stack->show_order);
    }
    return set;
}

bool layer_output_update(struct layer_output *output, struct layer_stack *stack,
                         const struct playable *playable, const struct playhead *playhead,
                         int64_t now_us, struct error *error)
{
    const struct rig *rig = &playable->show->rig;
    if (stack) {
        /* A bus with a delay shows a layer for that much longer. */
        layer_stack_prune(stack, now_us - rig_delay_range_us(rig).end);
    }
    if (!stack ||
        (stack->layers.count == 0 && !(output->set && mix_limit_is_recovering(&output->limit)))) {
        layer_output_reset(output);
        choose_playhead(output, stack, playhead, true, now_us);
        return true;
    }
    unsigned jumps = output->jumps;
    int64_t show_frame = show_frame_of(playable->show, playhead, now_us);
    int64_t origin_us = choose_playhead(output, stack, playhead, show_frame == SHOW_PLAYS, now_us);
    const struct layer_set *old = output->set;
    bool has_drifted =
        old && output->frames != FRAMES_STILL && llabs(origin_us - old->origin_us) > MAX_DRIFT_US;
    if (old && !has_drifted && jumps == output->jumps && stack->revision == output->revision &&
        stack->show_order == output->show_order && show_frame == old->show_frame &&
        !mix_limit_is_due(&output->limit, old, now_us)) {
        return true;
    }
    struct layer_set *set = make_set(stack, rig);
    if (!set) {
        return FAIL_NO_MEMORY(error);
    }
    set->show_frame = show_frame;
    set->origin_us = origin_us;
    set->created_us = now_us;
    if (!mix_limit_apply(&output->limit, set, playable, &output->playhead, now_us, error)) {
        layer_set_release(set);
        return false;
    }
    layer_set_release(output->set);
    output->set = set;
    output->revision = stack->revision;
    output->show_order = stack->show_order;
    return true;
}
