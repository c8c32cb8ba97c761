/* The part of a session that takes each edit to the stage, the hardware and the problem list. */
#include "editor/session/session.h"
#include "engine/rig/rig_match.h"

/* Other wiring stops the output, because the edit may be incomplete. */
static void switch_live_output(struct session *session, const struct playable *playable)
{
    struct output_session *output = &session->output;
    struct error error;
    if (output->player &&
        !rigs_have_same_wiring(&output->playable.show->rig, &playable->show->rig)) {
        log_message(&session->log_sink,
                    "The rig's wiring has changed, so sending to hardware is off");
        session_stop_live_output(session);
    }
    if (!output_session_switch(output, playable, &session->playhead, session->now_us, &error)) {
        session_stop_live_output(session);
    }
}

/* The last compile's problems stay listed until the next one ends, so that they do not flicker. */
static void list_problems(struct session *session)
{
    problems_free(&session->problems);
    problems_append(&session->problems, &session->build_problems);
    if (session->build_problems.errors == 0) {
        problems_append(&session->problems, &session->stage.compiled.problems);
    }
}

static void use_build(struct session *session, struct build_result *result)
{
    const struct playable *playable = &session->stage.playable;
    struct error error;
    if (result->playable.show && stage_show_swap(&session->stage, &result->playable, &error)) {
        session->staged_us = session->now_us;
        switch_live_output(session, playable);
        output_session_set_audio(&session->output, playable->show);
        show_waveform_update(&session->audio, playable->show);
        if (session->outline.revision == session->document.revision) {
            outline_reuse_bitmaps(&session->outline, playable->show);
        }
    } else if (result->playable.show) {
        problems_add(&result->problems, &error);
    }
    playable_free(&result->playable);
    problems_free(&session->build_problems);
    session->build_problems = result->problems;
    list_problems(session);
}

static int compare_ids(const void *a, const void *b)
{
    return COMPARE(*(const node_id *)a, *(const node_id *)b);
}

bool session_runs_on_chip(const struct session *session, const struct cue *cue)
{
    node_id id = cue->node->id;
    return session->on_chip.count > 0 &&
           bsearch(&id, session->on_chip.items, session->on_chip.count, sizeof id, compare_ids);
}

static void use_compile(struct session *session)
{
    const struct blink_reports *blinks = &session->stage.compiled.playable.report.blinks;
    list_problems(session);
    session->on_chip.count = 0;
    for (size_t i = 0; i < blinks->list.count; i++) {
        if (blinks->list.items[i].verdict == BLINK_ON_CHIP &&
            !ARRAY_PUSH(&session->on_chip, blinks->list.items[i].cue->node->id)) {
            problems_no_memory(&session->problems);
        }
    }
    array_sort(session->on_chip.items, session->on_chip.count, sizeof(node_id), compare_ids);
}

void session_start_build(struct session *session)
{
    struct error error;
    if (!session->has_show || session->build.task.is_started ||
        session->built_revision == session->document.revision) {
        return;
    }
    session->built_revision = session->document.revision;
    if (!background_build_start(&session->build, &session->document, session->stage.playable.show,
                                &error)) {
        struct build_result failure = {0};
        problems_add(&failure.problems, &error);
        use_build(session, &failure);
    }
}

bool session_is_building(const struct session *session)
{
    return session->has_show && (session->build.task.is_started ||
                                 session->built_revision != session->document.revision);
}

bool session_update_stage(struct session *session, bool wait)
{
    struct build_result result;
    int percent_done = session->stage.percent_done;
    bool is_built = background_build_collect(&session->build, wait, &result);
    if (is_built) {
        use_build(session, &result);
    }
    session_start_build(session);
    /* The next build would cancel the compile, so none starts while edits keep coming. */
    bool is_compiled = !session_is_building(session) && stage_show_update(&session->stage, wait);
    if (is_compiled) {
        use_compile(session);
    }
    return is_built || is_compiled || session->stage.percent_done != percent_done;
}

void session_wait_for_compile(struct session *session)
{
    while (session_is_building(session) || session->stage.is_compiling) {
        session_update_stage(session, true);
    }
}
