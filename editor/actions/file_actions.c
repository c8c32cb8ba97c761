#include "editor/actions/file_actions.h"

#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "editor/actions/overlay.h"

#define SHOW_EXTENSIONS ".json .xml"

static const char *name_of(const struct origin *origin)
{
    return origin->path ? path_name(origin->path) : "the untitled show";
}

void take_up_show(struct editor_ui *editor, struct document *document, const struct origin *origin)
{
    if (!session_adopt(&editor->session, document, origin)) {
        overlay_alert(&editor->overlay, &editor->ui, "The show did not open",
                      "There is not enough memory.");
    }
    editor->timeline.track = editor->inspected = NULL;
    editor->timeline.drag = (struct lane_drag){0};
    editor->rig_scroll = editor->timeline.lane_scroll = (struct scroll){0};
    editor->timeline.wants_fit = true;
    if (origin->path) {
        recent_files_note(&editor->recent, origin->path);
    }
}

static void leave_found(struct editor_ui *editor)
{
    recovery_leave(&editor->found.recovery);
    document_free(&editor->found.document);
}

static void discard_found(struct editor_ui *editor)
{
    recovery_discard(&editor->found.recovery);
    leave_found(editor);
}

static void recover_found(struct editor_ui *editor)
{
    take_up_show(editor, &editor->found.document, &editor->found.origin);
    editor->session.recovery = editor->found.recovery;
    editor->found.recovery = NO_RECOVERY;
}

void offer_recovery(struct editor_ui *editor, const char *path)
{
    leave_found(editor);
    if (recovery_find(&editor->found.recovery, path, &editor->found.document,
                      &editor->found.origin)) {
        struct question question = {"Recover unsaved edits?",
                                    .answers = {{"Recover", recover_found},
                                                {"Discard", discard_found},
                                                {"Later", leave_found}}};
        SDL_snprintf(question.text, sizeof question.text,
                     "The editor ended before its edits to %s were saved.",
                     name_of(&editor->found.origin));
        overlay_ask(&editor->overlay, &editor->ui, &question);
    }
}

bool open_at_once(struct editor_ui *editor, const char *path, struct error *error)
{
    struct document document = {0};
    struct origin origin;
    if (!storage_open(&document, &origin, path, error)) {
        return false;
    }
    take_up_show(editor, &document, &origin);
    if (editor->session.has_show && origin.path) {
        offer_recovery(editor, origin.path);
    }
    return true;
}

/* False when memory runs out. */
static bool keep_path(char **kept, const char *path)
{
    char *copy = strdup(path);
    free(*kept);
    *kept = copy;
    return copy != NULL;
}

static void go_on(struct editor_ui *editor)
{
    action_fn *postponed = editor->postponed;
    editor->postponed = NULL;
    if (postponed) {
        postponed(editor);
    }
}

static void write_show(struct editor_ui *editor)
{
    struct error error;
    if (!session_save(&editor->session, editor->saving_path, &error)) {
        error_set(&error, "%s. Your edits are still here, and the old file is as it was.",
                  error.message);
        overlay_alert(&editor->overlay, &editor->ui, "The show was not saved", error.message);
        return;
    }
    recent_files_note(&editor->recent, editor->session.origin.path);
    go_on(editor);
}

void write_after_asking(struct editor_ui *editor, const char *path, action_fn *write)
{
    const struct origin *origin = &editor->session.origin;
    const char *changed =
        write == write_show ? storage_conflict(&editor->session.document, origin, path) : NULL;
    const char *commented =
        write == write_show ? storage_commented(&editor->session.document, origin, path) : NULL;
    struct question question = {.answers = {{"Overwrite", write}, {"Cancel", NULL}}};
    if (!keep_path(&editor->saving_path, path)) {
        overlay_alert(&editor->overlay, &editor->ui, "Nothing was written",
                      "There is not enough memory.");
    } else if (changed) {
        SDL_snprintf(question.title, sizeof question.title, "%s has changed on disk",
                     path_name(changed));
        SDL_snprintf(
            question.text, sizeof question.text,
            "Something else has written it since you opened it. Overwriting loses those changes.");
        overlay_ask(&editor->overlay, &editor->ui, &question);
    } else if (commented) {
        SDL_snprintf(question.title, sizeof question.title, "Drop the comments in %s?",
                     path_name(commented));
        SDL_snprintf(
            question.text, sizeof question.text,
            "Saving writes the file anew, without them. To keep them, cancel and make a copy.");
        overlay_ask(&editor->overlay, &editor->ui, &question);
    } else if (access(path, F_OK) == 0 && !(origin->path && path_same_file(origin->path, path))) {
        SDL_snprintf(question.title, sizeof question.title, "Overwrite %s?", path_name(path));
        SDL_snprintf(question.text, sizeof question.text, "A file of that name is there already.");
        overlay_ask(&editor->overlay, &editor->ui, &question);
    } else {
        write(editor);
    }
}

