#include "formats/playable_file.h"

#include "formats/show_file.h"
#include "formats/stream/stream_file.h"

static bool load(struct playable *playable, const char *path, struct problems *problems)
{
    struct stream *stream = NULL;
    struct error error;
    if (!stream_file_is(path)) {
        playable->show = show_file_load(path, problems);
    } else if (!(stream = stream_file_open(path, &playable->show, &error))) {
        problems_add(problems, &error);
        return false;
    }
    if (playable->show && !playable_init(playable, playable->show, stream)) {
        problems_no_memory(problems);
        return false;
    }
    return playable->show != NULL;
}

bool playable_open(struct playable *playable, const char *path,
                   const struct compile_options *options, struct problems *problems)
{
    *playable = (struct playable){0};
    bool opened = load(playable, path, problems) &&
                  (!options || playable_compile(playable, options, problems));
    problems_sort(problems);
    if (!opened) {
        playable_free(playable);
    }
    return opened;
}
