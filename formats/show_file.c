#include "formats/show_file.h"

#include "formats/fseq/fseq.h"
#include "formats/picture/picture_file.h"

const struct show_readers show_file_readers = {.document = document_read,
                                               .recording = fseq_read,
                                               .bitmap = cue_bitmap_read,
                                               .reads_audio = true};

struct show *show_file_load(const char *path, struct problems *problems)
{
    size_t errors_before = problems->errors;
    struct arena arena = {0};
    const struct node *root = document_read(path, &show_schema, &arena, problems);
    struct show *show = root ? show_build(&arena, root, &show_file_readers, problems) : NULL;
    arena_free(&arena);
    if (problems->errors > errors_before) {
        show_free(show);
        return NULL;
    }
    return show;
}

bool show_file_save(const struct show *show, const char *path, struct error *error)
{
    return show->node ? document_save(show->node, &show_schema, path, error)
                      : document_save(show->rig.node, &rig_schema, path, error);
}
