#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/path.h"
#include "base/random.h"
#include "editor/model/storage.h"
#include "formats/document/document_file.h"

uint64_t storage_rig_hash(const struct document *document, const struct origin *origin)
{
    struct bytes text = {0};
    struct error error;
    uint64_t hash = 0;
    if (origin->rig_path && document_format(node_find(document->root, "rig"), &rig_schema,
                                            origin->rig_path, &text, &error)) {
        for (size_t i = 0; i < text.size; i++) {
            hash = random_mix(hash + text.data[i]);
        }
    }
    bytes_free(&text);
    return hash;
}

bool storage_has_changes(const struct document *document, const struct origin *origin)
{
    return document_state(document) != origin->saved_state;
}

static bool rig_has_changes(const struct document *document, const struct origin *origin)
{
    return origin->rig_path && (storage_rig_hash(document, origin) != origin->rig_hash ||
                                access(origin->rig_path, F_OK) != 0);
}

static bool writes_rig(const struct document *document, const struct origin *origin)
{
    return origin->may_change_rig && rig_has_changes(document, origin);
}

bool storage_needs_rig_consent(const struct document *document, const struct origin *origin,
                               const char *path)
{
    bool is_same_show = origin->path && path_same_file(origin->path, path);
    return !(is_same_show && origin->may_change_rig) && rig_has_changes(document, origin);
}

static bool changed_on_disk(const char *path, uint64_t seen)
{
    uint64_t now = file_fingerprint(path);
    return now != 0 && now != seen;
}

const char *storage_conflict(const struct document *document, const struct origin *origin,
                             const char *path)
{
    if (origin->path && path_same_file(origin->path, path) &&
        changed_on_disk(path, origin->fingerprint)) {
        return origin->path;
    }
    return writes_rig(document, origin) &&
                   changed_on_disk(origin->rig_path, origin->rig_fingerprint)
               ? origin->rig_path
               : NULL;
}

const char *storage_file_with_comments(const struct document *document, const struct origin *origin,
                                       const char *path)
{
    if (document_has_comments(path)) {
        return path;
    }
    return writes_rig(document, origin) && document_has_comments(origin->rig_path)
               ? origin->rig_path
               : NULL;
}

struct saving {
    const char *path;
    struct bytes show;
    const struct node *rig; /* NULL if the rig need not be written */
    const char *rig_path;   /* NULL if the rig goes into the show */
};

/*
 * The rig is replaced after the show's temporary file is written, and before that file is renamed.
 */
static bool write_both(FILE *file, const void *context, struct error *error)
{
    const struct saving *saving = context;
    if (fwrite(saving->show.data, 1, saving->show.size, file) != saving->show.size ||
        fflush(file) != 0) {
        return FAIL_ERRNO(error, saving->path, "write");
    }
    return !saving->rig || document_save(saving->rig, &rig_schema, saving->rig_path, error);
}

static bool format_show(const struct document *document, const struct origin *origin,
                        struct saving *saving, struct error *error)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = document->root->file};
    struct node *root = build_object(&builder, NULL, NULL);
    for (const struct node *field = document->root->first_child; field; field = field->next) {
        if (saving->rig_path && strcmp(field->key, "rig") == 0) {
            build_text(&builder, root, "rig", origin->rig_reference);
        } else {
            build_copy(&builder, root, field->key, field);
        }
    }
    bool formatted = builder.failed
                         ? FAIL_NO_MEMORY(error)
                         : document_format(root, &show_schema, saving->path, &saving->show, error);
    arena_free(&arena);
    return formatted;
}

bool storage_save(struct document *document, struct origin *origin, const char *path,
                  struct error *error)
{
    if (origin->rig_path && path_same_file(origin->rig_path, path)) {
        return FAIL(error, "%s holds this show's rig; choose another name", path);
    }
    struct saving saving = {.path = path_keep_absolute(&document->arena, path),
                            .rig_path = origin->rig_path};
    if (writes_rig(document, origin)) {
        saving.rig = node_find(document->root, "rig");
    } else if (rig_has_changes(document, origin)) {
        saving.rig_path = NULL;
    }
    bool saved = (saving.path || FAIL_NO_MEMORY(error)) &&
                 format_show(document, origin, &saving, error) &&
                 file_replace(saving.path, write_both, &saving, error);
    bytes_free(&saving.show);
    if (saved) {
        origin->path = document->builder.file = saving.path;
        origin->rig_path = saving.rig_path;
        origin->fingerprint = file_fingerprint(saving.path);
        origin->rig_fingerprint =
            saving.rig ? file_fingerprint(origin->rig_path) : origin->rig_fingerprint;
        origin->rig_hash = storage_rig_hash(document, origin);
        origin->saved_state = document_state(document);
    }
    return saved;
}
