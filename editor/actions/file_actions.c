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

void set_show(struct editor_ui *editor, struct document *document, const struct origin *origin)
{
    if (!session_set_document(&editor->session, document, origin)) {
        overlay_alert(&editor->overlay, &editor->ui, "Cannot open the show",
                      "There is not enough memory.");
    }
    editor->timeline.track = editor->inspected = NULL;
    editor->timeline.drag = (struct lane_drag){0};
    editor->rig_scroll = editor->timeline.lane_scroll = (struct scroll){0};
    editor->timeline.wants_fit = true;
    if (origin->path) {
        recent_files_add(&editor->recent, origin->path);
    }
}

static void release_recovered(struct editor_ui *editor)
{
    recovery_release(&editor->recovered.recovery);
    document_free(&editor->recovered.document);
}

static void discard_recovered(struct editor_ui *editor)
{
    recovery_discard(&editor->recovered.recovery);
    release_recovered(editor);
}

static void restore_recovered(struct editor_ui *editor)
{
    set_show(editor, &editor->recovered.document, &editor->recovered.origin);
    editor->session.recovery = editor->recovered.recovery;
    editor->recovered.recovery = NO_RECOVERY;
}

void offer_recovery(struct editor_ui *editor, const char *path)
{
    release_recovered(editor);
    if (recovery_find(&editor->recovered.recovery, path, &editor->recovered.document,
                      &editor->recovered.origin)) {
        struct dialog dialog = {"Recover unsaved edits?",
                                .buttons = {{"Recover", restore_recovered},
                                            {"Discard", discard_recovered},
                                            {"Later", release_recovered}}};
        SDL_snprintf(dialog.text, sizeof dialog.text,
                     "The editor exited before your edits to %s were saved.",
                     name_of(&editor->recovered.origin));
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    }
}

bool open_without_asking(struct editor_ui *editor, const char *path, struct error *error)
{
    struct document document = {0};
    struct origin origin;
    if (!storage_open(&document, &origin, path, error)) {
        return false;
    }
    set_show(editor, &document, &origin);
    if (editor->session.has_show && origin.path) {
        offer_recovery(editor, origin.path);
    }
    return true;
}

/* Replaces `*kept` with a copy of `path`. Returns false if out of memory. */
static bool store_path(char **kept, const char *path)
{
    char *copy = strdup(path);
    free(*kept);
    *kept = copy;
    return copy != NULL;
}

static void run_pending_action(struct editor_ui *editor)
{
    action_fn *pending_action = editor->pending_action;
    editor->pending_action = NULL;
    if (pending_action) {
        pending_action(editor);
    }
}

static void write_show(struct editor_ui *editor)
{
    struct error error;
    if (!session_save(&editor->session, editor->save_path, &error)) {
        error_set(&error, "%s. Your edits are still open, and the existing file is unchanged.",
                  error.message);
        overlay_alert(&editor->overlay, &editor->ui, "The show was not saved", error.message);
        return;
    }
    recent_files_add(&editor->recent, editor->session.origin.path);
    run_pending_action(editor);
}

void confirm_and_write(struct editor_ui *editor, const char *path, action_fn *write)
{
    const struct origin *origin = &editor->session.origin;
    const char *changed =
        write == write_show ? storage_conflict(&editor->session.document, origin, path) : NULL;
    const char *commented =
        write == write_show ? storage_file_with_comments(&editor->session.document, origin, path)
                            : NULL;
    struct dialog dialog = {.buttons = {{"Overwrite", write}, {"Cancel", NULL}}};
    if (!store_path(&editor->save_path, path)) {
        overlay_alert(&editor->overlay, &editor->ui, "Nothing was written",
                      "There is not enough memory.");
    } else if (changed) {
        SDL_snprintf(dialog.title, sizeof dialog.title, "%s has changed on disk",
                     path_name(changed));
        SDL_snprintf(
            dialog.text, sizeof dialog.text,
            "Another program has changed it since you opened it. Overwriting loses those changes.");
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    } else if (commented) {
        SDL_snprintf(dialog.title, sizeof dialog.title, "Remove the comments in %s?",
                     path_name(commented));
        SDL_snprintf(
            dialog.text, sizeof dialog.text,
            "Saving rewrites the file without its comments. To keep them, cancel and make a copy.");
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    } else if (access(path, F_OK) == 0 && !(origin->path && path_same_file(origin->path, path))) {
        SDL_snprintf(dialog.title, sizeof dialog.title, "Overwrite %s?", path_name(path));
        SDL_snprintf(dialog.text, sizeof dialog.text, "A file with that name already exists.");
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    } else {
        write(editor);
    }
}

