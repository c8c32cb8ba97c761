/* The editor as its user sees it: a studio, and the state of each panel and of what lies over
 * them. */
#ifndef CUELIGHT_EDITOR_ACTIONS_EDITOR_UI_H
#define CUELIGHT_EDITOR_ACTIONS_EDITOR_UI_H

#include "editor/actions/timeline_state.h"
#include "editor/model/state_dir.h"
#include "editor/stage/backdrop.h"
#include "editor/stage/stage.h"
#include "editor/ui/widgets/color_picker.h"
#include "editor/ui/widgets/file_browser.h"
#include "editor/ui/widgets/menu.h"

struct editor_ui;
typedef void action_fn(struct editor_ui *editor);

/* In points. */
enum { SIDE_POINTS = 220, MARGIN_POINTS = 16, CONTROL_POINTS = 28 };

/* A value that a control edits: a field of an object, or an item of one that is a list. */
struct slot {
    struct node *object;
    const char *name;
    size_t item; /* from 1; or 0 */
};

struct question {
    char title[MAX_MESSAGE_BYTES], text[MAX_MESSAGE_BYTES];
    struct answer {
        const char *text; /* NULL after the last. Enter gives the first, and Esc the last */
        action_fn *run;   /* or NULL */
    } answers[4];
};

/* At most one thing lies over the panels, and takes all input. */
struct overlay {
    enum {
        OVER_NOTHING,
        OVER_MENU,
        OVER_PICKER,
        OVER_QUESTION,
        OVER_FILES,
        OVER_HELP,
        OVER_PROBLEMS
    } kind;
    struct menu menu;
    void (*choose)(struct editor_ui *editor, const struct menu_item *item);
    int bar_menu; /* from 1, where the menu is one of the top bar's */
    struct color_picker picker;
    struct question question;
    struct file_browser browser;
    void (*take_file)(struct editor_ui *editor, const char *path);
    struct scroll scroll;

    /* What it is about. */
    struct slot slot;
    struct span span; /* of the cue that the menu would add */
    bool shows_span;
};

struct stage_panel {
    struct ui *ui;
    struct session *session;
    struct stage_view view; /* it holds still during a drag */
    struct backdrop backdrop;
    int handle; /* being dragged, or -1 */
    bool moves; /* else a drag selects */
    struct point dragged;
};

struct editor_ui {
    struct ui ui;
    struct session session;
    struct overlay overlay;
    struct recent_files recent;
    bool is_closed;

    /* What is to happen once a question has been answered. */
    action_fn *postponed;
    char *postponed_path, *saving_path;
    bool imports_rendering;
    struct {
        struct recovery recovery;
        struct document document;
        struct origin origin;
    } found; /* edits that a crash left behind, while they are on offer */

    double stage_fraction; /* of the height */
    struct scroll rig_scroll, inspector_scroll;
    const struct node *inspected;
    const struct node *revealing; /* in the frame after it was selected */
    struct stage_panel stage;
    struct timeline timeline;
};

#endif
