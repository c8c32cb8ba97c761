#include "engine/control/mame.h"

#include "engine/document/number.h"

#include <math.h>
#include <string.h>

#define SEPARATOR " = " /* names may contain spaces */

/* An output that starts a layer, or sets a colour, releases it unless it has an `on_release`. */
static void release_layer_of(const struct input_action *action, struct dispatcher *dispatcher)
{
    struct trigger trigger;
    struct error error;
    if (!trigger_parse(trigger_with_value(action->trigger, "1").text, &trigger, &error)) {
        return;
    }
    struct sequencer *sequencer = dispatcher->sequencer;
    const struct loaded_show *entry =
        trigger.kind == TRIGGER_START
            ? show_library_find(sequencer->library, trigger.name.text, &error)
            : NULL;
    if (entry || trigger.kind == TRIGGER_SET) {
        const char *key = trigger.key.text[0] ? trigger.key.text
                          : entry             ? entry->name
                                              : trigger.name.text;
        layer_stack_release(&sequencer->layers, key, trigger.fade_us, dispatcher->now_us);
    } else {
        dispatch_trigger(dispatcher, action_trigger(action, "0").text, FROM_NETWORK);
    }
}

static void set_output(struct mame_reader *reader, size_t index, int32_t value,
                       struct dispatcher *dispatcher)
{
    const struct named_input *output =
        &dispatcher->sequencer->library->playlist.mame.outputs.items[index];
    int32_t before = reader->values[index];
    reader->values[index] = value;
    if (value != before && value == 0 && !output->action.on_release) {
        release_layer_of(&output->action, dispatcher);
    } else if (value != before) {
        dispatch_trigger(dispatcher,
                         named_input_trigger(output, format_text("%d", value).text).text,
                         FROM_NETWORK);
    }
}

void mame_end_game(struct mame_reader *reader, struct dispatcher *dispatcher)
{
    reader->length = 0;
    for (size_t i = 0; i < dispatcher->sequencer->library->playlist.mame.outputs.count; i++) {
        set_output(reader, i, 0, dispatcher);
    }
}

/* Returns false if the line is malformed. "mame_start" counts as an output that is 1 during a game.
 */
static bool read_line(struct mame_reader *reader, struct dispatcher *dispatcher)
{
    const struct mame_settings *settings = &dispatcher->sequencer->library->playlist.mame;
    char *separator = strstr(reader->line, SEPARATOR);
    if (!separator) {
        return false;
    }
    const char *text = separator + strlen(SEPARATOR);
    double value = 0;
    *separator = '\0';
    bool is_stop = strcmp(reader->line, "mame_stop") == 0;
    if (is_stop || strcmp(reader->line, "mame_start") == 0) {
        mame_end_game(reader, dispatcher);
        value = strcmp(text, "___empty") != 0;
    } else if (!number_parse(text, &value) || value != floor(value) || value < INT32_MIN ||
               value > INT32_MAX) {
        return false;
    }
    for (size_t i = 0; i < settings->outputs.count; i++) {
        if (strcmp(settings->outputs.items[i].name, reader->line) == 0) {
            set_output(reader, i, (int32_t)value, dispatcher);
            reader->values[i] =
                is_stop ? 0 : reader->values[i]; /* so what it starts outlasts the game */
        }
    }
    return true;
}

void mame_read(struct mame_reader *reader, const char *data, size_t size,
               struct dispatcher *dispatcher)
{
    for (size_t i = 0; i < size; i++) {
        if (data[i] != '\r' && data[i] != '\n' && data[i] != '\1') {
            reader->line[MIN(reader->length, MAX_MAME_LINE_BYTES)] = data[i];
            reader->length += reader->length <= MAX_MAME_LINE_BYTES;
            continue;
        }
        if (reader->length > MAX_MAME_LINE_BYTES) {
            dispatcher_refuse(dispatcher, format_text("a line from MAME has more than %d bytes; "
                                                      "check \"host\" in the playlist's \"mame\"",
                                                      MAX_MAME_LINE_BYTES)
                                              .text);
        } else if (reader->length > 0) {
            reader->line[reader->length] = '\0';
            dispatcher->limiter.malformed += !read_line(reader, dispatcher);
        }
        reader->length = 0;
    }
}
