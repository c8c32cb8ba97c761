#include "editor/session/audition.h"

#include "base/path.h"
#include "formats/playlist_file.h"

#include <stdlib.h>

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
        trigger_with_value("start fade=0 show " INPUT_VALUE, audition->options.text);
    return trigger_parse(text.text, trigger, error);
}

static void keep_message(void *context, const char *message)
{
    error_set(context, "%s", message);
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
    int64_t fade_us = read_options(audition, &trigger, &(struct error){""}) ? trigger.fade_us : 0;
    for (size_t i = 0; !key && i < audition->layers.layers.count; i++) {
        layer_stack_release(&audition->layers, audition->layers.layers.items[i].key.text, fade_us,
                            now_us);
    }
    if (key) {
        layer_stack_release(&audition->layers, key, fade_us, now_us);
    }
}

void audition_clear(struct audition *audition)
{
    layer_stack_clear(&audition->layers);
    show_library_free(&audition->library);
}
