#include "engine/playback/trigger.h"

#include "base/array.h"
#include "engine/document/number.h"
#include "engine/document/timing.h"
#include "engine/show/playlist.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define SPACES " \t\r\n"
#define MIN_SPEED 0.01
#define MAX_SPEED 100.0

static const struct {
    const char *verb;
    const char *operands; /* for messages; NULL if it has none */
    const char *example;
    const char *options; /* each followed by a space */
} kinds[TRIGGER_KIND_COUNT] = {
    [TRIGGER_PLAY] = {"play", "a show", "coin", "repeat "},
    [TRIGGER_NEXT] = {.verb = "next"},
    [TRIGGER_IDLE] = {.verb = "idle"},
    [TRIGGER_STOP] = {.verb = "stop"},
    [TRIGGER_PAUSE] = {.verb = "pause"},
    [TRIGGER_RESUME] = {.verb = "resume"},
    [TRIGGER_SEEK] = {"seek", "a time", "1:30", ""},
    [TRIGGER_BRIGHTNESS] = {"brightness", "a level", "0.5", ""},
    [TRIGGER_VOLUME] = {"volume", "a level", "0.5", ""},
    [TRIGGER_INTERRUPT] = {"interrupt", "a show", "coin", "repeat "},
    [TRIGGER_START] = {"start", "a show", "coin priority=2",
                       "priority loops speed fade as sync repeat "},
    [TRIGGER_SET] = {"set", "a target and a colour", "arch red", "priority fade "},
    [TRIGGER_RELEASE] = {"release", "a layer's key", "coin", "fade "},
    [TRIGGER_SPEED] = {"speed", "a layer's key and a speed", "coin 2", ""},
};

const char *trigger_verb(enum trigger_kind kind)
{
    return kinds[kind].verb;
}

enum trigger_kind trigger_kind_of(const char *verb)
{
    enum trigger_kind kind = 0;
    while (kind < TRIGGER_KIND_COUNT && strcasecmp(verb, kinds[kind].verb) != 0) {
        kind++;
    }
    return kind;
}

static bool fail_operands(enum trigger_kind kind, struct error *error)
{
    return FAIL(error, "\"%s\" takes %s, as in \"%s %s\"", kinds[kind].verb, kinds[kind].operands,
                kinds[kind].verb, kinds[kind].example);
}

static struct short_string trimmed(const char *text, size_t length)
{
    while (length > 0 && strchr(SPACES, text[length - 1])) {
        length--;
    }
    return format_text("%.*s", (int)length, text);
}

static bool read_level(const char *name, const char *text, double *level, struct error *error)
{
    const char *rest = number_scan(text, level);
    bool is_percent = rest && strcmp(rest + strspn(rest, " "), "%") == 0;
    *level /= is_percent ? 100 : 1;
    return (rest && (is_percent || !*rest) && *level >= 0 && *level <= 1) ||
           FAIL(error, "\"%s\" is not a %s; write 0 to 1, or 0%% to 100%%", text, name);
}

static bool read_speed(const char *text, double *speed, struct error *error)
{
    return (number_parse(text, speed) && *speed >= MIN_SPEED && *speed <= MAX_SPEED) ||
           FAIL(error, "\"%s\" is not a speed; write a number from %g to %g", text, MIN_SPEED,
                MAX_SPEED);
}

static bool read_integer(const char *name, const char *text, int min, int max, int *value,
                         struct error *error)
{
    double number;
    if (!number_parse(text, &number) || number < min || number > max || number != floor(number)) {
        return FAIL(error, "%s=%s is not valid; write a whole number from %d to %d%s", name, text,
                    min, max, min == 0 ? "; 0 is for ever" : "");
    }
    *value = (int)number;
    return true;
}

static bool read_choice(const char *name, const char *text, const char *no, const char *yes,
                        bool *value, struct error *error)
{
    *value = strcasecmp(text, yes) == 0;
    return *value || strcasecmp(text, no) == 0 ||
           FAIL(error, "%s=%s is not valid; write %s or %s", name, text, no, yes);
}

