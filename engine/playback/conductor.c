#include "engine/playback/conductor.h"

#include <math.h>

#include "base/random.h"

enum { LEADER_GRACE_US = 300000, LONGEST_CATCH_UP_US = 1000000 };

struct conductor conductor_of(struct repertoire *repertoire, uint64_t seed)
{
    return (struct conductor){.repertoire = repertoire,
                              .random = seed,
                              .next = repertoire->list.count,
                              .brightness = repertoire->playlist.brightness,
                              .settled_us = NEVER};
}

/* The master is a level like any other, so it goes through the rig's gamma. */
static void apply_brightness(struct conductor *conductor)
{
    conductor->playhead.dimming =
        conductor->act ? (float)(1 - pow(conductor->brightness, conductor->act->show->rig.gamma))
                       : 0;
}

void conductor_start(struct conductor *conductor, struct act *act, int64_t time_us, int64_t now_us)
{
    unsigned jumps = conductor->playhead.jumps;
    conductor->act = act && !act->is_broken ? act : NULL;
    conductor->playhead =
        conductor->act ? playhead_of(conductor->act->show, time_us, now_us) : (struct playhead){0};
    conductor->playhead.holds = true;
    conductor->playhead.jumps = jumps + 1;
    conductor->is_led = false;
    conductor->settled_us = NEVER;
    apply_brightness(conductor);
}

/* The show that has just played does not come first. */
static void rewind_list(struct conductor *conductor)
{
    struct act **list = conductor->repertoire->list.items;
    size_t count = conductor->repertoire->playlist.shuffle ? conductor->repertoire->list.count : 0;
    for (size_t i = 0; i + 1 < count; i++) {
        size_t other = i + (size_t)(random_next(&conductor->random) % (count - i));
        other = i == 0 && list[other] == conductor->act ? (other + 1) % count : other;
        struct act *act = list[other];
        list[other] = list[i];
        list[i] = act;
    }
    conductor->next = 0;
}

static void go_on(struct conductor *conductor, int64_t now_us)
{
    const struct repertoire *repertoire = conductor->repertoire;
    for (size_t tries = 2 * repertoire->list.count;
         tries > 0 && conductor->next < repertoire->list.count; tries--) {
        struct act *act = repertoire->list.items[conductor->next++];
        conductor_start(conductor, act, 0, now_us);
        if (conductor->next == repertoire->list.count && repertoire->playlist.repeat) {
            rewind_list(conductor);
        }
        if (conductor->act) {
            return;
        }
    }
    conductor_start(conductor, repertoire->idle, 0, now_us);
    conductor->playhead.looping = true;
}

static bool seek(struct conductor *conductor, const char *text, int64_t now_us, struct error *error)
{
    int64_t time_us;
    if (!conductor->act) {
        return FAIL(error, "there is nothing to seek in; play a show first");
    }
    if (!time_base_position(&conductor->act->show->time_base, text, &time_us, error)) {
        return false;
    }
    if (time_us >= conductor->playhead.duration_us) {
        return FAIL(error, "%s is after the end of \"%s\", at %s", text, conductor->act->name,
                    phrase_time(conductor->playhead.duration_us).text);
    }
    playhead_seek(&conductor->playhead, time_us);
    conductor->playhead.clock_us = now_us;
    return true;
}

static bool play(struct conductor *conductor, struct act *act, int64_t now_us, struct error *error)
{
    if (!act) {
        rewind_list(conductor);
        go_on(conductor, now_us);
    } else if (!act->is_broken) {
        conductor_start(conductor, act, 0, now_us);
    }
    return !act || !act->is_broken ||
           FAIL(error, "\"%s\" is skipped, since its hardware could not be had", act->name);
}

static void set_playing(struct conductor *conductor, bool playing, int64_t now_us)
{
    struct playhead *playhead = &conductor->playhead;
    if (conductor->act && playhead->playing != playing) {
        playhead_advance(playhead, now_us);
        playhead->playing = playing;
    }
}

bool conductor_obey(struct conductor *conductor, const struct trigger *trigger, int64_t now_us,
                    struct error *error)
{
    switch (trigger->kind) {
    case TRIGGER_PLAY:
        return play(conductor, trigger->act, now_us, error);
    case TRIGGER_IDLE:
    case TRIGGER_NEXT:
        conductor->next =
            trigger->kind == TRIGGER_IDLE ? conductor->repertoire->list.count : conductor->next;
        go_on(conductor, now_us);
        return true;
    case TRIGGER_STOP:
        conductor->next = conductor->repertoire->list.count;
        conductor_start(conductor, NULL, 0, now_us);
        return true;
    case TRIGGER_SEEK:
        return seek(conductor, trigger->time.text, now_us, error);
    case TRIGGER_BRIGHTNESS:
        conductor->brightness = trigger->brightness;
        apply_brightness(conductor);
        return true;
    default:
        set_playing(conductor, trigger->kind == TRIGGER_RESUME, now_us);
        return true;
    }
}

static int64_t due_to_end_us(const struct conductor *conductor)
{
    int64_t end_us = conductor->act && !conductor->playhead.looping
                         ? playhead_end_us(&conductor->playhead)
                         : NEVER;
    return end_us != NEVER && conductor->is_led ? end_us + LEADER_GRACE_US : end_us;
}

void conductor_turn(struct conductor *conductor, int64_t now_us)
{
    if (now_us >= conductor->settled_us) {
        playhead_set_haste(&conductor->playhead, 0, conductor->settled_us);
        conductor->settled_us = NEVER;
    }
    for (int64_t end_us; now_us >= (end_us = due_to_end_us(conductor));) {
        go_on(conductor, now_us - end_us < LONGEST_CATCH_UP_US ? end_us : now_us);
    }
}

int64_t conductor_due_us(const struct conductor *conductor)
{
    int64_t end_us = due_to_end_us(conductor);
    return MIN(end_us, conductor->settled_us);
}
