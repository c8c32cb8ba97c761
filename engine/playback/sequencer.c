#include "engine/playback/sequencer.h"

#include <math.h>

#include "base/random.h"

enum { LEADER_GRACE_US = 300000, MAX_CATCH_UP_US = 1000000, RETRY_US = 2000000 };

/* Trying other hardware turns the idle show off for a moment, so it is done seldom. */
enum { RETRY_DURING_IDLE_US = 60000000 };

struct sequencer sequencer_of(struct show_library *library, uint64_t seed,
                              const struct log_sink *log_sink)
{
    return (struct sequencer){.library = library,
                              .log_sink = log_sink,
                              .last_entry = library->entries.items[0],
                              .retry_us = NEVER,
                              .random = seed,
                              .next = library->list.count,
                              .brightness = library->playlist.brightness,
                              .volume = library->playlist.volume,
                              .slew_end_us = NEVER};
}

void sequencer_free(struct sequencer *sequencer)
{
    layer_stack_clear(&sequencer->layers);
}

struct playhead sequencer_playhead(const struct sequencer *sequencer, const struct show *last_show)
{
    struct playhead blackout = playhead_of(last_show, last_show->duration_us, 0);
    blackout.playing = false;
    blackout.jumps = sequencer->playhead.jumps;
    return sequencer->entry ? sequencer->playhead : blackout;
}

struct base_show sequencer_base(const struct sequencer *sequencer)
{
    return (struct base_show){sequencer->last_entry->playable.timeline,
                              sequencer->entry ? &sequencer->playhead : NULL};
}

/* Reading a changed show takes time, and its playhead waits for that. */
void sequencer_start(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                     int64_t now_us)
{
    unsigned jumps = sequencer->playhead.jumps;
    now_us += entry ? show_library_refresh(sequencer->library, entry, sequencer->log_sink) : 0;
    const struct show *show = entry ? entry->playable.show : NULL;
    sequencer->entry = show ? entry : NULL;
    sequencer->last_entry = show ? entry : sequencer->last_entry;
    sequencer->playhead = show
                              ? playhead_of(show, time_us < show->duration_us ? time_us : 0, now_us)
                              : (struct playhead){0};
    sequencer->playhead.holds = true;
    sequencer->playhead.jumps = jumps + 1;
    sequencer->is_following = false;
    sequencer->slew_end_us = sequencer->retry_us = NEVER;
    sequencer->checked_lap = 0;
    sequencer->layers.show_order = ++sequencer->layers.last_order;
}

/* Shuffles the list if requested, so that the show that has just played does not come first. */
static void rewind_list(struct sequencer *sequencer)
{
    struct loaded_show **list = sequencer->library->list.items;
    size_t count = sequencer->library->playlist.shuffle ? sequencer->library->list.count : 0;
    for (size_t i = 0; i + 1 < count; i++) {
        size_t other = i + (size_t)(random_next(&sequencer->random) % (count - i));
        other = i == 0 && list[other] == sequencer->entry ? (other + 1) % count : other;
        struct loaded_show *entry = list[other];
        list[other] = list[i];
        list[i] = entry;
    }
    sequencer->next = 0;
}

/* Returns false, and leaves no show playing, if the entry cannot be played for now. */
static bool try_to_start(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                         int64_t now_us)
{
    bool may_try = entry && now_us >= entry->retry_us;
    sequencer_start(sequencer, may_try ? entry : NULL, time_us, now_us);
    if (may_try && !sequencer->entry) {
        entry->retry_us = now_us + RETRY_US;
    }
    return sequencer->entry != NULL;
}

static bool resume_interrupted(struct sequencer *sequencer, int64_t now_us)
{
    const struct playhead *paused = &sequencer->interrupted.playhead;
    struct loaded_show *entry = sequencer->interrupted.entry;
    bool is_active = sequencer->interrupted.is_active;
    sequencer->interrupted.is_active = false;
    if (!is_active || !try_to_start(sequencer, entry, paused->time_us, now_us)) {
        return is_active && !entry;
    }
    sequencer->playhead.playing = paused->playing;
    sequencer->playhead.looping = paused->looping;
    return true;
}

static void start_next(struct sequencer *sequencer, int64_t now_us)
{
    const struct show_library *library = sequencer->library;
    if (resume_interrupted(sequencer, now_us)) {
        return;
    }
    for (size_t tries = 2 * library->list.count; tries > 0 && sequencer->next < library->list.count;
         tries--) {
        bool has_started =
            try_to_start(sequencer, library->list.items[sequencer->next++], 0, now_us);
        if (sequencer->next == library->list.count && library->playlist.repeat) {
            rewind_list(sequencer);
        }
        if (has_started) {
            return;
        }
    }
    bool has_skipped = !try_to_start(sequencer, library->idle, 0, now_us) && library->idle;
    sequencer->playhead.looping = true;
    sequencer->retry_us = has_skipped || sequencer->next < library->list.count
                              ? now_us + (sequencer->entry ? RETRY_DURING_IDLE_US : RETRY_US)
                              : NEVER;
}