static bool read_fade(const char *text, int64_t *fade_us, struct error *error)
{
    struct length length;
    if (!length_parse(text, &(struct tempo){0}, &length, error)) {
        return FAIL(error,
                    "fade=%s is not valid; write a time of up to 24 hours, such as 0.5 or 250ms",
                    text);
    }
    *fade_us = length.us;
    return true;
}

static bool has_option(enum trigger_kind kind, const char *name)
{
    for (const char *option = kinds[kind].options; *option; option = strchr(option, ' ') + 1) {
        if (strncasecmp(option, name, strlen(name)) == 0 && strcspn(option, " ") == strlen(name)) {
            return true;
        }
    }
    return false;
}

static bool read_option(const char *name, const char *value, struct trigger *trigger,
                        struct error *error)
{
    const char *options = kinds[trigger->kind].options;
    if (!has_option(trigger->kind, name)) {
        format_append(&trigger->arguments, "%s=%s\n", name, value);
        if (!*name || !*value) {
            return FAIL(
                error, "\"%s=%s\" is not an option; write name=value, with no space at the =", name,
                value);
        }
        return trigger->kind == TRIGGER_START ||
               FAIL(error, "\"%s\" has no option \"%s\"; %s%s", kinds[trigger->kind].verb, name,
                    *options ? "use one of: " : "remove it",
                    trimmed(options, strlen(options)).text);
    }
    if (strcasecmp(name, "priority") == 0) {
        return read_integer(name, value, -MAX_PRIORITY, MAX_PRIORITY, &trigger->priority, error);
    }
    if (strcasecmp(name, "loops") == 0) {
        return read_integer(name, value, 0, MAX_LOOPS, &trigger->loops, error);
    }
    if (strcasecmp(name, "speed") == 0) {
        return read_speed(value, &trigger->speed, error);
    }
    if (strcasecmp(name, "fade") == 0) {
        return read_fade(value, &trigger->fade_us, error);
    }
    if (strcasecmp(name, "sync") == 0) {
        return read_choice(name, value, "now", "beat", &trigger->waits_for_beat, error);
    }
    if (strcasecmp(name, "repeat") == 0) {
        return read_choice(name, value, "restart", "ignore", &trigger->ignores_repeat, error);
    }
    trigger->key = format_text("%s", value);
    return value[0] || FAIL(error, "as= needs a key, as in as=left");
}

/* A word of a trigger, without its double quotes. */
struct word {
    struct short_string text;
    char *value; /* in `text`, after the first "=" outside quotes, which is replaced by a NUL; or
                    NULL */
};

static bool read_word(const char **text, struct word *word, struct error *error)
{
    char *end = word->text.text;
    bool is_quoted = false;
    word->value = NULL;
    for (; **text && (is_quoted || !strchr(SPACES, **text)); (*text)++) {
        if (**text == '"') {
            is_quoted = !is_quoted;
        } else if (**text == '=' && !is_quoted && !word->value) {
            *end++ = '\0';
            word->value = end;
        } else {
            *end++ = (char)(**text == '\n' ? ' ' : **text);
        }
    }
    *end = '\0';
    *text += strspn(*text, SPACES);
    return !is_quoted || FAIL(error, "a double quote is not closed; add one after the name");
}

static bool read_color(const char *text, struct color *color, struct error *error)
{
    return color_parse(strcasecmp(text, "on") == 0    ? "1"
                       : strcasecmp(text, "off") == 0 ? "0"
                                                      : text,
                       color, error);
}

