/* An editing session: the document, its compiled form and playback. It has no window. */
#ifndef CUELIGHT_EDITOR_SESSION_SESSION_H
#define CUELIGHT_EDITOR_SESSION_SESSION_H

#include "editor/model/cue_edits.h"
#include "editor/model/outline.h"
#include "editor/model/recovery.h"
#include "editor/session/audition.h"
#include "editor/session/background_build.h"
#include "editor/session/music_job.h"
#include "editor/session/show_waveform.h"
#include "editor/stage/stage_show.h"
#include "engine/playback/output_session.h"

enum { MAX_MESSAGE_BYTES = 768 }; /* for the status bar and dialogs */

struct session {
    bool has_show;
    struct document document;
    struct origin origin;
    struct selection selection;
    struct outline outline;

    struct recovery recovery;
    uint64_t autosaved_state;
    int64_t autosave_due_us; /* or NEVER */

    struct background_build build;
    uint64_t built_revision; /* of the document, when the last build started */
    struct stage_show stage; /* the last version without errors */
    int64_t staged_us;       /* when that version reached the stage */
    struct problems build_problems;
    struct problems problems;  /* those, and the last compile's */
    ARRAY_OF(node_id) on_chip; /* sorted ids of the blinks that run on a chip */

    struct playhead playhead; /* has no duration, so that it can be placed after the show's end */
    struct span region;       /* the loop region; empty for the whole show */
    bool loops;
    bool loops_selection; /* the region follows the selected cues */
    struct show_waveform audio;
    struct music_job music_job;
    bool is_mid_edit; /* the job's result waits, since it replaces nodes that the UI is using */
    struct audition audition;
    struct output_session output; /* its lights are open while sending to hardware */
    int64_t stage_time_us; /* of the simulation, which is not the playhead's while layers play over
                              a pause */

    struct log_sink log_sink; /* writes to `notice` */
    char notice[MAX_MESSAGE_BYTES];
    int64_t now_us, notice_until_us;
};

/* The session must not be moved afterwards. */
void session_open(struct session *session, connector *connect, struct sound_choice sound);

/* Turns the hardware off, and autosaves unsaved edits for recovery. */
void session_close(struct session *session);

/*
 * Takes ownership of `document`, and discards the current one with its unsaved edits. Returns false
 * if out of memory.
 */
bool session_set_document(struct session *session, struct document *document,
                          const struct origin *origin);

/* Closes the current show, and discards its unsaved edits. */
void session_close_show(struct session *session);

/* Saves the show to `path`. On success, removes the autosaved copy. */
bool session_save(struct session *session, const char *path, struct error *error);

/* Returns the context for edit functions. It is valid until the outline is rebuilt. */
struct edit_context session_edit_context(struct session *session);

/* Commits the pending edits as one undo step. */
void session_commit(struct session *session, const char *name);

/* Rebuilds the outline if the document has changed, which invalidates pointers into the old one. */
void session_refresh(struct session *session);

/* Starts building the document for the stage, if it has changed and no build is running. */
void session_start_build(struct session *session);

/* Returns whether the latest edits have yet to reach the stage. */
bool session_is_building(const struct session *session);

/*
 * Collects a finished build or compile, and starts the next; with `wait`, blocks for a running one.
 * Returns whether the stage, the problems or the compile's progress changed.
 */
bool session_update_stage(struct session *session, bool wait);

/* Blocks until the latest edits are built and compiled. */
void session_wait_for_compile(struct session *session);

/* Applies the result of the music job; with `wait`, blocks for a running one. */
void session_collect_music_job(struct session *session, bool wait);

/* Returns whether the cue is a blink that a chip's own blinker runs, as of the last compile. */
bool session_runs_on_chip(const struct session *session, const struct cue *cue);

/* Autosaves, runs builds and compiles, and advances playback. Returns whether to redraw. */
bool session_tick(struct session *session, int64_t now_us);

/* Returns whether `session_tick` should be called at the display's frame rate. */
bool session_is_busy(const struct session *session);

/* Returns the show's length. Without a "duration" field, that includes all of its audio. */
int64_t session_duration_us(const struct session *session);
void session_toggle_play(struct session *session);

/* Starts playing the selected cues in a loop, or pauses and ends that loop. */
void session_loop_selection(struct session *session, bool is_on);

/* Stops sending to hardware, and turns the lights off. */
void session_stop_live_output(struct session *session);

#endif
