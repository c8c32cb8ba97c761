#include "editor/stage/stage_show.h"

#include "engine/stream/loads.h"

void stage_show_free(struct stage_show *stage)
{
    background_compile_cancel(&stage->compile);
    background_compile_collect(&stage->compile, true, NULL);
    simulation_free(&stage->simulation);
    compile_result_free(&stage->compiled);
    playable_free(&stage->playable);
    stage->is_compiling = false;
}

static bool simulate(struct stage_show *stage, const struct playable *playable, struct error *error)
{
    struct simulation simulation;
    if (!simulation_init(&simulation, playable, error)) {
        simulation_free(&simulation);
        return false;
    }
    simulation_free(&stage->simulation);
    stage->simulation = simulation;
    return true;
}

bool stage_show_swap(struct stage_show *stage, struct playable *playable, struct error *error)
{
    if (!simulate(stage, playable, error)) {
        return false;
    }
    struct playable previous = stage->playable;
    stage->playable = *playable;
    *playable = previous;
    background_compile_cancel(&stage->compile);
    stage->is_compiling = true;
    stage->percent_done = 0;
    return true;
}

/* A stream file is compiled already, and only lacks its loads. */
static void measure_stream_file(const struct playable *playable, struct compile_result *result)
{
    struct error error;
    result->playable.show = show_retain(playable->show);
    result->loads = stream_loads(playable->stream, NULL, &error);
    if (!result->loads) {
        problems_add(&result->problems, &error);
    }
}

/* Returns false while the newest version's compile has not ended. */
static bool poll_compile(struct stage_show *stage, bool wait, struct compile_result *result)
{
    struct error error;
    if (background_compile_collect(&stage->compile, wait, result)) {
        return true;
    }
    if (stage->compile.task.is_started) {
        stage->percent_done = stage->compile.is_cancelled ? 0 : stage->compile.percent_done;
        return false;
    }
    if (!stage->playable.has_cues) {
        measure_stream_file(&stage->playable, result);
        return true;
    }
    if (!background_compile_start(&stage->compile, &stage->playable, &error)) {
        problems_add(&result->problems, &error);
        return true;
    }
    return background_compile_collect(&stage->compile, wait, result);
}

bool stage_show_update(struct stage_show *stage, bool wait)
{
    struct compile_result result = {0};
    struct error error;
    if (!stage->is_compiling || !poll_compile(stage, wait, &result)) {
        return false;
    }
    if (result.loads && result.playable.stream && !simulate(stage, &result.playable, &error)) {
        problems_add(&result.problems, &error);
    }
    compile_result_free(&stage->compiled);
    stage->compiled = result;
    stage->is_compiling = false;
    return true;
}
