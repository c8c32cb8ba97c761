#include "editor/session/audition.h"

#include "base/path.h"
#include "formats/playlist_file.h"

#include <stdlib.h>
#include <string.h>

void audition_list_shows(struct audition *audition, const char *path)
{
    char *folder = path ? path_beside(path, ".") : NULL;
    show_library_free(&audition->library);
    audition->error = (struct error){""};
    if (folder) {
        show_library_open_folder(&audition->library, folder);
    }
    free(folder);
}

static bool read_options(const struct audition *audition, struct trigger *trigger,
                         struct error *error)
{
    struct trigger_text text =
        trigger_with_value("start show " INPUT_VALUE, audition->options.text);
    return trigger_parse(text.text, trigger, error);
}

static void keep_message(void *context, const char *message)
{
    error_set(context, "%s", message);
}

struct short_string audition_arguments(const struct audition *audition, const struct show *show)
{
    struct trigger trigger;
    struct short_string arguments = {0};
    bool has_options = read_options(audition, &trigger, &(struct error){""});
    for (size_t i = 0; i < show->parameters.count; i++) {
        struct short_string prefix = format_text("%s=", show->parameters.items[i].name);
        struct short_string chosen =
            format_text("%s%s", prefix.text, show->parameters.items[i].value);
        for (const char *line = trigger.arguments.text; has_options && *line;
             line = text_next_line(line)) {
            if (strncmp(line, prefix.text, strlen(prefix.text)) == 0) {
                chosen = format_text("%s", line);
            }
        }
        format_append(&arguments, "%.*s\n", (int)strcspn(chosen.text, "\n"), chosen.text);
    }
    return arguments;
}

void audition_start(struct audition *audition, struct loaded_show *entry, struct base_show base,
                    int64_t now_us)
{
    struct error *error = &audition->error;
    struct trigger trigger;
    entry->logged_fault = 0;
    show_library_refresh(&audition->library, entry, &(struct log_sink){keep_message, error});
    show_library_free_retired(&audition->library, NULL);
    if (!entry->playable.show || !read_options(audition, &trigger, error)) {
        return;
    }
    trigger.arguments = audition_arguments(audition, entry->playable.show);
    struct timeline *timeline =
        loaded_show_as_layer(entry, &trigger.arguments, audition->library.loader->readers, error);
    if (timeline &&
        layer_stack_start(&audition->layers, &trigger, entry->name, timeline, base, now_us,
                          error) &&
        !entry->logged_fault) {
        *error = (struct error){""};
    }
}

void audition_release(struct audition *audition, const char *key, int64_t now_us)
{
    struct trigger trigger;
    bool has_fade = read_options(audition, &trigger, &(struct error){""});
    layer_stack_release(&audition->layers, key, has_fade ? trigger.fade_us : 0, now_us);
}

void audition_clear(struct audition *audition)
{
    layer_stack_clear(&audition->layers);
    show_library_free(&audition->library);
}