static void save_to(struct editor_ui *editor, const char *path)
{
    write_after_asking(editor, path, write_show);
}

static void ask_where_to_save(struct editor_ui *editor)
{
    const char *path = editor->session.origin.path;
    overlay_files(editor, (struct file_request){"Save the show", "Save", SHOW_EXTENSIONS, true},
                  path ? path_name(path) : "show.json", save_to);
}

static void save_and_go_on(struct editor_ui *editor)
{
    if (editor->session.origin.path) {
        save_to(editor, editor->session.origin.path);
    } else {
        ask_where_to_save(editor);
    }
}

void save_show(struct editor_ui *editor)
{
    editor->postponed = NULL;
    save_and_go_on(editor);
}

void save_show_as(struct editor_ui *editor)
{
    editor->postponed = NULL;
    ask_where_to_save(editor);
}

static void once_edits_are_safe(struct editor_ui *editor, action_fn *then)
{
    const struct session *session = &editor->session;
    struct question question = {
        .text = "Without saving, your edits are lost.",
        .answers = {{"Save", save_and_go_on}, {"Discard", go_on}, {"Cancel", NULL}}};
    editor->postponed = then;
    if (session->has_show && storage_has_changes(&session->document, &session->origin)) {
        SDL_snprintf(question.title, sizeof question.title, "Save the changes to %s?",
                     name_of(&session->origin));
        overlay_ask(&editor->overlay, &editor->ui, &question);
    } else {
        go_on(editor);
    }
}

static void start_new(struct editor_ui *editor)
{
    struct document document = {0};
    struct origin origin;
    struct error error;
    if (editor->postponed_path
            ? storage_open_copy(&document, &origin, editor->postponed_path, &error)
            : storage_open_new(&document, &origin, &error)) {
        take_up_show(editor, &document, &origin);
    } else {
        overlay_alert(&editor->overlay, &editor->ui, "The show did not open", error.message);
    }
}

static void open_postponed(struct editor_ui *editor)
{
    struct error error;
    if (!open_at_once(editor, editor->postponed_path, &error)) {
        overlay_alert(&editor->overlay, &editor->ui, "The show did not open", error.message);
    }
}

void new_show(struct editor_ui *editor)
{
    free(editor->postponed_path);
    editor->postponed_path = NULL;
    once_edits_are_safe(editor, start_new);
}

void replace_show(struct editor_ui *editor, const char *path, action_fn *then)
{
    if (keep_path(&editor->postponed_path, path)) {
        once_edits_are_safe(editor, then);
    }
}

void open_example(struct editor_ui *editor, const char *path)
{
    replace_show(editor, path, start_new);
}

void open_path(struct editor_ui *editor, const char *path)
{
    replace_show(editor, path, open_postponed);
}

void open_show(struct editor_ui *editor)
{
    overlay_files(editor, (struct file_request){"Open a show", "Open", SHOW_EXTENSIONS, false}, "",
                  open_path);
}

static void drop_show(struct editor_ui *editor)
{
    session_drop_show(&editor->session);
}

void close_show(struct editor_ui *editor)
{
    once_edits_are_safe(editor, drop_show);
}

static void drop_show_and_end(struct editor_ui *editor)
{
    drop_show(editor);
    editor->is_closed = true;
}

void quit_editor(struct editor_ui *editor)
{
    once_edits_are_safe(editor, drop_show_and_end);
}
