#include "engine/pipeline/background_compile.h"

#include "engine/stream/loads.h"

void compile_result_free(struct compile_result *result)
{
    problems_free(&result->problems);
    playable_free(&result->playable);
    free(result->loads);
    *result = (struct compile_result){0};
}

static void record_progress(void *context, double fraction_done)
{
    struct background_compile *compile = context;
    compile->percent_done = (int)(fraction_done * 100);
}

static void run(void *context)
{
    struct background_compile *compile = context;
    struct compile_result *result = &compile->result;
    struct playable *playable = &result->playable;
    struct compile_options options = {.tactics = playable->tactics,
                                      .fit = playable->fit,
                                      .is_preview = true,
                                      .cancel = &compile->is_cancelled,
                                      .progress = record_progress,
                                      .context = compile};
    struct error error;
    thread_lower_priority();
    if (!playable_init(playable, playable->show, NULL)) {
        problems_no_memory(&result->problems);
    } else if (playable_compile(playable, &options, &result->problems) &&
               !(result->loads = stream_loads(playable->stream, &compile->is_cancelled, &error))) {
        problems_add(&result->problems, &error);
    }
}

bool background_compile_start(struct background_compile *compile, const struct playable *source,
                              struct error *error)
{
    compile->is_cancelled = false;
    compile->percent_done = 0;
    compile->result.playable = (struct playable){
        .show = show_retain(source->show), .tactics = source->tactics, .fit = source->fit};
    if (!task_start(&compile->task, run, compile, error)) {
        compile_result_free(&compile->result);
        return false;
    }
    return true;
}

bool background_compile_collect(struct background_compile *compile, bool wait,
                                struct compile_result *result)
{
    if (!task_join(&compile->task, wait)) {
        return false;
    }
    if (compile->is_cancelled) {
        compile_result_free(&compile->result);
        return false;
    }
    *result = compile->result;
    compile->result = (struct compile_result){0};
    return true;
}
