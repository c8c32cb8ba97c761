#include "editor/panels/file_actions.h"

#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "editor/panels/overlay.h"

#define SHOW_EXTENSIONS ".json .xml"

static const char *name_of(const struct origin *origin)
{
    return origin->path ? path_name(origin->path) : "the untitled show";
}

void take_up_show(struct desk *desk, struct document *document, const struct origin *origin)
{
    if (!studio_adopt(&desk->studio, document, origin)) {
        overlay_alert(desk, "The show did not open",
                      &(struct error){"There is not enough memory."});
    }
    desk->track = desk->inspected = NULL;
    desk->drag = (struct lane_drag){0};
    desk->rig_scroll = desk->lane_scroll = (struct scroll){0};
    desk->wants_fit = true;
    if (origin->path) {
        recent_files_note(&desk->recent, origin->path);
    }
}

static void leave_found(struct desk *desk)
{
    recovery_leave(&desk->found.recovery);
    document_free(&desk->found.document);
}

static void discard_found(struct desk *desk)
{
    recovery_discard(&desk->found.recovery);
    leave_found(desk);
}

static void recover_found(struct desk *desk)
{
    take_up_show(desk, &desk->found.document, &desk->found.origin);
    desk->studio.recovery = desk->found.recovery;
    desk->found.recovery = NO_RECOVERY;
}

void offer_recovery(struct desk *desk, const char *path)
{
    leave_found(desk);
    if (recovery_find(&desk->found.recovery, path, &desk->found.document, &desk->found.origin)) {
        struct question question = {{"Recover unsaved edits?"},
                                    .answers = {{"Recover", recover_found},
                                                {"Discard", discard_found},
                                                {"Later", leave_found}}};
        error_set(&question.text, "The editor ended before its edits to %s were saved.",
                  name_of(&desk->found.origin));
        overlay_ask(desk, &question);
    }
}

bool open_at_once(struct desk *desk, const char *path, struct error *error)
{
    struct document document = {0};
    struct origin origin;
    if (!storage_open(&document, &origin, path, error)) {
        return false;
    }
    take_up_show(desk, &document, &origin);
    if (desk->studio.has_show && origin.path) {
        offer_recovery(desk, origin.path);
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

static void go_on(struct desk *desk)
{
    desk_action *postponed = desk->postponed;
    desk->postponed = NULL;
    if (postponed) {
        postponed(desk);
    }
}

static void write_show(struct desk *desk)
{
    struct error error;
    if (!studio_save(&desk->studio, desk->saving_path, &error)) {
        error_set(&error, "%s. Your edits are still here, and the old file is as it was.",
                  error.message);
        overlay_alert(desk, "The show was not saved", &error);
        return;
    }
    recent_files_note(&desk->recent, desk->studio.origin.path);
    go_on(desk);
}

void write_after_asking(struct desk *desk, const char *path, desk_action *write)
{
    const struct origin *origin = &desk->studio.origin;
    const char *changed =
        write == write_show ? storage_conflict(&desk->studio.document, origin, path) : NULL;
    const char *commented =
        write == write_show ? storage_commented(&desk->studio.document, origin, path) : NULL;
    struct question question = {.answers = {{"Overwrite", write}, {"Cancel", NULL}}};
    if (!keep_path(&desk->saving_path, path)) {
        overlay_alert(desk, "Nothing was written", &(struct error){"There is not enough memory."});
    } else if (changed) {
        error_set(&question.title, "%s has changed on disk", path_name(changed));
        error_set(
            &question.text,
            "Something else has written it since you opened it. Overwriting loses those changes.");
        overlay_ask(desk, &question);
    } else if (commented) {
        error_set(&question.title, "Drop the comments in %s?", path_name(commented));
        error_set(
            &question.text,
            "Saving writes the file anew, without them. To keep them, cancel and make a copy.");
        overlay_ask(desk, &question);
    } else if (access(path, F_OK) == 0 && !(origin->path && path_same_file(origin->path, path))) {
        error_set(&question.title, "Overwrite %s?", path_name(path));
        error_set(&question.text, "A file of that name is there already.");
        overlay_ask(desk, &question);
    } else {
        write(desk);
    }
}

static void save_to(struct desk *desk, const char *path)
{
    write_after_asking(desk, path, write_show);
}

static void ask_where_to_save(struct desk *desk)
{
    const char *path = desk->studio.origin.path;
    overlay_files(desk, (struct file_request){"Save the show", "Save", SHOW_EXTENSIONS, true},
                  path ? path_name(path) : "show.json", save_to);
}

static void save_and_go_on(struct desk *desk)
{
    if (desk->studio.origin.path) {
        save_to(desk, desk->studio.origin.path);
    } else {
        ask_where_to_save(desk);
    }
}

void save_show(struct desk *desk)
{
    desk->postponed = NULL;
    save_and_go_on(desk);
}

void save_show_as(struct desk *desk)
{
    desk->postponed = NULL;
    ask_where_to_save(desk);
}

static void once_edits_are_safe(struct desk *desk, desk_action *then)
{
    const struct studio *studio = &desk->studio;
    struct question question = {
        .text = {"Without saving, your edits are lost."},
        .answers = {{"Save", save_and_go_on}, {"Discard", go_on}, {"Cancel", NULL}}};
    desk->postponed = then;
    if (studio->has_show && storage_has_changes(&studio->document, &studio->origin)) {
        error_set(&question.title, "Save the changes to %s?", name_of(&studio->origin));
        overlay_ask(desk, &question);
    } else {
        go_on(desk);
    }
}

static void start_new(struct desk *desk)
{
    struct document document = {0};
    struct origin origin;
    struct error error;
    if (desk->postponed_path ? storage_open_copy(&document, &origin, desk->postponed_path, &error)
                             : storage_open_new(&document, &origin, &error)) {
        take_up_show(desk, &document, &origin);
    } else {
        overlay_alert(desk, "The show did not open", &error);
    }
}

static void open_postponed(struct desk *desk)
{
    struct error error;
    if (!open_at_once(desk, desk->postponed_path, &error)) {
        overlay_alert(desk, "The show did not open", &error);
    }
}

void new_show(struct desk *desk)
{
    free(desk->postponed_path);
    desk->postponed_path = NULL;
    once_edits_are_safe(desk, start_new);
}

void replace_show(struct desk *desk, const char *path, desk_action *then)
{
    if (keep_path(&desk->postponed_path, path)) {
        once_edits_are_safe(desk, then);
    }
}

void open_example(struct desk *desk, const char *path)
{
    replace_show(desk, path, start_new);
}

void open_path(struct desk *desk, const char *path)
{
    replace_show(desk, path, open_postponed);
}

void open_show(struct desk *desk)
{
    overlay_files(desk, (struct file_request){"Open a show", "Open", SHOW_EXTENSIONS, false}, "",
                  open_path);
}

static void drop_show(struct desk *desk)
{
    studio_drop_show(&desk->studio);
}

void close_show(struct desk *desk)
{
    once_edits_are_safe(desk, drop_show);
}

static void drop_show_and_end(struct desk *desk)
{
    drop_show(desk);
    desk->is_closed = true;
}

void quit_editor(struct desk *desk)
{
    once_edits_are_safe(desk, drop_show_and_end);
}
