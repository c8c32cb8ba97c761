#include "formats/import/import.h"

#include <string.h>
#include <sys/stat.h>

#include "base/path.h"
#include "formats/import/draft_mapping.h"
#include "formats/import/draft_rig.h"
#include "formats/import/readers.h"

/* A sequence's every byte buys some work, since a compressed one holds many effects. */
enum { FREE_BUDGET = 12000000, BUDGET_A_BYTE = 400 };

static const struct format {
    const char *extensions;
    draft_reader *read;
    const char *refusal; /* where there is no reader */
} formats[] = {
    {".lms .las", read_light_o_rama, NULL},
    {".xsq", read_xlights, NULL},
    {".fseq", read_fseq, NULL},
    {".xtiming", read_xtiming, NULL},
    {".txt", read_labels, NULL},
    {".loredit .lorprev", NULL,
     "Light-O-Rama S5's .loredit cannot be read; export it from there as a legacy .lms or .las"},
    {".lcs", NULL,
     "Light-O-Rama's compressed .lcs cannot be read; use the .lms or .las that it was made from"},
    {".eseq", NULL, "an .eseq effect cannot be read; render the sequence as an .fseq"},
    {".xsqz .zip", NULL, "a packed sequence cannot be read; unzip it, and name its .xsq"},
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

static void start(struct draft_show *draft, const struct node *taken_marks)
{
    struct node_builder *builder = &draft->builder;
    draft->root = build_object(builder, NULL, NULL);
    draft->marks = build_list(builder, NULL, "marks");
    draft->tracks = build_list(builder, NULL, "tracks");
    build_number(builder, draft->root, "cuelight", "1");
    for (const struct node *mark = taken_marks ? taken_marks->first_child : NULL; mark;
         mark = mark->next) {
        const struct node *name = node_find(mark, "name");
        builder->failed |= name && name->text && !names_find(&draft->mark_names, name->text) &&
                           !names_add(&draft->mark_names, name->text, draft);
    }
}

static bool finish(struct draft_show *draft, const struct show *rig, struct error *error)
{
    if (draft->marks->first_child) {
        node_attach(draft->root, draft->root->last_child, draft->marks);
    }
    if (rig) {
        const char *file = rig->rig.node->file;
        struct node link = {.kind = NODE_TEXT, .file = file, .text = path_name(file)};
        draft_map_onto(draft, &rig->rig);
        build_copy(&draft->builder, draft->root, "rig",
                   rig->rig.node->parent ? rig->rig.node : &link);
    } else if (!draft_generate_rig(draft, error)) {
        return false;
    }
    node_attach(draft->root, draft->root->last_child, draft->tracks);
    return true;
}

struct node *import_file(const char *path, const struct import_options *options,
                         struct arena *arena, struct error *error)
{
    const struct format *format = format_of(path);
    if (!format || !format->read) {
        error_set(error, "%s: %s", path,
                  format ? format->refusal : "this is of no kind that can be imported");
        return NULL;
    }
    const char *file = arena_text(arena, path, strlen(path));
    struct draft_show draft = {
        .path = file, .log_sink = options->log_sink, .builder = {arena, file, !file}};
    draft_reader *read =
        options->rendered && format->read == read_xlights ? read_xlights_rendered : format->read;
    struct stat status;
    draft.budget =
        FREE_BUDGET + (stat(path, &status) == 0 ? BUDGET_A_BYTE * (uint64_t)status.st_size : 0);
    start(&draft, options->marks);
    bool imported = !draft.builder.failed && read(&draft, error) && !draft.builder.failed &&
                    finish(&draft, options->rig, error);
    if (draft.budget == 0) {
        imported = FAIL(error,
                        "%s: its effects come to far more cues or frames than a file of its size "
                        "should; import its .fseq instead",
                        path);
    } else if (draft.builder.failed) {
        imported = FAIL_NO_MEMORY(error);
    }
    if (imported) {
        draft_tell_fates(&draft);
    }
    draft_free(&draft);
    return imported ? draft.root : NULL;
}
