/* A playback command, as text from a line of input, a button, the network or a program. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_TRIGGER_H
#define CUELIGHT_ENGINE_PLAYBACK_TRIGGER_H

#include "base/error.h"
#include "base/text.h"
#include "engine/document/color.h"

enum { MAX_TRIGGER_BYTES = sizeof(struct short_string) - 1 };
enum { MAX_LOOPS = 1000000 };

enum trigger_kind {
    TRIGGER_PLAY,
    TRIGGER_NEXT,
    TRIGGER_IDLE,
    TRIGGER_STOP,
    TRIGGER_PAUSE,
    TRIGGER_RESUME,
    TRIGGER_SEEK,
    TRIGGER_BRIGHTNESS,
    TRIGGER_VOLUME,
    TRIGGER_INTERRUPT, /* over OSC, these take several arguments */
    TRIGGER_START,
    TRIGGER_SET,
    TRIGGER_RELEASE,
    TRIGGER_SPEED,
    TRIGGER_KIND_COUNT
};

struct trigger {
    enum trigger_kind kind;
    struct short_string name; /* of a show, a target or a key; or the time to seek to */
    double level;             /* the brightness or the volume */
    bool ignores_repeat;      /* it does nothing if its show or its key is playing already */

    /* For layers. */
    struct short_string key;       /* from "as", or empty */
    struct short_string arguments; /* for the show's parameters: "name=value\n" for each */
    int priority;
    int loops; /* 0 for ever */
    double speed;
    int64_t fade_us;
    bool waits_for_beat;
    struct color color;
};

/* Returns the word that starts a trigger of this kind. */
const char *trigger_verb(enum trigger_kind kind);

/* The reverse, ignoring case. Returns TRIGGER_KIND_COUNT for any other word. */
enum trigger_kind trigger_kind_of(const char *verb);

/* Parses text such as "play jackpot" or "start coin priority=2". It does not look names up. */
bool trigger_parse(const char *text, struct trigger *trigger, struct error *error);

/* Long enough to hold a text that `trigger_parse` refuses for its length. */
struct trigger_text {
    char text[2 * sizeof(struct short_string)];
};

/* Returns an action's trigger with `value` in place of each INPUT_VALUE. */
struct trigger_text trigger_with_value(const char *text, const char *value);

static inline bool trigger_names_show(const struct trigger *trigger)
{
    return trigger->kind == TRIGGER_START || trigger->kind == TRIGGER_INTERRUPT ||
           (trigger->kind == TRIGGER_PLAY && trigger->name.text[0]);
}

/* These set one value, as from a fader, so only the last of a burst matters. */
static inline bool trigger_is_continuous(enum trigger_kind kind)
{
    return kind == TRIGGER_SEEK || kind == TRIGGER_BRIGHTNESS || kind == TRIGGER_VOLUME;
}

/* These are never dropped, since that could leave lights on. */
static inline bool trigger_turns_off(const struct trigger *trigger)
{
    return trigger->kind == TRIGGER_STOP || trigger->kind == TRIGGER_RELEASE;
}

#endif