/* A name may have several words. The last word of "set" and "speed" is their value. */
static bool read_layer_trigger(const char *text, struct trigger *trigger, struct error *error)
{
    bool has_value = trigger->kind == TRIGGER_SET || trigger->kind == TRIGGER_SPEED;
    struct short_string last = {0};
    bool has_options = false;
    for (struct word word; *text;) {
        if (!read_word(&text, &word, error) ||
            (word.value && !read_option(word.text.text, word.value, trigger, error))) {
            return false;
        }
        if (!word.value && has_options && trigger->name.text[0]) {
            return FAIL(error,
                        "\"%s\" is not an option; write name=value, with \"quotes\" around a value "
                        "that has spaces",
                        word.text.text);
        }
        has_options |= word.value != NULL;
        const char *part = word.value ? "" : has_value ? last.text : word.text.text;
        format_append(&trigger->name, "%s%s", trigger->name.text[0] && *part ? " " : "", part);
        last = word.value ? last : word.text;
    }
    if (!trigger->name.text[0]) {
        return fail_operands(trigger->kind, error);
    }
    return trigger->kind == TRIGGER_SET
               ? read_color(last.text, &trigger->color, error)
               : !has_value || read_speed(last.text, &trigger->speed, error);
}

/* The name may contain anything, so only an option at the very end counts as one. */
static bool read_show_trigger(const char *text, struct trigger *trigger, struct error *error)
{
    const char *last_word = strrchr(text, ' ') ? strrchr(text, ' ') + 1 : text;
    bool has_repeat = strncasecmp(last_word, "repeat=", strlen("repeat=")) == 0;
    trigger->name = trimmed(text, has_repeat ? (size_t)(last_word - text) : strlen(text));
    size_t length = strlen(trigger->name.text);
    if (length > 2 && trigger->name.text[0] == '"' && trigger->name.text[length - 1] == '"') {
        trigger->name = trimmed(trigger->name.text + 1, length - 2);
    }
    return (!has_repeat || read_option("repeat", last_word + strlen("repeat="), trigger, error)) &&
           (trigger->name.text[0] || trigger->kind == TRIGGER_PLAY ||
            fail_operands(trigger->kind, error));
}

static bool read_operands(const char *text, struct trigger *trigger, struct error *error)
{
    switch (trigger->kind) {
    case TRIGGER_PLAY:
    case TRIGGER_INTERRUPT:
        return read_show_trigger(text, trigger, error);
    case TRIGGER_BRIGHTNESS:
    case TRIGGER_VOLUME:
        return read_level(kinds[trigger->kind].verb, text, &trigger->level, error);
    case TRIGGER_SEEK:
        trigger->name = format_text("%s", text);
        return *text || fail_operands(trigger->kind, error);
    default:
        return kinds[trigger->kind].operands
                   ? read_layer_trigger(text, trigger, error)
                   : !*text || FAIL(error, "\"%s\" takes no argument", kinds[trigger->kind].verb);
    }
}

bool trigger_parse(const char *text, struct trigger *trigger, struct error *error)
{
    text += strspn(text, SPACES);
    size_t length = strcspn(text, SPACES);
    struct short_string verb = format_text("%.*s", (int)length, text);
    const char *rest = text + length + strspn(text + length, SPACES);
    *trigger =
        (struct trigger){.kind = trigger_kind_of(verb.text), .priority = 1, .loops = 1, .speed = 1};
    if (strlen(text) > MAX_TRIGGER_BYTES) {
        return FAIL(error, "a trigger can have %d bytes; shorten the one that starts \"%.30s\"",
                    MAX_TRIGGER_BYTES, text);
    }

    if (trigger->kind == TRIGGER_KIND_COUNT) {
        return FAIL(error,
                    "\"%s\" is not a trigger; write play, interrupt, next, idle, stop, pause, "
                    "resume, seek, brightness, volume, start, set, speed or release",
                    verb.text);
    }
    return read_operands(trimmed(rest, strlen(rest)).text, trigger, error);
}

struct trigger_text trigger_with_value(const char *text, const char *value)
{
    struct trigger_text result = {""};
    for (size_t length = 0; *text && length + 1 < sizeof result.text;
         length = strlen(result.text)) {
        bool is_value = strncmp(text, INPUT_VALUE, strlen(INPUT_VALUE)) == 0;
        snprintf(result.text + length, sizeof result.text - length, "%.*s",
                 is_value ? MAX_TRIGGER_BYTES : 1, is_value ? value : text);
        text += is_value ? strlen(INPUT_VALUE) : 1;
    }
    return result;
}
