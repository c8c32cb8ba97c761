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
    editor->inspected = NULL;
    editor->rig_scroll = (struct scroll){0};
    timeline_state_reset(&editor->timeline);
    timeline_hide_notes(&editor->timeline, node_find(editor->session.document.root, "marks"));
    stage_panel_reset(&editor->stage);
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

static bool store_save_path(struct editor_ui *editor, const char *path)
{
    bool is_stored = store_path(&editor->save_path, path);
    if (!is_stored) {
        overlay_alert(&editor->overlay, &editor->ui, "Nothing was written",
                      "There is not enough memory.");
    }
    return is_stored;
}

/* One question names every loss, so that no answer covers a file that the user was not told of. */
static void confirm_losses(struct editor_ui *editor, action_fn *write)
{
    const struct document *document = &editor->session.document;
    const struct origin *origin = &editor->session.origin;
    const char *path = editor->save_path;
    const bool is_show = write == write_show;
    const char *changed = is_show ? storage_conflict(document, origin, path) : NULL;
    const char *commented = is_show ? storage_file_with_comments(document, origin, path) : NULL;
    const bool replaces =
        access(path, F_OK) == 0 && !(is_show && origin->path && path_same_file(origin->path, path));
    if (!changed && !commented && !replaces) {
        write(editor);
        return;
    }
    struct dialog dialog = {.buttons = {{"Overwrite", write}, {"Cancel", NULL}}};
    SDL_snprintf(dialog.title, sizeof dialog.title, "Overwrite %s?",
                 path_name(replaces  ? path
                           : changed ? changed
                                     : commented));
    SDL_snprintf(dialog.text, sizeof dialog.text, "%s%s%s",
                 replaces ? "A file with that name already exists. " : "",
                 changed ? format_text("Another program has changed %s since you opened it, and "
                                       "those changes would be lost. ",
                                       path_name(changed))
                               .text
                         : "",
                 commented
                     ? format_text("Saving removes the comments in %s.", path_name(commented)).text
                     : "");
    overlay_dialog(&editor->overlay, &editor->ui, &dialog);
}

void confirm_and_write(struct editor_ui *editor, const char *path, action_fn *write)
{
    if (store_save_path(editor, path)) {
        confirm_losses(editor, write);
    }
}

static void save_rig_in_show(struct editor_ui *editor)
{
    editor->session.origin.may_change_rig = false;
    confirm_losses(editor, write_show);
}

static void save_rig_in_its_file(struct editor_ui *editor)
{
    editor->session.origin.may_change_rig = true;
    confirm_losses(editor, write_show);
}

static void save_to(struct editor_ui *editor, const char *path)
{
    const struct origin *origin = &editor->session.origin;
    if (origin->rig_path && path_same_file(origin->rig_path, path)) {
        overlay_alert(&editor->overlay, &editor->ui, "The show was not saved",
                      "That file holds this show's rig. Choose another name.");
    } else if (!storage_needs_rig_consent(&editor->session.document, origin, path)) {
        confirm_and_write(editor, path, write_show);
    } else if (store_save_path(editor, path)) {
        struct dialog dialog = {"Where should the changed rig go?",
                                .buttons = {{"Into this show", save_rig_in_show},
                                            {"Into its file", save_rig_in_its_file},
                                            {"Cancel", NULL}}};
        SDL_snprintf(dialog.text, sizeof dialog.text,
                     "The rig came from %s, which other shows may use. Changing that file changes "
                     "them too, and they may no longer load.",
                     path_name(origin->rig_path));
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    }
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