static bool may_start(const struct loaded_show *entry, int64_t clock_us)
{
    return entry && entry->playable.show && clock_us >= entry->retry_us;
}

/* This makes the choice that `start_next` will make, unless a file or a device changes first. */
const struct show *sequencer_peek(const struct sequencer *sequencer, struct playhead *playhead)
{
    const struct show_library *library = sequencer->library;
    const struct loaded_show *entry = sequencer->interrupted.entry;
    int64_t end_us = playhead_end_us(&sequencer->playhead);
    if (!sequencer->entry || sequencer->playhead.looping) {
        return NULL;
    }
    if (sequencer->interrupted.is_active && (!entry || may_start(entry, end_us))) {
        *playhead = sequencer->interrupted.playhead;
        return entry ? entry->playable.show : NULL;
    }
    size_t count = library->list.count;
    size_t end =
        library->playlist.repeat && sequencer->next < count ? sequencer->next + count : count;
    size_t next = sequencer->next;
    while (next < end && !may_start(library->list.items[next % count], end_us)) {
        next++;
    }
    entry = next < end ? library->list.items[next % count] : library->idle;
    *playhead = (struct playhead){.playing = true, .looping = next >= end};
    return may_start(entry, end_us) ? entry->playable.show : NULL;
}

void sequencer_skip(struct sequencer *sequencer, int64_t now_us)
{
    sequencer->entry->retry_us = now_us + RETRY_US;
    start_next(sequencer, now_us);
}

static bool seek(struct sequencer *sequencer, const char *text, int64_t now_us, struct error *error)
{
    int64_t time_us;
    if (!sequencer->entry) {
        return FAIL(error, "there is nothing to seek in; play a show first");
    }
    if (!time_base_position(&sequencer->entry->playable.show->time_base, text, &time_us, error)) {
        return false;
    }
    if (time_us >= sequencer->playhead.duration_us) {
        return FAIL(error, "%s is after the end of \"%s\", at %s", text, sequencer->entry->name,
                    format_time(sequencer->playhead.duration_us).text);
    }
    playhead_seek(&sequencer->playhead, time_us);
    sequencer->playhead.clock_us = now_us;
    return true;
}

/* Returns the show that a trigger names, up to date; or NULL. Adds the time that that took. */
static struct loaded_show *find_show(struct sequencer *sequencer, const char *name, int64_t *now_us,
                                     struct error *error)
{
    struct loaded_show *entry = show_library_find(sequencer->library, name, error);
    if (entry && entry != sequencer->entry) {
        *now_us += show_library_refresh(sequencer->library, entry, sequencer->log_sink);
    }
    if (entry && !entry->playable.show) {
        error_set(error, "\"%s\" has errors; `cuelight check %s` lists them", entry->name,
                  entry->path);
        return NULL;
    }
    return entry;
}

static bool play_list(struct sequencer *sequencer, bool ignores_repeat, int64_t now_us)
{
    if (!ignores_repeat || !sequencer->entry || sequencer->playhead.looping) {
        sequencer->interrupted.is_active = false;
        rewind_list(sequencer);
        start_next(sequencer, now_us);
    }
    return true;
}

/* An interruption of an interruption replaces it, and goes back to the same show. */
static bool play_show(struct sequencer *sequencer, const struct trigger *trigger, int64_t now_us,
                      struct error *error)
{
    struct loaded_show *entry = find_show(sequencer, trigger->name.text, &now_us, error);
    if (!entry || (trigger->ignores_repeat && entry == sequencer->entry)) {
        return entry != NULL;
    }
    if (trigger->kind == TRIGGER_PLAY) {
        sequencer->interrupted.is_active = false;
    } else if (!sequencer->interrupted.is_active && entry != sequencer->entry) {
        sequencer->interrupted.is_active = true;
        sequencer->interrupted.entry = sequencer->entry;
        sequencer->interrupted.playhead = sequencer->playhead;
        playhead_advance(&sequencer->interrupted.playhead, now_us);
    }
    sequencer_start(sequencer, entry, 0, now_us);
    return true;
}

static bool start_layer(struct sequencer *sequencer, const struct trigger *trigger, int64_t now_us,
                        struct error *error)
{
    struct loaded_show *entry = find_show(sequencer, trigger->name.text, &now_us, error);
    struct timeline *timeline =
        entry ? loaded_show_as_layer(entry, &trigger->arguments,
                                     sequencer->library->loader->readers, error)
              : NULL;
    return timeline && layer_stack_start(&sequencer->layers, trigger, entry->name, timeline,
                                         sequencer_base(sequencer), now_us, error);
}

