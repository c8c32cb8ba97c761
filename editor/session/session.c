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

bool session_open(struct session *session, connector *connect, struct sound_choice sound,
                  struct error *error)
{
    *session = (struct session){.recovery = NO_RECOVERY,
                                .autosave_due_us = NEVER,
                                .output = {connect, sound, &session->log_sink, .brightness = 1},
                                .log_sink = {set_notice, session},
                                .worker = compile_worker_open(error)};
    return session->worker != NULL;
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
    simulation_free(&session->simulation);
    compile_result_free(&session->result);
    problems_free(&session->problems);
    outline_free(&session->outline);
    selection_free(&session->selection);
    document_free(&session->document);
    session->has_show = session->is_compiling = false;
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
    compile_worker_close(session->worker);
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
    session->submitted_revision = UINT64_MAX;
    session->first_job_id = session->last_job_id + 1;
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
    const struct show *compiled = session->result.playable.show;
    if (session->outline.revision != session->document.revision &&
        outline_update(&session->outline, &session->document)) {
        selection_prune(&session->selection, &session->document);
        session->playhead.rate = session->outline.show->rate;
    }
    session->outline.show->audio.loudness =
        compiled ? compiled->audio.loudness : NULL; /* for `cue_look` */
}

static bool submit_edits(struct session *session)
{
    struct document *document = &session->document;
    if (document_state(document) != session->autosaved_state) {
        session->autosave_due_us =
            MIN(session->autosave_due_us, session->now_us + AUTOSAVE_DELAY_US);
    }
    if (session->now_us >= session->autosave_due_us && document->pending.count == 0) {
        autosave(session);
    }
    if (document->revision == session->submitted_revision) {
        return false;
    }
    if (compile_worker_submit(session->worker, document, session->last_job_id + 1)) {
        session->last_job_id++;
        session->submitted_revision = document->revision;
        session->is_compiling = true;
    }
    return true;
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

static void use_stream(struct session *session, struct compile_result *result)
{
    struct simulation simulation;
    struct error error;
    if (!simulation_init(&simulation, &result->playable, &error)) {
        simulation_free(&simulation);
        log_message(&session->log_sink, "%s", error.message);
        return;
    }
    switch_live_output(session, &result->playable);
    output_session_set_audio(&session->output, result->playable.show);
    show_waveform_update(&session->audio, result->playable.show);
    simulation_free(&session->simulation);
    compile_result_free(&session->result);
    session->simulation = simulation;
    session->result = *result;
    *result = (struct compile_result){0};
}

static bool collect_result(struct session *session)
{
    struct compile_result result;
    bool is_current =
        compile_worker_poll(session->worker, &result) && result.revision >= session->first_job_id;
    if (is_current) {
        session->is_compiling = result.revision != session->last_job_id;
        problems_free(&session->problems);
        session->problems = result.problems;
        result.problems = (struct problems){0};
    }
    if (is_current && result.playable.stream) {
        use_stream(session, &result);
    }
    compile_result_free(&result);
    return is_current;
}

int64_t session_duration_us(const struct session *session)
{
    const struct show *show = session->outline.show;
    const struct show *compiled = session->result.playable.show;
    bool ends_with_audio = compiled && show->audio.path && !node_find(show->node, "duration");
    return MAX(show->duration_us, ends_with_audio ? compiled->audio.length_us : 0);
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
    if (session->simulation.show &&
        !simulation_seek(&session->simulation, playhead->time_us, &error)) {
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
        changed |= submit_edits(session);
        changed |= collect_result(session);
        session_refresh(session);
        advance_playback(session);
    }
    return changed || session->notice_until_us != notice_until_us;
}

bool session_is_busy(const struct session *session)
{
    return session->playhead.playing || session->is_compiling ||
           show_waveform_is_loading(&session->audio);
}
