#include "editor/session/background_build.h"

#include "formats/show_file.h"

static bool make_playable(struct show *show, struct build_result *result)
{
    struct compile_options options = {.tactics = ALL_TACTICS, .extent = COMPILE_NONE};
    struct error error;
    if (!playable_init(&result->playable, show, NULL)) {
        problems_no_memory(&result->problems);
        return false;
    }
    if (!playable_compile(&result->playable, &options, &result->problems)) {
        return false;
    }
    if (!playable_choose_sub_calls(&result->playable, &error)) {
        problems_add(&result->problems, &error);
        return false;
    }
    return true;
}

static void run(void *context)
{
    struct background_build *build = context;
    struct show_readers readers = show_file_readers;
    readers.audio_cache = &build->audio;
    readers.previous = build->previous;
    struct show *show = show_build(&build->arena, build->root, &readers, &build->result.problems);
    if (show && !make_playable(show, &build->result)) {
        playable_free(&build->result.playable);
    }
    show_free(build->previous);
}

bool background_build_start(struct background_build *build, const struct document *document,
                            struct show *previous, struct error *error)
{
    build->root =
        build_copy(&(struct node_builder){.arena = &build->arena}, NULL, NULL, document->root);
    build->previous = previous ? show_retain(previous) : NULL;
    if (build->root ? task_start(&build->task, run, build, error) : FAIL_NO_MEMORY(error)) {
        return true;
    }
    show_free(build->previous);
    arena_free(&build->arena);
    return false;
}

bool background_build_collect(struct background_build *build, bool wait,
                              struct build_result *result)
{
    if (!task_join(&build->task, wait)) {
        return false;
    }
    *result = build->result;
    build->result = (struct build_result){0};
    return true;
}

void background_build_free(struct background_build *build)
{
    struct build_result result;
    if (background_build_collect(build, true, &result)) {
        playable_free(&result.playable);
        problems_free(&result.problems);
    }
    audio_cache_free(&build->audio);
}
