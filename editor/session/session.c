#include "editor/session/session.h"

#include <stdio.h>

#include "engine/rig/rig_match.h"

enum { NOTICE_US = 8000000, AUTOSAVE_DELAY_US = 1000000 };

static void set_notice(void *context, const char *message)
{
    struct session *session = context;
    snprintf(session->notice, sizeof session->notice, "%s", message);
    session->notice_until_us = session->now_us + NOTICE_US;
}

void session_open(struct session *session, connector *connect, struct sound_choice sound)
{
    *session = (struct session){.recovery = NO_RECOVERY,
                                .autosave_due_us = NEVER,
                                .output = {connect, sound, &session->log_sink, .brightness = 1},
                                .log_sink = {set_notice, session}};
}

static void autosave(struct session *session)
{
    struct error error;
    session->autosave_due_us = NEVER;
    session->autosaved_state = document_state(&session->document);
    if (!storage_has_changes(&session->document, &session->origin)) {
        recovery_discard(&session->recovery);
    } else if (!recovery_write(&session->recovery, &session->document, &session->origin, &error)) {
        log_message(&session->log_sink, "Autosave failed, so save soon: %s", error.message);
    }
}

void session_close_show(struct session *session)
{
    session_stop_live_output(session);
    output_session_set_audio(&session->output, NULL);
    recovery_discard(&session->recovery);
    show_waveform_close(&session->audio);
    background_build_free(&session->build);
    stage_show_free(&session->stage);
    problems_free(&session->build_problems);
    problems_free(&session->problems);
    free(session->on_chip.items);
    session->on_chip.items = NULL;
    session->on_chip.count = session->on_chip.capacity = 0;
    outline_free(&session->outline);
    selection_free(&session->selection);
    document_free(&session->document);
    session->has_show = false;
    session->autosave_due_us = NEVER;
}

void session_close(struct session *session)
{
    if (session->has_show) {
        document_revert_pending(&session->document);
        autosave(session);
    }
    recovery_release(&session->recovery);
    session_close_show(session);
}

bool session_set_document(struct session *session, struct document *document,
                          const struct origin *origin)
{
    session_close_show(session);
    session->document = *document;
    session->document.builder.arena = &session->document.arena;
    *document = (struct document){0};
    session->origin = *origin;
    session->autosaved_state = 0;
    session->built_revision = UINT64_MAX;
    session->region = (struct span){0, 0};
    session->playhead =
        (struct playhead){.duration_us = MAX_TIME_US, .jumps = session->playhead.jumps + 1};
    session->has_show = outline_update(&session->outline, &session->document);
    if (session->has_show) {
        session->playhead.rate = session->outline.show->rate;
    }
    return session->has_show;
}

bool session_save(struct session *session, const char *path, struct error *error)
{
    bool saved = storage_save(&session->document, &session->origin, path, error);
    autosave(session);
    return saved;
}

struct edit_context session_edit_context(struct session *session)
{
    return (struct edit_context){&session->document, session->outline.show, &session->selection};
}

void session_commit(struct session *session, const char *name)
{
    if (!document_commit(&session->document, name)) {
        log_message(&session->log_sink, "There was not enough memory for that edit");
    }
}

void session_refresh(struct session *session)
{
    const struct show *built = session->stage.playable.show;
    if (session->outline.revision != session->document.revision &&
        outline_update(&session->outline, &session->document)) {
        selection_prune(&session->selection, &session->document);
        session->playhead.rate = session->outline.show->rate;
    }
    session->outline.show->audio.loudness =
        built ? built->audio.loudness : NULL; /* for `cue_preview_colors` */
}

static void autosave_when_due(struct session *session)
{
    struct document *document = &session->document;
    if (document_state(document) != session->autosaved_state) {
        session->autosave_due_us =
            MIN(session->autosave_due_us, session->now_us + AUTOSAVE_DELAY_US);
    }
    if (session->now_us >= session->autosave_due_us && document->pending.count == 0) {
        autosave(session);
    }
}

void session_stop_live_output(struct session *session)
{
    struct error error;
    if (!output_session_close_lights(&session->output, &error)) {
        log_message(&session->log_sink, "%s", error.message);
    }
}

/* Other wiring stops the output, because the edit may be incomplete. */
static void switch_live_output(struct session *session, const struct playable *playable)
{
    struct output_session *output = &session->output;
    struct error error;
    if (output->player && !rigs_have_same_wiring(&output->show->rig, &playable->show->rig)) {
        log_message(&session->log_sink,
                    "The rig's wiring has changed, so sending to hardware is off");
        session_stop_live_output(session);
    } else if (output->player &&
               !output_session_switch(output, playable, &session->playhead, &error)) {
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

/* Returns whether the stage, the problems or the compile's progress may have changed. */
static bool update_stage(struct session *session, bool wait)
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
        update_stage(session, true);
    }
}

int64_t session_duration_us(const struct session *session)
{
    const struct show *show = session->outline.show;
    const struct show *built = session->stage.playable.show;
    bool ends_with_audio = built && show->audio.path && !node_find(show->node, "duration");
    return MAX(show->duration_us, ends_with_audio ? built->audio.length_us : 0);
}

/* An empty show plays without end, so that marks can be tapped in. */
static struct span span_to_play(const struct session *session)
{
    bool has_region = session->loops && session->region.end_us > session->region.start_us;
    int64_t duration_us = session_duration_us(session);
    return has_region ? session->region
                      : (struct span){0, duration_us > 0 ? duration_us : MAX_TIME_US};
}

void session_toggle_play(struct session *session)
{
    struct span span = span_to_play(session);
    struct playhead *playhead = &session->playhead;
    if (!playhead->playing &&
        (playhead->time_us >= span.end_us || playhead->time_us < span.start_us)) {
        playhead_seek(playhead, span.start_us);
    }
    playhead_toggle(playhead);
}

static void advance_playback(struct session *session)
{
    struct playhead *playhead = &session->playhead;
    struct span span = span_to_play(session);
    struct error error;
    playhead_advance(playhead, session->now_us);
    if (playhead->playing && playhead->time_us >= span.end_us) {
        playhead->playing = session->loops;
        playhead_seek(playhead, session->loops ? span.start_us + (playhead->time_us - span.end_us) %
                                                                     (span.end_us - span.start_us)
                                               : span.end_us);
    }
    if (!output_session_tick(&session->output, playhead)) {
        session_stop_live_output(session);
    }
    if (session->stage.simulation.show &&
        !simulation_seek(&session->stage.simulation, playhead->time_us, &error)) {
        log_message(&session->log_sink, "%s", error.message);
    }
}

bool session_tick(struct session *session, int64_t now_us)
{
    int64_t notice_until_us = session->notice_until_us;
    bool changed = session->playhead.playing || show_waveform_is_loading(&session->audio) ||
                   (session->now_us < notice_until_us && now_us >= notice_until_us);
    session->now_us = now_us;
    if (session->has_show) {
        autosave_when_due(session);
        changed |= session->outline.revision != session->document.revision;
        changed |= update_stage(session, false);
        session_refresh(session);
        advance_playback(session);
    }
    return changed || session->notice_until_us != notice_until_us;
}

bool session_is_busy(const struct session *session)
{
    return session->playhead.playing || session_is_building(session) ||
           session->stage.is_compiling || show_waveform_is_loading(&session->audio);
}
