/* All that an editor has open, apart from its window: the document, its compiled form, and
 * playing. */
#ifndef CUELIGHT_EDITOR_STUDIO_STUDIO_H
#define CUELIGHT_EDITOR_STUDIO_STUDIO_H

#include "editor/edit/cue_edits.h"
#include "editor/edit/outline.h"
#include "editor/edit/recovery.h"
#include "editor/edit/workshop.h"
#include "editor/preview/show_sound.h"
#include "editor/studio/mirror.h"
#include "engine/stream/simulation.h"

struct studio {
    bool has_show;
    struct document document;
    struct origin origin;
    struct selection selection;
    struct outline outline;

    struct recovery recovery;
    uint64_t backed_up_state;
    int64_t backup_due_us; /* or NEVER */

    struct workshop *workshop;
    uint64_t ordered_revision, orders, first_order; /* that of the present document */
    bool is_compiling;
    struct problems problems; /* of the latest version to be compiled */
    struct product product;   /* the latest that had a stream */
    struct simulation simulation;

    struct playhead playhead; /* it has no end of its own, so that it can stand beyond the show's */
    struct span region;       /* to loop; empty for the whole show */
    bool loops;
    struct sound_choice sound_choice;
    struct show_sound sound;
    struct mirror mirror;

    struct log_sink log_sink; /* sets the notice */
    struct error notice;
    int64_t now_us, notice_until_us;
};

/* It must stay where it is. Close it either way. */
bool studio_open(struct studio *studio, connector *connect, struct sound_choice sound,
                 struct error *error);

/* Leaves the hardware dark, and unsaved edits ready for recovery. */
void studio_close(struct studio *studio);

/* Takes a document over, in the place of the present one and its unsaved edits. */
bool studio_adopt(struct studio *studio, struct document *document, const struct origin *origin);
void studio_drop_show(struct studio *studio);

bool studio_save(struct studio *studio, const char *path, struct error *error);

struct editing studio_editing(struct studio *studio);

/* Makes the pending edits one step to undo. */
void studio_commit(struct studio *studio, const char *name);

/* Builds the outline again if there were edits. Pointers into the old one end there. */
void studio_refresh(struct studio *studio);

/* Catches up with edits, the compiler and the clock. Returns whether anything looks different. */
bool studio_turn(struct studio *studio, int64_t now_us);

/* Whether it needs turns at the screen's rate. */
bool studio_is_busy(const struct studio *studio);

int64_t studio_duration_us(const struct studio *studio);
void studio_toggle_play(struct studio *studio);

#endif