static void set_playing(struct sequencer *sequencer, bool playing, int64_t now_us)
{
    struct playhead *playhead = &sequencer->playhead;
    if (sequencer->entry && playhead->playing != playing) {
        playhead_advance(playhead, now_us);
        playhead->playing = playing;
    }
}

static void leave_list(struct sequencer *sequencer)
{
    sequencer->next = sequencer->library->list.count;
    sequencer->interrupted.is_active = false;
}

bool sequencer_apply(struct sequencer *sequencer, const struct trigger *trigger, int64_t now_us,
                     struct error *error)
{
    switch (trigger->kind) {
    case TRIGGER_PLAY:
    case TRIGGER_INTERRUPT:
        return trigger_names_show(trigger) ? play_show(sequencer, trigger, now_us, error)
                                           : play_list(sequencer, trigger->ignores_repeat, now_us);
    case TRIGGER_START:
        return start_layer(sequencer, trigger, now_us, error);
    case TRIGGER_SET:
    case TRIGGER_RELEASE:
    case TRIGGER_SPEED:
        return layer_stack_apply(&sequencer->layers, trigger, sequencer_base(sequencer), now_us,
                                 error);
    case TRIGGER_IDLE:
        leave_list(sequencer);
        start_next(sequencer, now_us);
        return true;
    case TRIGGER_NEXT:
        start_next(sequencer, now_us);
        return true;
    case TRIGGER_STOP:
        leave_list(sequencer);
        layer_stack_clear(&sequencer->layers);
        sequencer_start(sequencer, NULL, 0, now_us);
        return true;
    case TRIGGER_SEEK:
        return seek(sequencer, trigger->name.text, now_us, error);
    case TRIGGER_BRIGHTNESS:
        sequencer->brightness = trigger->level;
        return true;
    case TRIGGER_VOLUME:
        sequencer->volume = trigger->level;
        return true;
    default:
        set_playing(sequencer, trigger->kind == TRIGGER_RESUME, now_us);
        return true;
    }
}

static int64_t show_end_us(const struct sequencer *sequencer)
{
    int64_t end_us = sequencer->entry && !sequencer->playhead.looping
                         ? playhead_end_us(&sequencer->playhead)
                         : NEVER;
    return end_us != NEVER && sequencer->is_following ? end_us + LEADER_GRACE_US : end_us;
}

/* The idle show, if it is playing, goes on unless a show of the list can take over. */
static void retry(struct sequencer *sequencer, int64_t now_us)
{
    struct loaded_show *idle = sequencer->entry;
    struct playhead playhead = sequencer->playhead;
    start_next(sequencer, now_us);
    if (idle && sequencer->entry == idle &&
        sequencer->playhead.duration_us == playhead.duration_us) {
        sequencer->playhead = playhead;
    }
}

/* A looping show never starts again, so it takes up a change when it loops. */
static void refresh_idle_show(struct sequencer *sequencer, int64_t now_us)
{
    struct loaded_show *entry = sequencer->entry;
    struct playhead playhead = sequencer->playhead;
    playhead_advance(&playhead, now_us);
    if (!entry || !playhead.looping || playhead.laps == sequencer->checked_lap) {
        return;
    }
    sequencer->checked_lap = playhead.laps;
    const struct show *before = entry->playable.show;
    now_us += show_library_refresh(sequencer->library, entry, sequencer->log_sink);
    if (entry->playable.show != before) {
        start_next(sequencer, now_us);
    }
}

void sequencer_tick(struct sequencer *sequencer, int64_t now_us)
{
    if (now_us >= sequencer->slew_end_us) {
        playhead_set_rate_offset(&sequencer->playhead, 0, sequencer->slew_end_us);
        sequencer->slew_end_us = NEVER;
    }
    if (now_us >= sequencer->retry_us) {
        retry(sequencer, now_us);
    }
    refresh_idle_show(sequencer, now_us);
    for (int64_t end_us; now_us >= (end_us = show_end_us(sequencer));) {
        start_next(sequencer, now_us - end_us < MAX_CATCH_UP_US ? end_us : now_us);
    }
}

int64_t sequencer_next_deadline_us(const struct sequencer *sequencer)
{
    int64_t end_us = show_end_us(sequencer);
    return MIN(MIN(end_us, sequencer->retry_us), sequencer->slew_end_us);
}

bool sequencer_awaits_devices(const struct sequencer *sequencer)
{
    const struct show_library *library = sequencer->library;
    bool is_unreachable = library->idle && library->idle->is_unreachable;
    for (size_t i = 0; i < library->list.count; i++) {
        is_unreachable |= library->list.items[i]->is_unreachable;
    }
    return is_unreachable && sequencer->retry_us != NEVER;
}
