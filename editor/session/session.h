/* An editing session: the document, its compiled form and playback. It has no window. */
#ifndef CUELIGHT_EDITOR_SESSION_SESSION_H
#define CUELIGHT_EDITOR_SESSION_SESSION_H

#include "editor/model/cue_edits.h"
#include "editor/model/outline.h"
#include "editor/model/recovery.h"
#include "editor/session/compile_worker.h"
#include "editor/session/show_waveform.h"
#include "engine/pipeline/simulation.h"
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

    struct compile_worker *worker;
    uint64_t submitted_revision, last_job_id;
    uint64_t first_job_id; /* for the current document; older results are dropped */
    bool is_compiling;
    struct problems problems;     /* from the latest compile */
    struct compile_result result; /* the latest result that has a stream */
    struct simulation simulation;

    struct playhead playhead; /* has no duration, so that it can be placed after the show's end */
    struct span region;       /* the loop region; empty for the whole show */
    bool loops;
    struct show_waveform audio;
    struct output_session output; /* its lights are open while sending to hardware */

    struct log_sink log_sink; /* writes to `notice` */
    char notice[MAX_MESSAGE_BYTES];
    int64_t now_us, notice_until_us;
};

/* The session must not be moved afterwards. Call `session_close` even on failure. */
bool session_open(struct session *session, connector *connect, struct sound_choice sound,
                  struct error *error);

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

/* Submits edits, collects compile results and advances playback. Returns whether to redraw. */
bool session_tick(struct session *session, int64_t now_us);

/* Returns whether `session_tick` should be called at the display's frame rate. */
bool session_is_busy(const struct session *session);

/* Returns the show's length. Without a "duration" field, that includes all of its audio. */
int64_t session_duration_us(const struct session *session);
void session_toggle_play(struct session *session);

/* Stops sending to hardware, and turns the lights off. */
void session_stop_live_output(struct session *session);

#endif
