#include "tests/support/playlists.h"

#include <stdio.h>
#include <string.h>

#include "tests/support/json_text.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

void write_steady_show(const char *name, double level, double seconds)
{
    struct json_text text = {0};
    json_add(
        &text,
        "{'cuelight': 1, 'rig': {'gamma': 1, 'buses': [{'name': 'main', 'type': 'i2c', 'clock': "
        "1000000, 'path': 'i2c-1'}],"
        "'devices': [{'name': 'chip', 'bus': 'main', 'chip': 'pca9955', 'address': '0x60'}], "
        "'fixtures': [{'name': 'a', 'device': 'chip'}]},"
        "'tracks': [{'target': 'a', 'cues': [{'type': 'set', 'at': 0, 'for': %g, 'color': %g}]}]}",
        seconds, level);
    json_save(&text, format_text("%s.json", name).text);
}

const char *open_playlist(struct show_library *library, const char *fields)
{
    static char messages[4096];
    struct json_text text = {0};
    struct problems problems = {0};
    json_add(&text, "{'cuelight': 1, %s}", fields);
    *library = (struct show_library){0};
    bool opened =
        show_library_open(library, json_save(&text, "list.json").text, &problems) &&
        show_library_compile(library, &(struct compile_options){.tactics = ALL_TACTICS}, &problems);
    messages[0] = '\0';
    for (size_t i = 0; i < problems.list.count; i++) {
        size_t used = strlen(messages);
        snprintf(messages + used, sizeof messages - used, "%s\n", problems.list.items[i].message);
    }
    problems_free(&problems);
    require_that(opened, "%s", messages);
    return messages;
}

static void ignore(void *context, const char *message)
{
    (void)context, (void)message;
}

const struct log_sink ignored_log = {ignore, NULL};

const char *error_of_trigger(struct sequencer *sequencer, const char *text, int64_t now_us)
{
    static struct error error;
    struct trigger trigger;
    sequencer_tick(sequencer, now_us);
    return trigger_parse(text, &trigger, &error) &&
                   sequencer_apply(sequencer, &trigger, now_us, &error)
               ? ""
               : error.message;
}

bool apply_trigger(struct sequencer *sequencer, const char *text, int64_t now_us)
{
    return !*error_of_trigger(sequencer, text, now_us);
}