static void save_to(struct editor_ui *editor, const char *path)
{
    confirm_and_write(editor, path, write_show);
}

static void ask_where_to_save(struct editor_ui *editor)
{
    const char *path = editor->session.origin.path;
    overlay_file_browser(editor,
                         (struct file_request){"Save the show", "Save", SHOW_EXTENSIONS, true},
                         path ? path_name(path) : "show.json", save_to);
}

static void save_and_continue(struct editor_ui *editor)
{
    if (editor->session.origin.path) {
        save_to(editor, editor->session.origin.path);
    } else {
        ask_where_to_save(editor);
    }
}

void save_show(struct editor_ui *editor)
{
    editor->pending_action = NULL;
    save_and_continue(editor);
}

void save_show_as(struct editor_ui *editor)
{
    editor->pending_action = NULL;
    ask_where_to_save(editor);
}

static void confirm_unsaved_changes(struct editor_ui *editor, action_fn *then)
{
    const struct session *session = &editor->session;
    struct dialog dialog = {.text = "Your edits will be lost if you do not save them.",
                            .buttons = {{"Save", save_and_continue},
                                        {"Discard", run_pending_action},
                                        {"Cancel", NULL}}};
    editor->pending_action = then;
    if (session->has_show && storage_has_changes(&session->document, &session->origin)) {
        SDL_snprintf(dialog.title, sizeof dialog.title, "Save the changes to %s?",
                     name_of(&session->origin));
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    } else {
        run_pending_action(editor);
    }
}

static void start_new(struct editor_ui *editor)
{
    struct document document = {0};
    struct origin origin;
    struct error error;
    if (editor->pending_path ? storage_open_copy(&document, &origin, editor->pending_path, &error)
                             : storage_open_new(&document, &origin, &error)) {
        set_show(editor, &document, &origin);
    } else {
        overlay_alert(&editor->overlay, &editor->ui, "Cannot open the show", error.message);
    }
}

static void open_pending_path(struct editor_ui *editor)
{
    struct error error;
    if (!open_without_asking(editor, editor->pending_path, &error)) {
        overlay_alert(&editor->overlay, &editor->ui, "Cannot open the show", error.message);
    }
}

void new_show(struct editor_ui *editor)
{
    free(editor->pending_path);
    editor->pending_path = NULL;
    confirm_unsaved_changes(editor, start_new);
}

void replace_show(struct editor_ui *editor, const char *path, action_fn *then)
{
    if (store_path(&editor->pending_path, path)) {
        confirm_unsaved_changes(editor, then);
    }
}

void open_example(struct editor_ui *editor, const char *path)
{
    replace_show(editor, path, start_new);
}

void open_path(struct editor_ui *editor, const char *path)
{
    replace_show(editor, path, open_pending_path);
}

void open_show(struct editor_ui *editor)
{
    overlay_file_browser(editor,
                         (struct file_request){"Open a show", "Open", SHOW_EXTENSIONS, false}, "",
                         open_path);
}

static void close_without_asking(struct editor_ui *editor)
{
    session_close_show(&editor->session);
}

void close_show(struct editor_ui *editor)
{
    confirm_unsaved_changes(editor, close_without_asking);
}

static void close_show_and_quit(struct editor_ui *editor)
{
    close_without_asking(editor);
    editor->is_closed = true;
}

void quit_editor(struct editor_ui *editor)
{
    confirm_unsaved_changes(editor, close_show_and_quit);
}
