#include "editor/session/session.h"

#include <stdio.h>

enum { NOTICE_US = 8000000, BACKUP_DELAY_US = 1000000 };

static void keep_notice(void *context, const char *message)
{
    struct session *session = context;
    snprintf(session->notice, sizeof session->notice, "%s", message);
    session->notice_until_us = session->now_us + NOTICE_US;
}

bool session_open(struct session *session, connector *connect, struct sound_choice sound,
                  struct error *error)
{
    *session = (struct session){.recovery = NO_RECOVERY,
                                .backup_due_us = NEVER,
                                .sound_choice = sound,
                                .live_output.connect = connect,
                                .log_sink = {keep_notice, session},
                                .worker = compile_worker_open(error)};
    return session->worker != NULL;
}

static void back_up(struct session *session)
{
    struct error error;
    session->backup_due_us = NEVER;
    session->backed_up_state = document_state(&session->document);
    if (!storage_has_changes(&session->document, &session->origin)) {
        recovery_discard(&session->recovery);
    } else if (!recovery_write(&session->recovery, &session->document, &session->origin, &error)) {
        log_message(&session->log_sink, "Autosave failed, so save soon: %s", error.message);
    }
}

void session_drop_show(struct session *session)
{
    live_output_stop(&session->live_output, &session->log_sink);
    recovery_discard(&session->recovery);
    show_audio_close(&session->sound);
    simulation_free(&session->simulation);
    compile_result_free(&session->result);
    problems_free(&session->problems);
    outline_free(&session->outline);
    selection_free(&session->selection);
    document_free(&session->document);
    session->has_show = session->is_compiling = false;
    session->backup_due_us = NEVER;
}

void session_close(struct session *session)
{
    if (session->has_show) {
        document_abandon(&session->document);
        back_up(session);
    }
    recovery_leave(&session->recovery);
    session_drop_show(session);
    compile_worker_close(session->worker);
}

bool session_adopt(struct session *session, struct document *document, const struct origin *origin)
{
    session_drop_show(session);
    session->document = *document;
    session->document.builder.arena = &session->document.arena;
    *document = (struct document){0};
    session->origin = *origin;
    session->backed_up_state = 0;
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
    back_up(session);
    return saved;
}

struct editing session_editing(struct session *session)
{
    return (struct editing){&session->document, session->outline.show, &session->selection};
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
        compiled ? compiled->audio.loudness : NULL; /* for the cues' looks */
}

static bool follow_edits(struct session *session)
{
    struct document *document = &session->document;
    if (document_state(document) != session->backed_up_state) {
        session->backup_due_us = MIN(session->backup_due_us, session->now_us + BACKUP_DELAY_US);
    }
    if (session->now_us >= session->backup_due_us && document->pending.count == 0) {
        back_up(session);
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

static void adopt_stream(struct session *session, struct compile_result *result)
{
    struct simulation simulation;
    struct error error;
    if (!simulation_init(&simulation, result->playable.stream, &error)) {
        simulation_free(&simulation);
        log_message(&session->log_sink, "%s", error.message);
        return;
    }
    live_output_switch(&session->live_output, result->playable.stream, &session->playhead,
                       &session->log_sink);
    show_audio_adopt(&session->sound, result->playable.show, &session->sound_choice,
                     &session->log_sink);
    simulation_free(&session->simulation);
    compile_result_free(&session->result);
    session->simulation = simulation;
    session->result = *result;
    *result = (struct compile_result){0};
}

static bool follow_compiler(struct session *session)
{
    struct compile_result result;
    bool is_ours =
        compile_worker_poll(session->worker, &result) && result.revision >= session->first_job_id;
    if (is_ours) {
        session->is_compiling = result.revision != session->last_job_id;
        problems_free(&session->problems);
        session->problems = result.problems;
        result.problems = (struct problems){0};
    }
    if (is_ours && result.playable.stream) {
        adopt_stream(session, &result);
    }
    compile_result_free(&result);
    return is_ours;
}

int64_t session_duration_us(const struct session *session)
{
    const struct show *show = session->outline.show;
    const struct show *compiled = session->result.playable.show;
    bool goes_by_audio = compiled && show->audio.path && !node_find(show->node, "duration");
    return MAX(show->duration_us, goes_by_audio ? compiled->audio.length_us : 0);
}

/* An empty show plays on, so that marks can be tapped into it. */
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

static void play_on(struct session *session)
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
    soundtrack_sync(session->sound.soundtrack, playhead, &session->log_sink);
    live_output_follow(&session->live_output, playhead, &session->log_sink);
    if (session->simulation.stream &&
        !simulation_seek(&session->simulation, playhead->time_us, &error)) {
        log_message(&session->log_sink, "%s", error.message);
    }
}

bool session_turn(struct session *session, int64_t now_us)
{
    int64_t notice_until_us = session->notice_until_us;
    bool changed = session->playhead.playing || show_audio_is_drawing(&session->sound) ||
                   (session->now_us < notice_until_us && now_us >= notice_until_us);
    session->now_us = now_us;
    if (session->has_show) {
        changed |= follow_edits(session);
        changed |= follow_compiler(session);
        session_refresh(session);
        play_on(session);
    }
    return changed || session->notice_until_us != notice_until_us;
}

bool session_is_busy(const struct session *session)
{
    return session->playhead.playing || session->is_compiling ||
           show_audio_is_drawing(&session->sound);
}
