#include "engine/playback/sequencer.h"

#include <math.h>

#include "base/random.h"

enum { LEADER_GRACE_US = 300000, MAX_CATCH_UP_US = 1000000 };

struct sequencer sequencer_of(struct show_library *library, uint64_t seed)
{
    return (struct sequencer){.library = library,
                              .random = seed,
                              .next = library->list.count,
                              .brightness = library->playlist.brightness,
                              .slew_end_us = NEVER};
}

void sequencer_start(struct sequencer *sequencer, struct loaded_show *entry, int64_t time_us,
                     int64_t now_us)
{
    unsigned jumps = sequencer->playhead.jumps;
    sequencer->entry = entry && !entry->is_broken ? entry : NULL;
    sequencer->playhead = sequencer->entry
                              ? playhead_of(sequencer->entry->playable.show, time_us, now_us)
                              : (struct playhead){0};
    sequencer->playhead.holds = true;
    sequencer->playhead.jumps = jumps + 1;
    sequencer->is_following = false;
    sequencer->slew_end_us = NEVER;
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

static void start_next(struct sequencer *sequencer, int64_t now_us)
{
    const struct show_library *library = sequencer->library;
    for (size_t tries = 2 * library->list.count; tries > 0 && sequencer->next < library->list.count;
         tries--) {
        struct loaded_show *entry = library->list.items[sequencer->next++];
        sequencer_start(sequencer, entry, 0, now_us);
        if (sequencer->next == library->list.count && library->playlist.repeat) {
            rewind_list(sequencer);
        }
        if (sequencer->entry) {
            return;
        }
    }
    sequencer_start(sequencer, library->idle, 0, now_us);
    sequencer->playhead.looping = true;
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

static bool play(struct sequencer *sequencer, struct loaded_show *entry, int64_t now_us,
                 struct error *error)
{
    if (!entry) {
        rewind_list(sequencer);
        start_next(sequencer, now_us);
    } else if (!entry->is_broken) {
        sequencer_start(sequencer, entry, 0, now_us);
    }
    return !entry || !entry->is_broken ||
           FAIL(error, "\"%s\" is skipped, since its devices cannot be opened", entry->name);
}

static void set_playing(struct sequencer *sequencer, bool playing, int64_t now_us)
{
    struct playhead *playhead = &sequencer->playhead;
    if (sequencer->entry && playhead->playing != playing) {
        playhead_advance(playhead, now_us);
        playhead->playing = playing;
    }
}

bool sequencer_apply(struct sequencer *sequencer, const struct trigger *trigger, int64_t now_us,
                     struct error *error)
{
    switch (trigger->kind) {
    case TRIGGER_PLAY:
        return play(sequencer, trigger->entry, now_us, error);
    case TRIGGER_IDLE:
    case TRIGGER_NEXT:
        sequencer->next =
            trigger->kind == TRIGGER_IDLE ? sequencer->library->list.count : sequencer->next;
        start_next(sequencer, now_us);
        return true;
    case TRIGGER_STOP:
        sequencer->next = sequencer->library->list.count;
        sequencer_start(sequencer, NULL, 0, now_us);
        return true;
    case TRIGGER_SEEK:
        return seek(sequencer, trigger->time.text, now_us, error);
    case TRIGGER_BRIGHTNESS:
        sequencer->brightness = trigger->brightness;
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

void sequencer_tick(struct sequencer *sequencer, int64_t now_us)
{
    if (now_us >= sequencer->slew_end_us) {
        playhead_set_rate_offset(&sequencer->playhead, 0, sequencer->slew_end_us);
        sequencer->slew_end_us = NEVER;
    }
    for (int64_t end_us; now_us >= (end_us = show_end_us(sequencer));) {
        start_next(sequencer, now_us - end_us < MAX_CATCH_UP_US ? end_us : now_us);
    }
}

int64_t sequencer_next_deadline_us(const struct sequencer *sequencer)
{
    int64_t end_us = show_end_us(sequencer);
    return MIN(end_us, sequencer->slew_end_us);
}
