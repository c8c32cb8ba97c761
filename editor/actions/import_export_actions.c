#include "editor/actions/import_export_actions.h"

#include <string.h>

#include "base/path.h"
#include "editor/actions/file_actions.h"
#include "editor/actions/overlay.h"
#include "editor/model/fields.h"
#include "editor/model/tempo_edits.h"
#include "formats/export/export.h"

/*
 * Appends to the import log. When it is full the oldest lines are dropped, because the last line
 * has the totals.
 */
static void append_to_log(void *context, const char *message)
{
    char *log = context;
    const char *kept = log;
    message = message[0] == '/' && strstr(message, ": warning: ") ? strstr(message, "warning: ")
                                                                  : message + strspn(message, " ");
    while (kept[0] && strlen(kept) + strlen(message) + 2 > MAX_MESSAGE_BYTES) {
        kept += strcspn(kept, "\n");
        kept += kept[0] != '\0';
    }
    memmove(log, kept, strlen(kept) + 1);
    SDL_strlcat(log, log[0] ? "\n" : "", MAX_MESSAGE_BYTES);
    SDL_strlcat(log, message, MAX_MESSAGE_BYTES);
}

static void import_onto(struct editor_ui *editor, const struct show *rig)
{
    char log[MAX_MESSAGE_BYTES] = "";
    struct import_options options = {rig, editor->imports_rendering, NULL,
                                     &(struct log_sink){append_to_log, log}};
    struct document document = {0};
    struct origin origin;
    struct error error;
    if (storage_import(&document, &origin, editor->pending_path, &options, &error)) {
        set_show(editor, &document, &origin);
        overlay_alert(&editor->overlay, &editor->ui, "Imported", log);
    } else {
        overlay_alert(&editor->overlay, &editor->ui, "Nothing was imported", error.message);
    }
}

static void import_onto_new_rig(struct editor_ui *editor)
{
    import_onto(editor, NULL);
}

static void import_onto_this_rig(struct editor_ui *editor)
{
    import_onto(editor, editor->session.outline.show);
}

static void ask_for_rig(struct editor_ui *editor)
{
    struct dialog dialog = {
        "Keep this rig?",
        "The sequence can be mapped to this rig's fixtures, by name and then by channel, or get a "
        "rig "
        "of its own.",
        {{"New rig", import_onto_new_rig}, {"This rig", import_onto_this_rig}, {"Cancel", NULL}}};
    if (editor->session.has_show && editor->session.problems.errors == 0) {
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    } else {
        import_onto_new_rig(editor);
    }
}

static void choose_rendering(struct editor_ui *editor)
{
    editor->imports_rendering = true;
    ask_for_rig(editor);
}

static void ask_for_rendering(struct editor_ui *editor)
{
    struct dialog dialog = {
        "Use the rendered sequence?",
        "This sequence has a rendered .fseq file. It gives xLights' exact output, but no cues to "
        "edit.",
        {{"Cues", ask_for_rig}, {"Rendered", choose_rendering}, {"Cancel", NULL}}};
    editor->imports_rendering = false;
    if (import_has_rendering(editor->pending_path)) {
        overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    } else {
        ask_for_rig(editor);
    }
}

static void add_marks(struct editor_ui *editor, const char *path)
{
    struct document *document = &editor->session.document;
    struct import_options options = {.marks = node_find(document->root, "marks"),
                                     .log_sink = &editor->session.log_sink};
    struct arena arena = {0};
    struct error error;
    const struct node *imported = import_file(path, &options, &arena, &error);
    const struct node *marks = node_find(imported, "marks");
    for (const struct node *mark = marks ? marks->first_child : NULL; mark; mark = mark->next) {
        document_append(document, edit_container(document, document->root, "marks"),
                        build_copy(&document->builder, NULL, NULL, mark));
    }
    const struct node *tempo = node_find(imported, "tempo");
    if (tempo) {
        edit_set_tempo(document, tempo);
    }
    session_commit(&editor->session, tempo ? "Import tempo and marks" : "Import marks");
    if (!imported) {
        overlay_alert(&editor->overlay, &editor->ui, "Nothing was imported", error.message);
    } else if (path_has_extension_of(path, MIDI_EXTENSIONS)) {
        editor->timeline.view.wants_bars |= tempo != NULL;
        timeline_hide_notes(&editor->timeline, marks);
        log_message(&editor->session.log_sink,
                    "Imported %s%s marks. Notes start hidden; the Marks button shows them",
                    tempo ? "the tempo and " : "",
                    format_count(marks ? node_count(marks) : 0).text);
    }
    arena_free(&arena);
}

void import_path(struct editor_ui *editor, const char *path)
{
    if (editor->session.has_show && path_has_extension_of(path, MARKS_EXTENSIONS)) {
        add_marks(editor, path);
    } else {
        replace_show(editor, path, ask_for_rendering);
    }
}

void import_show(struct editor_ui *editor)
{
    overlay_file_browser(editor,
                         (struct file_request){"Import a sequence, marks or MIDI", "Import",
                                               IMPORT_EXTENSIONS, false},
                         "", import_path);
}

static void write_export(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    struct error error = {"The show has errors. Fix them first."};
    session_wait_for_compile(session);
    if (session->problems.errors == 0 &&
        export_file(&session->stage.compiled.playable, editor->save_path, &error)) {
        log_message(&session->log_sink, "Exported to %s", editor->save_path);
    } else {
        overlay_alert(&editor->overlay, &editor->ui, "Nothing was exported", error.message);
    }
}

static void export_to(struct editor_ui *editor, const char *path)
{
    confirm_and_write(editor, path, write_export);
}

void export_show(struct editor_ui *editor)
{
    const char *name =
        editor->session.origin.path ? path_name(editor->session.origin.path) : "show";
    overlay_file_browser(
        editor,
        (struct file_request){"Export as " EXPORT_EXTENSIONS, "Export", EXPORT_EXTENSIONS, true},
        format_text("%.*s.cuestream", (int)(path_extension(name) - name), name).text, export_to);
}
