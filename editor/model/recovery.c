#include "editor/model/recovery.h"

#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/file.h"
#include "editor/model/state_dir.h"
#include "formats/document/document_file.h"
#include "formats/document/json.h"

enum { SLOTS = 64 };

static char *slot_path(int slot, const char *extension)
{
    return state_path(format_text("unsaved-%d.%s", slot, extension).text);
}

static bool slot_has_edits(int slot)
{
    char *path = slot_path(slot, "json");
    bool has_edits = path && access(path, F_OK) == 0;
    free(path);
    return has_edits;
}

/* The slot is checked again under the lock, because another editor may have just written to it. */
static bool acquire_slot(struct recovery *recovery, int slot, bool with_edits)
{
    char *path = slot_has_edits(slot) == with_edits ? slot_path(slot, "lock") : NULL;
    *recovery = (struct recovery){path ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1, slot};
    free(path);
    if (recovery->lock >= 0 &&
        (flock(recovery->lock, LOCK_EX | LOCK_NB) != 0 || slot_has_edits(slot) != with_edits)) {
        recovery_release(recovery);
    }
    return recovery->lock >= 0;
}

static void add_text(struct node_builder *builder, struct node *root, const char *key,
                     const char *text)
{
    if (text) {
        build_text(builder, root, key, text);
    }
}

/* Formats the recovery file. Every path in it is relative to the file named in "base". */
static bool format_recovery_file(const struct document *document, const struct origin *origin,
                                 struct bytes *text, struct error *error)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = ""};
    struct node *root = build_object(&builder, NULL, NULL);
    add_text(&builder, root, "base", document->root->file);
    add_text(&builder, root, "path", origin->path);
    add_text(&builder, root, "rig_path", origin->rig_path);
    add_text(&builder, root, "rig_spelling", origin->rig_reference);
    add_text(&builder, root, "seen",
             format_text("%" PRIx64 " %" PRIx64 " %" PRIx64, origin->fingerprint,
                         origin->rig_fingerprint, origin->rig_hash)
                 .text);
    struct node *show = build_copy(&builder, root, "show", document->root);
    bool formatted =
        show ? document_rebase_paths(show, &show_schema, document->root->file, &arena, error)
             : FAIL_NO_MEMORY(error);
    if (formatted) {
        json_write(root, text);
    }
    arena_free(&arena);
    return formatted;
}

bool recovery_write(struct recovery *recovery, const struct document *document,
                    const struct origin *origin, struct error *error)
{
    for (int slot = 0; recovery->lock < 0 && slot < SLOTS; slot++) {
        acquire_slot(recovery, slot, false);
    }
    char *path = recovery->lock >= 0 ? slot_path(recovery->slot, "json") : NULL;
    struct bytes text = {0};
    bool written = (path || FAIL(error, "~/.local/state/cuelight is not writable")) &&
                   format_recovery_file(document, origin, &text, error) &&
                   file_replace_with(path, &text, error);
    bytes_free(&text);
    free(path);
    return written;
}

void recovery_discard(struct recovery *recovery)
{
    char *path = recovery->lock >= 0 ? slot_path(recovery->slot, "json") : NULL;
    if (path) {
        (void)unlink(path); /* if this fails, the edits are just offered again */
    }
    free(path);
    recovery_release(recovery);
}

void recovery_release(struct recovery *recovery)
{
    if (recovery->lock >= 0) {
        close(recovery->lock);
    }
    *recovery = NO_RECOVERY;
}

static const char *text_in(const struct node *root, const char *key)
{
    return node_find(root, key) ? node_find(root, key)->text : NULL;
}

static void set_file(struct node *node, const char *file)
{
    node->file = file;
    for (struct node *child = node->first_child; child; child = child->next) {
        set_file(child, file);
    }
}

static bool load_document(const struct node *root, struct arena *arena, struct document *document,
                          struct origin *origin)
{
    struct node *show = node_find(root, "show");
    const char *seen = text_in(root, "seen");
    if (!show || show->kind != NODE_OBJECT || !seen || !text_in(root, "base") ||
        !text_in(root, "rig_path") != !text_in(root, "rig_spelling")) {
        return false;
    }
    *origin = (struct origin){text_in(root, "path"), text_in(root, "rig_path"),
                              text_in(root, "rig_spelling"), .saved_state = UINT64_MAX};
    char *rest;
    origin->fingerprint = strtoull(seen, &rest, 16);
    origin->rig_fingerprint = strtoull(rest, &rest, 16);
    origin->rig_hash = strtoull(rest, &rest, 16);
    set_file(show, text_in(root, "base"));
    node_detach(show);
    show->key = NULL;
    document_init(document, arena, show);
    return true;
}

static bool read_slot(int slot, const char *wanted, struct document *document,
                      struct origin *origin)
{
    struct arena arena = {0};
    struct problems problems = {0};
    char *path = slot_path(slot, "json");
    const struct node *root = path ? document_read(path, &show_schema, &arena, &problems) : NULL;
    const char *stored_path = text_in(root, "path");
    bool read = root && (!wanted || (stored_path && strcmp(stored_path, wanted) == 0)) &&
                load_document(root, &arena, document, origin);
    problems_free(&problems);
    arena_free(&arena);
    free(path);
    return read;
}

bool recovery_find(struct recovery *recovery, const char *path, struct document *document,
                   struct origin *origin)
{
    for (int slot = 0; slot < SLOTS; slot++) {
        if (acquire_slot(recovery, slot, true) && read_slot(slot, path, document, origin)) {
            return true;
        }
        recovery_release(recovery);
    }
    return false;
}
