#include "formats/playable.h"

#include "formats/show_file.h"
#include "formats/stream/stream_file.h"

bool playable_open(struct playable *playable, const char *path,
                   const struct compile_options *options, struct problems *problems)
{
    *playable = (struct playable){.compiled = !stream_file_is(path)};
    if (playable->compiled) {
        playable->show = show_file_load(path, problems);
        if (playable->show && options) {
            playable->stream = compile(playable->show, options, &playable->report, problems);
        } else if (playable->show && !(playable->stream = stream_new(playable->show))) {
            problems_no_memory(problems);
        }
    } else {
        struct error error;
        playable->stream = stream_file_open(path, &playable->show, &error);
        if (!playable->stream) {
            problems_add(problems, &error);
        }
    }
    problems_sort(problems);
    if (!playable->stream) {
        playable_free(playable);
        return false;
    }
    return true;
}

void playable_free(struct playable *playable)
{
    report_free(&playable->report);
    stream_free(playable->stream);
    show_free(playable->show);
    *playable = (struct playable){0};
}
