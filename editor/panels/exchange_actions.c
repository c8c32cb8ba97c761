#include "editor/panels/exchange_actions.h"

#include <string.h>

#include "base/path.h"
#include "editor/edit/fields.h"
#include "editor/panels/file_actions.h"
#include "editor/panels/overlay.h"
#include "formats/export/export.h"

/* Where there is too much to tell, the oldest goes, since the last line has the totals. */
static void gather_message(void *context, const char *message)
{
    struct error *all = context;
    const char *kept = all->message;
    message = message[0] == '/' && strstr(message, ": warning: ") ? strstr(message, "warning: ")
                                                                  : message + strspn(message, " ");
    while (kept[0] && strlen(kept) + strlen(message) + 2 > sizeof all->message) {
        kept += strcspn(kept, "\n");
        kept += kept[0] != '\0';
    }
    error_set(all, "%s%s%s", kept, kept[0] ? "\n" : "", message);
}

static void import_onto(struct desk *desk, const struct show *rig)
{
    struct error message = {""};
    struct import_options options = {rig, desk->imports_rendering, NULL,
                                     &(struct log_sink){gather_message, &message}};
    struct document document = {0};
    struct origin origin;
    struct error error;
    if (storage_import(&document, &origin, desk->postponed_path, &options, &error)) {
        take_up_show(desk, &document, &origin);
        overlay_alert(desk, "Imported", &message);
    } else {
        overlay_alert(desk, "Nothing was imported", &error);
    }
}

static void import_onto_new_rig(struct desk *desk)
{
    import_onto(desk, NULL);
}

static void import_onto_this_rig(struct desk *desk)
{
    import_onto(desk, desk->studio.outline.show);
}

static void ask_for_rig(struct desk *desk)
{
    struct question question = {
        {"Keep this rig?"},
        {"The sequence can go onto this rig's fixtures, by name and then by channel, or get a rig "
         "of its own."},
        {{"New rig", import_onto_new_rig}, {"This rig", import_onto_this_rig}, {"Cancel", NULL}}};
    if (desk->studio.has_show && desk->studio.problems.errors == 0) {
        overlay_ask(desk, &question);
    } else {
        import_onto_new_rig(desk);
    }
}

static void choose_rendering(struct desk *desk)
{
    desk->imports_rendering = true;
    ask_for_rig(desk);
}

static void ask_for_rendering(struct desk *desk)
{
    struct question question = {
        {"Use the rendered light?"},
        {"The sequence's .fseq lies beside it. That gives xLights' exact light, but no cues to "
         "edit."},
        {{"Cues", ask_for_rig}, {"Exact light", choose_rendering}, {"Cancel", NULL}}};
    desk->imports_rendering = false;
    if (import_has_rendering(desk->postponed_path)) {
        overlay_ask(desk, &question);
    } else {
        ask_for_rig(desk);
    }
}

static void add_marks(struct desk *desk, const char *path)
{
    struct document *document = &desk->studio.document;
    struct import_options options = {.marks = node_find(document->root, "marks"),
                                     .log_sink = &desk->studio.log_sink};
    struct arena arena = {0};
    struct error error;
    const struct node *imported = import_file(path, &options, &arena, &error);
    const struct node *marks = node_find(imported, "marks");
    for (const struct node *mark = marks ? marks->first_child : NULL; mark; mark = mark->next) {
        document_append(document, edit_container(document, document->root, "marks"),
                        build_copy(&document->builder, NULL, NULL, mark));
    }
    studio_commit(&desk->studio, "Import marks");
    if (!imported) {
        overlay_alert(desk, "Nothing was imported", &error);
    }
    arena_free(&arena);
}

void import_path(struct desk *desk, const char *path)
{
    if (desk->studio.has_show && path_has_extension_of(path, MARKS_EXTENSIONS)) {
        add_marks(desk, path);
    } else {
        replace_show(desk, path, ask_for_rendering);
    }
}

void import_show(struct desk *desk)
{
    overlay_files(
        desk,
        (struct file_request){"Import a sequence or marks", "Import", IMPORT_EXTENSIONS, false}, "",
        import_path);
}

static void write_export(struct desk *desk)
{
    struct studio *studio = &desk->studio;
    struct error error = {"The show has errors. Mend them first."};
    if (studio->problems.errors == 0 &&
        export_file(&studio->product.playable, desk->saving_path, &error)) {
        log_message(&studio->log_sink, "Exported to %s", desk->saving_path);
    } else {
        overlay_alert(desk, "Nothing was exported", &error);
    }
}

static void export_to(struct desk *desk, const char *path)
{
    write_after_asking(desk, path, write_export);
}

void export_show(struct desk *desk)
{
    const char *name = desk->studio.origin.path ? path_name(desk->studio.origin.path) : "show";
    overlay_files(
        desk,
        (struct file_request){"Export as " EXPORT_EXTENSIONS, "Export", EXPORT_EXTENSIONS, true},
        format_text("%.*s.cuestream", (int)(path_extension(name) - name), name).text, export_to);
}
