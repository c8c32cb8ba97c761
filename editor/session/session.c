#include "editor/session/session.h"

#include <stdio.h>
#include <string.h>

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
                                .output = {connect, sound, &session->log_sink, .brightness = 1,
                                           .layers = &session->audition.layers},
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
    output_session_close(&session->output, &(struct error){""}); /* the lights are off already */
    audition_clear(&session->audition);
    recovery_discard(&session->recovery);
    show_waveform_close(&session->audio);
    music_job_free(&session->music_job);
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
    session->loops_selection = false;
    session->playhead = (struct playhead){
        .duration_us = MAX_TIME_US, .rounds_up = true, .jumps = session->playhead.jumps + 1};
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
    return (struct edit_context){&session->document, session->outline.show, &session->selection,
                                 &session->outline};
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
        outline_reuse_bitmaps(&session->outline, built);
        session->playhead.rate = session->outline.show->rate;
    }
    session->outline.show->audio.loudness =
        built ? built->audio.loudness : NULL; /* for `cue_preview_colors` */
}

void session_collect_music_job(struct session *session, bool wait)
{
    music_job_collect(&session->music_job, &session->document, session->outline.show,
                      &session->log_sink, wait);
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

static void follow_selection(struct session *session)
{
    struct edit_context context = session_edit_context(session);
    const struct span span = selected_span(&context);
    const int64_t time_us = session->playhead.time_us;
    if (span.start_us < span.end_us &&
        (span.start_us != session->region.start_us || span.end_us != session->region.end_us)) {
        session->region = span;
        if (time_us < span.start_us || time_us >= span.end_us) {
            playhead_seek(&session->playhead, span.start_us);
        }
    }
}

void session_loop_selection(struct session *session, bool is_on)
{
    session->loops = session->loops_selection = is_on;
    session->region = (struct span){0, 0};
    if (is_on) {
        follow_selection(session);
    }
    if (session->playhead.playing != is_on) {
        session_toggle_play(session);
    }
}

static void advance_playback(struct session *session)
{
    if (session->loops_selection) {
        follow_selection(session);
    }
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
    session->output.range = (struct play_range){span.start_us, span.end_us, session->loops};
    if (!output_session_tick(&session->output, playhead, session->now_us)) {
        session_stop_live_output(session);
    }
    if (session->stage.simulation.show &&
        !output_session_simulate(&session->output, &session->stage.simulation, session->now_us,
                                 &session->stage_time_us, &error)) {
        log_message(&session->log_sink, "%s", error.message);
    }
}

bool session_tick(struct session *session, int64_t now_us)
{
    int64_t notice_until_us = session->notice_until_us;
    bool changed = session->playhead.playing || session->output.mix.set ||
                   show_waveform_is_loading(&session->audio) ||
                   (session->now_us < notice_until_us && now_us >= notice_until_us);
    session->now_us = now_us;
    if (session->has_show) {
        autosave_when_due(session);
        if (!session->is_mid_edit) {
            session_collect_music_job(session, false);
        }
        changed |= session->outline.revision != session->document.revision;
        changed |= session_update_stage(session, false);
        session_refresh(session);
        advance_playback(session);
    }
    return changed || session->notice_until_us != notice_until_us;
}

bool session_is_busy(const struct session *session)
{
    return session->playhead.playing || session->audition.layers.layers.count > 0 ||
           session->output.mix.set || session_is_building(session) ||
           session->music_job.task.is_started || session->stage.is_compiling ||
           show_waveform_is_loading(&session->audio);
}
