#include "editor/actions/media_actions.h"

#include <math.h>

#include "base/path.h"
#include "editor/actions/file_actions.h"
#include "editor/actions/import_export_actions.h"
#include "editor/actions/overlay.h"

static void set_audio(struct editor_ui *editor, const char *path)
{
    struct document *document = &editor->session.document;
    int64_t length_us;
    struct error error;
    if (!audio_file_length(path, &length_us, &error) && length_us == 0) {
        overlay_alert(&editor->overlay, &editor->ui, "This audio cannot be played", error.message);
        return;
    }
    edit_path(document, edit_container(document, document->root, "audio"), "file", path);
    session_commit(&editor->session, "Choose audio");
    log_message(&editor->session.log_sink,
                "To snap to this music, choose Find beats from the Music menu");
    editor->timeline.wants_fit = true;
}

void choose_audio(struct editor_ui *editor)
{
    overlay_file_browser(
        editor, (struct file_request){"Choose the show's audio", "Choose", AUDIO_EXTENSIONS, false},
        "", set_audio);
}

/* If the rig had no photo, the new one is placed a little wider than the LEDs. */
static void set_photo(struct editor_ui *editor, const char *path)
{
    struct document *document = &editor->session.document;
    const struct rig *rig = &editor->session.outline.show->rig;
    struct node *photo = edit_container(document, editable(rig->node), "photo");
    struct area area = rig_area(rig);
    double margin = ceil(fmax(area.max.x - area.min.x, area.max.y - area.min.y) / 4);
    edit_path(document, photo, "file", path);
    if (!rig->photo.node) {
        edit_number(document, photo, "x", floor(area.min.x) - margin);
        edit_number(document, photo, "y", floor(area.min.y) - margin);
        edit_number(document, photo, "width", ceil(area.max.x - area.min.x) + 2 * fmax(1, margin));
    }
    session_commit(&editor->session, "Choose photo");
    selection_set(&editor->session.selection, photo);
    editor->stage.wants_fit = true;
}

void choose_photo(struct editor_ui *editor)
{
    overlay_file_browser(
        editor,
        (struct file_request){"Choose a photo for the stage", "Choose", PHOTO_EXTENSIONS, false},
        "", set_photo);
}

static void start_music_job(struct editor_ui *editor, enum music_goal goal)
{
    struct session *session = &editor->session;
    const char *path = session->outline.show->audio.path;
    struct error error = {"The show has no audio; choose some first."};
    if (path && music_job_start(&session->music_job, goal, &session->document, path, &error)) {
        editor->timeline.view.wants_bars = true;
    } else {
        overlay_alert(&editor->overlay, &editor->ui, "The music cannot be analysed", error.message);
    }
}

void find_beats(struct editor_ui *editor)
{
    start_music_job(editor, GOAL_BEATS);
}

void find_sections(struct editor_ui *editor)
{
    start_music_job(editor, GOAL_MARKS);
}

static void start_draft(struct editor_ui *editor)
{
    start_music_job(editor, GOAL_DRAFT);
}

void draft_show(struct editor_ui *editor)
{
    if (music_job_would_lose_edits(&editor->session.music_job, &editor->session.document)) {
        overlay_dialog(
            &editor->overlay, &editor->ui,
            &(struct dialog){"Replace the draft with another take?",
                             "The tracks in the folder \"draft\" and their patterns are replaced, "
                             "with any edits to them. To keep a track, change its folder first.",
                             {{"Replace", start_draft}, {"Cancel", NULL}}});
    } else {
        start_draft(editor);
    }
}

void cancel_music_job(struct editor_ui *editor)
{
    music_job_cancel(&editor->session.music_job);
    log_message(&editor->session.log_sink, "Cancelled; the show is unchanged");
}

void handle_dropped_file(struct editor_ui *editor, const char *path)
{
    bool is_photo = path_has_extension_of(path, PHOTO_EXTENSIONS);
    if (!is_photo && !path_has_extension_of(path, AUDIO_EXTENSIONS " .m4a .aac .wma")) {
        (import_recognises(path) ? import_path : open_path)(editor, path);
        return;
    }
    if (!editor->session.has_show) {
        new_show(editor);
    }
    if (editor->session.has_show) {
        (is_photo ? set_photo : set_audio)(editor, path);
    }
}
