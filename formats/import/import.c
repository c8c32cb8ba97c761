#include "formats/import/import.h"

#include <string.h>
#include <sys/stat.h>

#include "base/path.h"
#include "formats/import/readers.h"
#include "formats/import/rig_generator.h"
#include "formats/import/rig_mapping.h"

/* The budget grows with the file's size, because a compressed sequence holds many effects. */
enum { BASE_BUDGET = 12000000, BUDGET_PER_BYTE = 400 };

static const struct format {
    const char *extensions;
    import_reader *read;
    const char *unsupported_message; /* when there is no reader */
} formats[] = {
    {".lms .las", read_light_o_rama, NULL},
    {".xsq", read_xlights, NULL},
    {".fseq", read_fseq, NULL},
    {".xtiming", read_xtiming, NULL},
    {".txt", read_labels, NULL},
    {MIDI_EXTENSIONS, read_midi, NULL},
    {".loredit .lorprev", NULL,
     "Light-O-Rama S5's .loredit cannot be read; export it from there as a legacy .lms or .las"},
    {".lcs", NULL,
     "Light-O-Rama's compressed .lcs cannot be read; use the .lms or .las that it was made from"},
    {".eseq", NULL, "an .eseq effect cannot be read; render the sequence as an .fseq"},
    {".xsqz .zip", NULL, "a packed sequence cannot be read; unzip it and import its .xsq"},
    {".vix .tim", NULL, "Vixen's files cannot be read; export an .fseq from it"},
};

static const struct format *format_of(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (path_has_extension_of(path, formats[i].extensions)) {
            return &formats[i];
        }
    }
    return NULL;
}

bool import_recognises(const char *path)
{
    return format_of(path);
}

static void start(struct import_model *model, const struct node *existing_marks)
{
    struct node_builder *builder = &model->builder;
    model->root = build_object(builder, NULL, NULL);
    model->marks = build_list(builder, NULL, "marks");
    model->tracks = build_list(builder, NULL, "tracks");
    build_number(builder, model->root, "cuelight", "1");
    for (const struct node *mark = existing_marks ? existing_marks->first_child : NULL; mark;
         mark = mark->next) {
        const struct node *name = node_find(mark, "name");
        builder->failed |= name && name->text && !names_find(&model->mark_names, name->text) &&
                           !names_add(&model->mark_names, name->text, model);
    }
}

static bool finish(struct import_model *model, const struct show *rig, struct error *error)
{
    if (model->marks->first_child) {
        node_attach(model->root, model->root->last_child, model->marks);
    }
    if (rig) {
        const char *file = rig->rig.node->file;
        struct node link = {.kind = NODE_TEXT, .file = file, .text = path_name(file)};
        import_map_to_rig(model, &rig->rig);
        build_copy(&model->builder, model->root, "rig",
                   rig->rig.node->parent ? rig->rig.node : &link);
    } else if (!import_generate_rig(model, error)) {
        return false;
    }
    node_attach(model->root, model->root->last_child, model->tracks);
    return true;
}

struct node *import_file(const char *path, const struct import_options *options,
                         struct arena *arena, struct error *error)
{
    const struct format *format = format_of(path);
    if (!format || !format->read) {
        error_set(error, "%s: %s", path,
                  format ? format->unsupported_message : "this file type cannot be imported");
        return NULL;
    }
    const char *file = arena_strndup(arena, path, strlen(path));
    struct import_model model = {
        .path = file, .log_sink = options->log_sink, .builder = {arena, file, !file}};
    import_reader *read =
        options->rendered && format->read == read_xlights ? read_xlights_rendered : format->read;
    struct stat status;
    model.budget =
        BASE_BUDGET + (stat(path, &status) == 0 ? BUDGET_PER_BYTE * (uint64_t)status.st_size : 0);
    start(&model, options->marks);
    bool imported = !model.builder.failed && read(&model, error) && !model.builder.failed &&
                    finish(&model, options->rig, error);
    if (model.budget == 0) {
        imported = FAIL(error,
                        "%s: its effects expand to too many cues or frames for a file of its size; "
                        "import its .fseq instead",
                        path);
    } else if (model.builder.failed) {
        imported = FAIL_NO_MEMORY(error);
    }
    if (imported) {
        import_log_summary(&model);
    }
    import_model_free(&model);
    return imported ? model.root : NULL;
}
