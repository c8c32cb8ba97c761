#include "editor/model/storage.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/path.h"
#include "editor/model/fields.h"
#include "editor/model/tempo_edits.h"
#include "formats/document/document_file.h"
#include "formats/document/json.h"
#include "formats/stream/stream_file.h"

static const char new_show_json[] =
    "{\"cuelight\": 1, \"tempo\": {\"bpm\": " NEW_SHOW_BPM "}, \"rig\": {\"tolerance\": 0.5,"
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

/* If the show names a rig file, replaces that path with the rig's node tree. */
static bool attach_rig(struct node *root, struct arena *arena, struct origin *origin,
                       struct error *error)
{
    struct node *link = node_find(root, "rig");
    if (!link || link->kind != NODE_TEXT) {
        return (link && link->kind == NODE_OBJECT) ||
               FAIL(error, "%s: this show has no rig; add \"rig\": {}", root->file);
    }
    char *path = path_find(link->file, link->text);
    origin->rig_path = path ? path_keep_absolute(arena, path) : NULL;
    free(path);
    if (!origin->rig_path) {
        return FAIL_NO_MEMORY(error);
    }
    origin->rig_reference = link->text;
    origin->rig_fingerprint = file_fingerprint(origin->rig_path);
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
    *origin = (struct origin){.path = path_keep_absolute(&arena, path),
                              .fingerprint = file_fingerprint(path)};
    error_set(error, "out of memory");
    struct node *root =
        origin->path ? read_object(origin->path, &show_schema, &arena, error) : NULL;
    if (root && show_schema_of(root) == &rig_schema) {
        root = show_on_rig(origin->path, &arena);
        origin->path = NULL;
    }
    if (!root || !attach_rig(root, &arena, origin, error)) {
        arena_free(&arena);
        *origin = (struct origin){0};
        return false;
    }
    document_init(document, &arena, root);
    origin->rig_hash = storage_rig_hash(document, origin);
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
    const char *file = path_keep_absolute(&arena, path);
    error_set(error, "out of memory");
    struct node *root = file ? import_file(file, options, &arena, error) : NULL;
    *origin = (struct origin){0};
    if (!root || !attach_rig(root, &arena, &(struct origin){0}, error)) {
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
    const char *file = path_keep_absolute(&arena, "untitled.json");
    struct node *root =
        file ? json_parse(new_show_json, strlen(new_show_json), file, &arena, error) : NULL;
    if (!root) {
        arena_free(&arena);
        return FAIL_NO_MEMORY(error);
    }
    document_init(document, &arena, root);
    *origin = (struct origin){0};
    return true;
}
