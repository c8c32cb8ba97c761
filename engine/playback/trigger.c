#include "engine/playback/trigger.h"

#include <string.h>

#include "engine/document/number.h"

#define SPACES " \t\r\n"

static bool find_entry(const char *name, const struct show_library *library,
                       struct trigger *trigger, struct error *error)
{
    struct spelling spelling = {.word = name};
    trigger->entry = show_library_find(library, name);
    for (size_t i = 0; !trigger->entry && i < library->entries.count; i++) {
        spelling_consider(&spelling, library->entries.items[i]->name);
    }
    return trigger->entry ||
           FAIL(error, "no show named \"%s\"%s", name,
                spelling_hint(&spelling, "put it in the playlist's folder and restart").text);
}

static bool read_brightness(const char *text, double *brightness, struct error *error)
{
    const char *rest = number_scan(text, brightness);
    bool is_percent = rest && strcmp(rest + strspn(rest, " "), "%") == 0;
    *brightness /= is_percent ? 100 : 1;
    return (rest && (is_percent || !*rest) && *brightness >= 0 && *brightness <= 1) ||
           FAIL(error, "\"%s\" is not a brightness; write 0 to 1, or 0%% to 100%%", text);
}

bool trigger_parse(const char *text, const struct show_library *library, struct trigger *trigger,
                   struct error *error)
{
    static const char *const verbs[] = {"play",  "next",   "idle", "stop",
                                        "pause", "resume", "seek", "brightness"};
    text += strspn(text, SPACES);
    size_t length = strcspn(text, SPACES);
    struct short_string verb = format_text("%.*s", (int)length, text);
    struct short_string rest = format_text("%s", text + length + strspn(text + length, SPACES));
    for (size_t end = strlen(rest.text); end > 0 && strchr(SPACES, rest.text[end - 1]); end--) {
        rest.text[end - 1] = '\0';
    }
    size_t kind = 0;
    while (kind < COUNT_OF(verbs) && strcasecmp(verb.text, verbs[kind]) != 0) {
        kind++;
    }
    *trigger = (struct trigger){.kind = (enum trigger_kind)kind, .time = rest};
    if (kind == COUNT_OF(verbs)) {
        return FAIL(error,
                    "\"%s\" is not a trigger; write play, next, idle, stop, pause, resume, seek or "
                    "brightness",
                    verb.text);
    }
    if (kind == TRIGGER_BRIGHTNESS) {
        return read_brightness(rest.text, &trigger->brightness, error);
    }
    if (kind == TRIGGER_PLAY) {
        return !rest.text[0] || find_entry(rest.text, library, trigger, error);
    }
    return (kind == TRIGGER_SEEK) == (rest.text[0] != '\0') ||
           FAIL(error, "\"%s\" takes %s", verbs[kind],
                kind == TRIGGER_SEEK ? "a time, as in \"seek 1:30\"" : "no argument");
}
