/* All that an editor has open, apart from its window: the document, its compiled form, and
 * playing. */
#ifndef CUELIGHT_EDITOR_SESSION_SESSION_H
#define CUELIGHT_EDITOR_SESSION_SESSION_H

#include "editor/model/cue_edits.h"
#include "editor/model/outline.h"
#include "editor/model/recovery.h"
#include "editor/session/compile_worker.h"
#include "editor/session/live_output.h"
#include "editor/session/show_audio.h"
#include "engine/stream/simulation.h"

enum { MAX_MESSAGE_BYTES = 768 }; /* of a text for the status bar or a dialog */

struct session {
    bool has_show;
    struct document document;
    struct origin origin;
    struct selection selection;
    struct outline outline;

    struct recovery recovery;
    uint64_t backed_up_state;
    int64_t backup_due_us; /* or NEVER */

    struct compile_worker *worker;
    uint64_t submitted_revision, last_job_id, first_job_id; /* that of the present document */
    bool is_compiling;
    struct problems problems;     /* of the latest version to be compiled */
    struct compile_result result; /* the latest that had a stream */
    struct simulation simulation;

    struct playhead playhead; /* it has no end of its own, so that it can stand beyond the show's */
    struct span region;       /* to loop; empty for the whole show */
    bool loops;
    struct sound_choice sound_choice;
    struct show_audio sound;
    struct live_output live_output;

    struct log_sink log_sink; /* sets the notice */
    char notice[MAX_MESSAGE_BYTES];
    int64_t now_us, notice_until_us;
};

/* It must stay where it is. Close it either way. */
bool session_open(struct session *session, connector *connect, struct sound_choice sound,
                  struct error *error);

/* Leaves the hardware dark, and unsaved edits ready for recovery. */
void session_close(struct session *session);

/* Takes a document over, in the place of the present one and its unsaved edits. */
bool session_adopt(struct session *session, struct document *document, const struct origin *origin);
void session_drop_show(struct session *session);

bool session_save(struct session *session, const char *path, struct error *error);

struct editing session_editing(struct session *session);

/* Makes the pending edits one step to undo. */
void session_commit(struct session *session, const char *name);

/* Builds the outline again if there were edits. Pointers into the old one end there. */
void session_refresh(struct session *session);

/* Catches up with edits, the compiler and the clock. Returns whether anything looks different. */
bool session_turn(struct session *session, int64_t now_us);

/* Whether it needs turns at the screen's rate. */
bool session_is_busy(const struct session *session);

int64_t session_duration_us(const struct session *session);
void session_toggle_play(struct session *session);

#endif
