#include "editor/edit/storage.h"

#include <string.h>
#include <unistd.h>

#include "devices/base/file.h"
#include "devices/base/path.h"
#include "devices/base/random.h"
#include "editor/edit/fields.h"
#include "formats/document_file.h"
#include "formats/json.h"
#include "formats/stream_file.h"

static const char starter[] =
    "{\"cuelight\": 1, \"tempo\": {\"bpm\": 120}, \"rig\": {"
    "\"buses\": [{\"name\": \"main\", \"type\": \"i2c\", \"clock\": 400000, \"path\": "
    "\"/dev/i2c-1\"}],"
    "\"devices\": [{\"name\": \"chip\", \"chip\": \"pca9955\", \"bus\": \"main\", \"address\": "
    "\"0x60\"}],"
    "\"fixtures\": [{\"name\": \"arch\", \"device\": \"chip\", \"colors\": \"rgb\", \"count\": 5, "
    "\"place\":"
    "{\"shape\": \"arc\", \"x\": 0, \"y\": 0, \"radius\": 20, \"size\": 4}},"
    "{\"name\": \"lamp\", \"device\": \"chip\", \"channel\": 15, \"place\":"
    "{\"shape\": \"point\", \"x\": 0, \"y\": 0, \"size\": 4}}]},"
    "\"tracks\": [{\"target\": \"arch\"}, {\"target\": \"lamp\"}]}";

/* Absolute, so that it means the same to a later run from another folder. NULL without memory. */
static const char *keep_path(struct arena *arena, const char *path)
{
    char *absolute = path_absolute(path);
    const char *kept = absolute ? arena_text(arena, absolute, strlen(absolute)) : NULL;
    free(absolute);
    return kept;
}

static struct node *read_object(const char *path, const struct schema *schema, struct arena *arena,
                                struct error *error)
{
    struct problems problems = {0};
    struct node *root = document_read(path, schema, arena, &problems);
    const struct node *version = node_find(root, "cuelight");
    if (problems.errors > 0) {
        error_set(error, "%s",
                  problems.list.count > 0 ? problems.list.items[0].message : "out of memory");
    } else if (!root || root->kind != NODE_OBJECT) {
        error_set(error, "%s: this is neither a show nor a rig", path);
    } else if (version && version->text && strtod(version->text, NULL) > FORMAT_VERSION) {
        error_set(error, "%s: this file is from a newer Cuelight; update this one", path);
    } else {
        problems_free(&problems);
        return root;
    }
    problems_free(&problems);
    return NULL;
}

/* As it would be written to its own file; 0 on failure. */
static uint64_t hash_rig(const struct document *document, const struct origin *origin)
{
    struct bytes text = {0};
    struct error error;
    uint64_t hash = 0;
    if (origin->rig_path && document_spell(node_find(document->root, "rig"), &rig_schema,
                                           origin->rig_path, &text, &error)) {
        for (size_t i = 0; i < text.size; i++) {
            hash = random_mix(hash + text.data[i]);
        }
    }
    bytes_free(&text);
    return hash;
}

/* Puts the rig's own tree in the place of its path. */
static bool graft_rig(struct node *root, struct arena *arena, struct origin *origin,
                      struct error *error)
{
    struct node *link = node_find(root, "rig");
    if (!link || link->kind != NODE_TEXT) {
        return (link && link->kind == NODE_OBJECT) ||
               FAIL(error, "%s: this show has no rig; add \"rig\": {}", root->file);
    }
    char *path = path_find(link->file, link->text);
    origin->rig_path = path ? keep_path(arena, path) : NULL;
    free(path);
    if (!origin->rig_path) {
        return FAIL_NO_MEMORY(error);
    }
    origin->rig_spelling = link->text;
    origin->rig_seen = file_fingerprint(origin->rig_path);
    struct node *rig = read_object(origin->rig_path, &rig_schema, arena, error);
    if (rig) {
        rig->key = link->key;
        node_attach(root, link, rig);
        node_detach(link);
    }
    return rig != NULL;
}

static struct node *show_on_rig(const char *path, struct arena *arena)
{
    struct node_builder builder = {.arena = arena, .file = path};
    struct node *root = build_object(&builder, NULL, NULL);
    build_number(&builder, root, "cuelight", "1");
    build_text(&builder, root, "rig", path_name(path));
    return builder.failed ? NULL : root;
}

bool storage_open(struct document *document, struct origin *origin, const char *path,
                  struct error *error)
{
    if (stream_file_is(path)) {
        return FAIL(error, "%s: a stream has no cues to edit; open the show that it came from",
                    path);
    }
    struct arena arena = {0};
    *origin = (struct origin){.path = keep_path(&arena, path), .seen = file_fingerprint(path)};
    error_set(error, "out of memory");
    struct node *root =
        origin->path ? read_object(origin->path, &show_schema, &arena, error) : NULL;
    if (root && show_schema_of(root) == &rig_schema) {
        root = show_on_rig(origin->path, &arena);
        origin->path = NULL;
    }
    if (!root || !graft_rig(root, &arena, origin, error)) {
        arena_free(&arena);
        *origin = (struct origin){0};
        return false;
    }
    document_init(document, &arena, root);
    origin->rig_content = hash_rig(document, origin);
    return true;
}

