#include "engine/playback/input_check.h"

#include "devices/transport/diagnosis.h"
#include "engine/playback/layer_stack.h"

#include <string.h>

/* A name is accepted if any show's rig has it. */
static bool check_target(const struct show_library *library, const char *name, struct error *error)
{
    for (size_t i = library->entries.count; i-- > 0;) {
        if (layer_target_named(&library->entries.items[i]->playable.show->rig, name, error)) {
            return true;
        }
    }
    return library->entries.count == 0;
}

static bool check_trigger(struct show_library *library, const char *text, struct error *error)
{
    struct trigger trigger;
    if (!trigger_parse(trigger_with_value(text, "1").text, &trigger, error)) {
        return false;
    }
    if (strstr(text, INPUT_VALUE)) {
        return true;
    }
    if (!trigger_names_show(&trigger)) {
        return trigger.kind != TRIGGER_SET || check_target(library, trigger.name.text, error);
    }
    struct loaded_show *entry = show_library_find(library, trigger.name.text, error);
    return entry &&
           (trigger.kind != TRIGGER_START || !entry->playable.show ||
            loaded_show_as_layer(entry, &trigger.arguments, library->loader->readers, error));
}

static void check_action(struct show_library *library, const struct node *node,
                         const struct input_action *action, struct problems *problems)
{
    const char *const triggers[] = {action->trigger, action->on_release};
    for (size_t i = 0; i < COUNT_OF(triggers); i++) {
        const struct node *at = node_place(node, i == 0 ? "do" : "on_release");
        struct error error;
        if (triggers[i] && strlen(triggers[i]) > MAX_TRIGGER_BYTES) {
            problems_warning(problems, at, "a trigger can have %d bytes; shorten it",
                             MAX_TRIGGER_BYTES);
        } else if (triggers[i] && !check_trigger(library, triggers[i], &error)) {
            problems_warning(problems, at, "%s", error.message);
        }
    }
}

static void check_pin(const struct show_library *library, const struct button *button,
                      struct problems *problems)
{
    const struct node *at = node_place(button->node, "device");
    struct spelling spelling = {.word = button->device_name};
    bool is_found = false;
    for (size_t i = 0; i < library->entries.count; i++) {
        const struct rig *rig = &library->entries.items[i]->playable.show->rig;
        for (const struct device *device = rig->devices.items;
             device < rig->devices.items + rig->devices.count; device++) {
            spelling_consider(&spelling, device->name);
            if (strcmp(device->name, button->device_name) != 0) {
                continue;
            }
            is_found = true;
            if (!device->chip->diagnosis->read_pins) {
                problems_warning(problems, at,
                                 "the pins of a %s cannot be read; use a PCA9551, or \"gpio\"",
                                 device->chip->label);
                return;
            }
            const struct fixture *fixture = device_fixture(device, (unsigned)button->channel);
            if (fixture) {
                problems_warning(
                    problems, node_place(button->node, "channel"),
                    "this pin lights \"%s\", so the button is ignored; use a spare pin",
                    fixture->name);
                return;
            }
        }
    }
    if (!is_found) {
        problems_warning(problems, at, "no device named \"%s\"%s", button->device_name,
                         spelling_hint(&spelling, "use a name from the rig").text);
    }
}

static void check_mapped_target(const struct show_library *library, const struct node *node,
                                const char *name, struct problems *problems)
{
    struct error error;
    if (name && !check_target(library, name, &error)) {
        problems_warning(problems, node_place(node, "target"), "%s", error.message);
    }
}

void playlist_check_inputs(struct show_library *library, struct problems *problems)
{
    const struct playlist *playlist = &library->playlist;
    for (size_t i = 0; i < playlist->buttons.count; i++) {
        const struct button *button = &playlist->buttons.items[i];
        check_action(library, button->node, &button->action, problems);
        if (button->device_name) {
            check_pin(library, button, problems);
        }
    }
    for (size_t i = 0; i < playlist->osc.addresses.count; i++) {
        const struct named_input *address = &playlist->osc.addresses.items[i];
        check_action(library, address->node, &address->action, problems);
    }
    for (size_t i = 0; i < playlist->mame.outputs.count; i++) {
        const struct named_input *output = &playlist->mame.outputs.items[i];
        check_action(library, output->node, &output->action, problems);
    }
    for (size_t i = 0; i < playlist->opc.channels.count; i++) {
        const struct opc_channel *channel = &playlist->opc.channels.items[i];
        check_mapped_target(library, channel->node, channel->target_name, problems);
    }
    check_mapped_target(library, playlist->e131.node, playlist->e131.target_name, problems);
}
