#include "engine/control/osc_triggers.h"

#include "engine/control/dispatcher.h"

#include <stdio.h>
#include <string.h>

#define PREFIX "/cuelight/"
#define PATTERN_LETTERS "?*[{"

struct search {
    const struct osc_message *message;
    const struct sequencer *sequencer;
    trigger_handler *handler;
    void *context;
    bool has_match;
};

static bool is_show_name(const struct search *search, const char *name)
{
    return show_library_find(search->sequencer->library, name, &(struct error){""}) != NULL;
}

/* Returns true if the arguments are part of the trigger, and not the state of a button. */
static bool takes_arguments(const struct search *search, enum trigger_kind kind, const char *name)
{
    const struct osc_message *message = search->message;
    if (trigger_is_continuous(kind)) {
        return !*name;
    }
    switch (kind) {
    case TRIGGER_PLAY:
        return !*name && (!message->is_numeric || is_show_name(search, message->first.text));
    case TRIGGER_SET:
    case TRIGGER_SPEED:
        return !message->is_numeric || !strchr(name, '/');
    default:
        return kind >= TRIGGER_INTERRUPT && (!message->is_numeric || !*name);
    }
}

/* `name` is the rest of the address, and may be empty. A button's release does nothing. */
static void emit(struct search *search, const char *verb, const char *name)
{
    const struct osc_message *message = search->message;
    enum trigger_kind kind = trigger_kind_of(verb);
    bool has_arguments = takes_arguments(search, kind, name);
    search->has_match = true;
    if (!has_arguments && strcmp(message->first.text, "0") == 0) {
        return;
    }
    struct short_string words = format_text("%s%s", *name ? " " : "", name);
    for (char *slash; kind >= TRIGGER_INTERRUPT && (slash = strchr(words.text, '/'));) {
        *slash = ' ';
    }
    struct short_string first = format_text(" %s", message->first.text);
    struct trigger_text trigger;
    snprintf(trigger.text, sizeof trigger.text, "%.20s%.230s%.256s", verb, words.text,
             !has_arguments              ? ""
             : kind >= TRIGGER_INTERRUPT ? message->arguments
                                         : first.text);
    search->handler(search->context, trigger.text);
}

static void try_method(struct search *search, const char *verb, const char *name)
{
    struct trigger_text address;
    snprintf(address.text, sizeof address.text, PREFIX "%s%s%s", verb, *name ? "/" : "", name);
    if (osc_pattern_matches(search->message->address, address.text)) {
        emit(search, verb, name);
    }
}

/* Tries the verb by itself, and with each name that it could take. */
static void try_methods(struct search *search, enum trigger_kind kind)
{
    const struct sequencer *sequencer = search->sequencer;
    const char *verb = trigger_verb(kind);
    try_method(search, verb, "");
    if (kind == TRIGGER_PLAY || kind == TRIGGER_INTERRUPT || kind == TRIGGER_START) {
        for (size_t i = 0; show_library_at(sequencer->library, i); i++) {
            try_method(search, verb, show_library_at(sequencer->library, i)->name);
        }
    } else if (kind == TRIGGER_RELEASE || kind == TRIGGER_SPEED) {
        for (size_t i = 0; i < sequencer->layers.layers.count; i++) {
            try_method(search, verb, sequencer->layers.layers.items[i].key.text);
        }
    } else if (kind == TRIGGER_SET) {
        const struct rig *rig = &sequencer_base(sequencer).timeline->show->rig;
        for (size_t i = 0; i < rig->fixtures.count + rig->groups.count; i++) {
            try_method(search, verb,
                       i < rig->fixtures.count ? rig->fixtures.items[i].name
                                               : rig->groups.items[i - rig->fixtures.count].name);
        }
    }
}

bool osc_find_triggers(const struct osc_message *message, const struct sequencer *sequencer,
                       trigger_handler *handler, void *context)
{
    struct search search = {message, sequencer, handler, context, false};
    const struct osc_settings *settings = &sequencer->library->playlist.osc;
    const char *address = message->address;
    bool is_pattern = strpbrk(address, PATTERN_LETTERS);
    for (size_t i = 0; i < settings->addresses.count; i++) {
        const struct named_input *input = &settings->addresses.items[i];
        if (strcmp(address, input->name) == 0 ||
            (is_pattern && osc_pattern_matches(address, input->name))) {
            search.has_match = true;
            handler(context,
                    (message->first.text[0] ? named_input_trigger(input, message->first.text)
                                            : action_trigger(&input->action, "1"))
                        .text);
        }
    }
    bool has_prefix = strncmp(address, PREFIX, strlen(PREFIX)) == 0;
    const char *verb = has_prefix ? address + strlen(PREFIX) : "";
    int length = (int)strcspn(verb, "/");
    const char *name = verb + length + (verb[length] == '/');
    if (is_pattern &&
        !(strcspn(verb, PATTERN_LETTERS) > (size_t)length && is_show_name(&search, name))) {
        for (enum trigger_kind kind = 0; kind < TRIGGER_KIND_COUNT; kind++) {
            try_methods(&search, kind);
        }
    } else if (has_prefix && !search.has_match) {
        emit(&search, format_text("%.*s", length, verb).text, name);
    }
    return search.has_match;
}