bool storage_open_copy(struct document *document, struct origin *origin, const char *path,
                       struct error *error)
{
    bool opened = storage_open(document, origin, path, error);
    *origin = (struct origin){0};
    return opened;
}

bool storage_import(struct document *document, struct origin *origin, const char *path,
                    const struct import_options *options, struct error *error)
{
    struct arena arena = {0};
    const char *file = keep_path(&arena, path);
    error_set(error, "out of memory");
    struct node *root = file ? import_file(file, options, &arena, error) : NULL;
    *origin = (struct origin){0};
    if (!root || !graft_rig(root, &arena, &(struct origin){0}, error)) {
        arena_free(&arena);
        return false;
    }
    document_init(document, &arena, root);
    origin->saved_state = UINT64_MAX;
    return true;
}

bool storage_open_new(struct document *document, struct origin *origin, struct error *error)
{
    struct arena arena = {0};
    const char *file = keep_path(&arena, "untitled.json");
    struct node *root = file ? json_parse(starter, strlen(starter), file, &arena, error) : NULL;
    if (!root) {
        arena_free(&arena);
        return FAIL_NO_MEMORY(error);
    }
    document_init(document, &arena, root);
    *origin = (struct origin){0};
    return true;
}

bool storage_has_changes(const struct document *document, const struct origin *origin)
{
    return document_state(document) != origin->saved_state;
}

static bool rig_has_changes(const struct document *document, const struct origin *origin)
{
    return origin->rig_path && (hash_rig(document, origin) != origin->rig_content ||
                                access(origin->rig_path, F_OK) != 0);
}

static bool differs_from_seen(const char *path, uint64_t seen)
{
    uint64_t now = file_fingerprint(path);
    return now != 0 && now != seen;
}

const char *storage_conflict(const struct document *document, const struct origin *origin,
                             const char *path)
{
    if (origin->path && path_same_file(origin->path, path) &&
        differs_from_seen(path, origin->seen)) {
        return origin->path;
    }
    return rig_has_changes(document, origin) &&
                   differs_from_seen(origin->rig_path, origin->rig_seen)
               ? origin->rig_path
               : NULL;
}

const char *storage_commented(const struct document *document, const struct origin *origin,
                              const char *path)
{
    if (origin->path && path_same_file(origin->path, path) && document_has_comments(path)) {
        return origin->path;
    }
    return rig_has_changes(document, origin) && document_has_comments(origin->rig_path)
               ? origin->rig_path
               : NULL;
}

struct saving {
    const char *path;
    struct bytes show;
    const struct node *rig; /* to write too; or NULL */
    const char *rig_path;
};

/* The rig is replaced once the show is safely on the disk, and before that gets its name. */
static bool write_both(FILE *file, const void *context, struct error *error)
{
    const struct saving *saving = context;
    if (fwrite(saving->show.data, 1, saving->show.size, file) != saving->show.size ||
        fflush(file) != 0) {
        return FAIL_ERRNO(error, saving->path, "write");
    }
    return !saving->rig || document_save(saving->rig, &rig_schema, saving->rig_path, error);
}

static bool spell_show(const struct document *document, const struct origin *origin,
                       struct saving *saving, struct error *error)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = document->root->file};
    struct node *root = build_object(&builder, NULL, NULL);
    for (const struct node *field = document->root->first_child; field; field = field->next) {
        if (origin->rig_path && strcmp(field->key, "rig") == 0) {
            build_text(&builder, root, "rig", origin->rig_spelling);
        } else {
            build_copy(&builder, root, field->key, field);
        }
    }
    bool spelt = builder.failed
                     ? FAIL_NO_MEMORY(error)
                     : document_spell(root, &show_schema, saving->path, &saving->show, error);
    arena_free(&arena);
    return spelt;
}

bool storage_save(struct document *document, struct origin *origin, const char *path,
                  struct error *error)
{
    if (origin->rig_path && path_same_file(origin->rig_path, path)) {
        return FAIL(error, "%s holds this show's rig; choose another name", path);
    }
    struct saving saving = {.path = keep_path(&document->arena, path),
                            .rig_path = origin->rig_path};
    saving.rig = rig_has_changes(document, origin) ? node_find(document->root, "rig") : NULL;
    bool saved = (saving.path || FAIL_NO_MEMORY(error)) &&
                 spell_show(document, origin, &saving, error) &&
                 file_replace(saving.path, write_both, &saving, error);
    bytes_free(&saving.show);
    if (saved) {
        origin->path = document->builder.file = saving.path;
        origin->seen = file_fingerprint(saving.path);
        origin->rig_seen = saving.rig ? file_fingerprint(origin->rig_path) : origin->rig_seen;
        origin->rig_content = hash_rig(document, origin);
        origin->saved_state = document_state(document);
    }
    return saved;
}
