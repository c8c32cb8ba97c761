#include "formats/document/document_file.h"

#include <string.h>

#include "base/file.h"
#include "base/path.h"
#include "engine/show/playlist.h"
#include "formats/document/json.h"
#include "formats/document/json_scan.h"
#include "formats/document/text_file.h"
#include "formats/document/xml.h"

enum { LARGEST_FILE = 64 << 20 };

/* By its content where that tells, so that a wrong extension does no harm. */
static bool is_xml(const char *path, const char *text)
{
    char first = text[strspn(text, " \t\r\n")];
    return first == '<' || (first != '{' && path_has_extension(path, ".xml"));
}

static struct node *parse(const struct bytes *text, const char *file, const struct schema *schema,
                          struct arena *arena, struct problems *problems)
{
    const char *all = (const char *)text->data;
    if (is_xml(file, all)) {
        const struct schema *const roots[] = {schema, &rig_schema, &playlist_schema, NULL};
        return xml_parse(all, text->size, file, roots, arena, problems);
    }
    struct error error;
    struct node *root = json_parse(all, text->size, file, arena, &error);
    if (!root) {
        problems_add(problems, &error);
    }
    return root;
}

struct node *document_read(const char *path, const struct schema *schema, struct arena *arena,
                           struct problems *problems)
{
    struct text_file text = {0};
    struct error error;
    struct node *root = NULL;
    const char *file = arena_text(arena, path, strlen(path));
    if (!file) {
        problems_no_memory(problems);
    } else if (text_file_read(path, LARGEST_FILE, &text, &error)) {
        root = parse(&text.bytes, file, schema, arena, problems);
    } else {
        problems_add(problems, &error);
    }
    if (root && text.is_guessed) {
        problems_warning(problems, root, GUESSED_TEXT_WARNING);
    }
    bytes_free(&text.bytes);
    return root;
}

bool document_has_comments(const char *path)
{
    struct text_file text = {0};
    struct json_survey survey = {0};
    struct error error;
    if (text_file_read(path, LARGEST_FILE, &text, &error)) {
        const char *all = (const char *)text.bytes.data;
        survey.has_comments =
            is_xml(path, all) ? strstr(all, "<!--") != NULL
                              : json_scan(all, NULL, path, &survey, &error) && survey.has_comments;
    }
    bytes_free(&text.bytes);
    return survey.has_comments;
}

static bool rebase_path(struct node *node, const char *new_path, struct arena *arena,
                        struct error *error)
{
    char *path = path_rebase(node->file, node->text, new_path);
    if (!path) {
        return FAIL_ERRNO(error, new_path, "create");
    }
    node->text = arena_text(arena, path, strlen(path));
    free(path);
    return node->text || FAIL_NO_MEMORY(error);
}

bool document_rebase_paths(struct node *object, const struct schema *schema, const char *new_path,
                           struct arena *arena, struct error *error)
{
    const struct schema *variant = schema_variant(schema, object);
    bool rebased = true;
    for (struct node *child = object->first_child; rebased && child; child = child->next) {
        const struct field *field = child->key ? schema_field(schema, variant, child->key) : NULL;
        const struct schema *inner = child->key ? (field ? field->schema : NULL) : schema;
        if (!child->text) { /* a show with errors may hold what no table describes */
            rebased = !inner || document_rebase_paths(child, inner, new_path, arena, error);
        } else if (field && child->text[0] && (field->kind == FIELD_PATH || field->may_be_file)) {
            rebased = rebase_path(child, new_path, arena, error);
        }
    }
    return rebased;
}

bool document_can_save(const char *path)
{
    return path_has_extension(path, ".json") || path_has_extension(path, ".xml");
}

static bool spell_own(struct node *root, const struct schema *schema, const char *path,
                      struct arena *arena, struct bytes *text, struct error *error)
{
    if (!document_rebase_paths(root, schema, path, arena, error)) {
        return false;
    }
    if (path_has_extension(path, ".xml")) {
        xml_write(root, schema, text);
    } else {
        json_write(root, text);
    }
    return (!text->failed || FAIL_NO_MEMORY(error)) &&
           (text->size <= LARGEST_FILE ||
            FAIL(error, "%s: this would be over %d MB, and would not open again; split the show",
                 path, LARGEST_FILE >> 20));
}

bool document_format(const struct node *root, const struct schema *schema, const char *path,
                     struct bytes *text, struct error *error)
{
    struct arena arena = {0};
    struct node *copy = node_add_copy(&arena, NULL, root);
    bool spelt = copy ? spell_own(copy, schema, path, &arena, text, error) : FAIL_NO_MEMORY(error);
    arena_free(&arena);
    return spelt;
}

bool document_save_own(struct node *root, const struct schema *schema, const char *path,
                       struct arena *arena, struct error *error)
{
    struct bytes text = {0};
    bool saved =
        spell_own(root, schema, path, arena, &text, error) && file_replace_with(path, &text, error);
    bytes_free(&text);
    return saved;
}

bool document_save(const struct node *root, const struct schema *schema, const char *path,
                   struct error *error)
{
    struct bytes text = {0};
    bool saved =
        document_format(root, schema, path, &text, error) && file_replace_with(path, &text, error);
    bytes_free(&text);
    return saved;
}
