/* Starts other shows of the folder as layers over the one that is being edited. */
#ifndef CUELIGHT_EDITOR_SESSION_AUDITION_H
#define CUELIGHT_EDITOR_SESSION_AUDITION_H

#include "engine/playback/layer_stack.h"
#include "engine/playback/show_library.h"

/* A zeroed one is empty. */
struct audition {
    struct show_library library; /* each show is read when it starts, as it was last saved */
    struct layer_stack layers;
    struct short_string options; /* those of "start", such as "loops=0 color=red" */
    struct error error;          /* why the last start failed, or "" */
};

/* Lists the shows beside the one at `path`, which may be NULL. */
void audition_list_shows(struct audition *audition, const char *path);

/* Returns a line for each of the show's parameters, from the options or else its default. */
struct short_string audition_arguments(const struct audition *audition, const struct show *show);

/* Starts a show of the library with the options. On failure, it sets `audition->error`. */
void audition_start(struct audition *audition, struct loaded_show *entry, struct base_show base,
                    int64_t now_us);

/* Fades over the time that the options give. "*" releases every layer. */
void audition_release(struct audition *audition, const char *key, int64_t now_us);

/* Removes the layers and the list. */
void audition_clear(struct audition *audition);

#endif
