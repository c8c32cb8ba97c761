/* The state of the editor's user interface: the session, the panels and the overlay. */
#ifndef CUELIGHT_EDITOR_ACTIONS_EDITOR_UI_H
#define CUELIGHT_EDITOR_ACTIONS_EDITOR_UI_H

#include "editor/actions/stage_state.h"
#include "editor/actions/timeline_state.h"
#include "editor/model/effect_samples.h"
#include "editor/model/fixture_edits.h"
#include "editor/model/state_dir.h"
#include "editor/ui/widgets/color_picker.h"
#include "editor/ui/widgets/file_browser.h"
#include "editor/ui/widgets/menu.h"

struct editor_ui;
typedef void action_fn(struct editor_ui *editor);

/* Sizes that several panels share. */
enum { SIDE_POINTS = 220, MARGIN_POINTS = 16, CONTROL_POINTS = 28 };

/* Refers to the value that a control edits: a field of an object, or one item of a list field. */
struct field_ref {
    struct node *object;
    const char *name;
    size_t item; /* 1-based; 0 for the field itself */
};

struct dialog {
    char title[MAX_MESSAGE_BYTES], text[MAX_MESSAGE_BYTES];
    struct dialog_button {
        const char *text; /* NULL ends the list. Enter picks the first button, Esc the last */
        action_fn *run;   /* may be NULL */
    } buttons[4];
};

/* The menu, popup or dialog above the panels. Only one is open at a time, and it gets all input. */
struct overlay {
    enum {
        OVERLAY_NONE,
        OVERLAY_MENU,
        OVERLAY_EFFECTS, /* a menu of the effects, shown as thumbnails */
        OVERLAY_NEW_FIXTURES,
        OVERLAY_COLOR_PICKER,
        OVERLAY_DIALOG,
        OVERLAY_FILE_BROWSER,
        OVERLAY_HELP,
        OVERLAY_AUDITION,
        OVERLAY_PROBLEMS
    } kind;
    struct menu menu;
    void (*on_item_chosen)(struct editor_ui *editor, const struct menu_item *item);
    int bar_menu; /* the open `enum bar_menu`, or 0 */
    struct color_picker picker;
    struct dialog dialog;
    struct file_browser browser;
    void (*on_file_chosen)(struct editor_ui *editor, const char *path);
    struct scroll scroll;
    struct new_fixtures new_fixtures;
    struct error error; /* why those could not be added */

    /* What the overlay applies to. */
    struct field_ref ref;
    struct span span; /* of the cue that the menu would add */
    bool shows_span;
    int beat;              /* from which the menu would change the metre */
    const char *step_name; /* of the pending edits that the dialog asks about */
};

struct editor_ui {
    struct ui ui;
    struct session session;
    struct overlay overlay;
    struct recent_files recent;
    bool is_closed;

    /* The operation that continues after a dialog has been answered. */
    action_fn *pending_action;
    char *pending_path, *save_path;
    bool imports_rendering;
    struct {
        struct recovery recovery;
        struct document document;
        struct origin origin;
    } recovered; /* unsaved edits from a crash, while the user is asked about them */

    double stage_fraction; /* the stage's fraction of the height */
    struct scroll rig_scroll, inspector_scroll;
    const struct node *inspected;
    const struct node *scroll_target; /* newly selected; panels scroll to it for one frame */
    struct number_drag {
        double start;                /* the value at the press */
        struct short_string applied; /* the last one that was written */
    } number_drag;
    struct {
        uint64_t state; /* of the document and the selection, when these were compared */
        struct name_set compared, mixed; /* the fields of the selected objects */
    } comparison;
    struct effect_samples effect_samples;
    struct stage_panel stage;
    struct timeline_state timeline;
};

#endif
