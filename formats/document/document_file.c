#include "formats/document/document_file.h"

#include <string.h>

#include "base/file.h"
#include "base/path.h"
#include "engine/show/playlist.h"
#include "formats/document/json.h"
#include "formats/document/json_scan.h"
#include "formats/document/text_file.h"
#include "formats/document/xml.h"

enum { MAX_FILE_SIZE = 64 << 20 };

/* The content decides where it can, so that a wrong extension does no harm. */
static bool is_xml(const char *path, const char *text)
{
    char first = text[strspn(text, " \t\r\n")];
    return first == '<' || (first != '{' && path_has_extension(path, ".xml"));
}

static struct node *parse(const struct bytes *text, const char *file, const struct schema *schema,
                          struct arena *arena, struct problems *problems)
{
    const char *string = (const char *)text->data;
    if (is_xml(file, string)) {
        const struct schema *const roots[] = {schema, &rig_schema, &playlist_schema, NULL};
        return xml_parse(string, text->size, file, roots, arena, problems);
    }
    struct error error;
    struct node *root = json_parse(string, text->size, file, arena, &error);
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
    const char *file = arena_strndup(arena, path, strlen(path));
    if (!file) {
        problems_no_memory(problems);
    } else if (text_file_read(path, MAX_FILE_SIZE, &text, &error)) {
        root = parse(&text.bytes, file, schema, arena, problems);
    } else {
        problems_add(problems, &error);
    }
    if (root && text.is_encoding_guessed) {
        problems_warning(problems, root, GUESSED_ENCODING_WARNING);
    }
    bytes_free(&text.bytes);
    return root;
}

bool document_has_comments(const char *path)
{
    struct text_file text = {0};
    struct json_scan scan = {0};
    struct error error;
    bool has_comments = false;
    if (text_file_read(path, MAX_FILE_SIZE, &text, &error)) {
        const char *string = (const char *)text.bytes.data;
        has_comments = is_xml(path, string)
                           ? strstr(string, "<!--") != NULL
                           : json_scan(&scan, string, path, &error) && scan.has_comments;
    }
    json_scan_free(&scan);
    bytes_free(&text.bytes);
    return has_comments;
}

static bool rebase_path(struct node *node, const char *new_path, struct arena *arena,
                        struct error *error)
{
    char *path = path_rebase(node->file, node->text, new_path);
    if (!path) {
        return FAIL_ERRNO(error, new_path, "create");
    }
    node->text = arena_strndup(arena, path, strlen(path));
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
        if (!child->text) { /* an invalid show may have unknown fields */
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

/* A file's name can hold any bytes, but a document that is not UTF-8 would not read back. */
static bool check_encoding(const struct node *node, const char *path, struct error *error)
{
    const char *text = text_or_empty(node->text);
    const size_t size = strlen(text);
    bool is_valid = utf8_valid_length(text, size) == size ||
                    FAIL(error,
                         "%s: cannot save \"%s\", since it is not UTF-8; rename the file or folder "
                         "that it comes from",
                         path, decode_utf8_or_latin1(text, size).text);
    for (const struct node *child = node->first_child; is_valid && child; child = child->next) {
        is_valid = check_encoding(child, path, error);
    }
    return is_valid;
}

static bool serialize(struct node *root, const struct schema *schema, const char *path,
                      struct arena *arena, struct bytes *text, struct error *error)
{
    if (!document_rebase_paths(root, schema, path, arena, error) ||
        !check_encoding(root, path, error)) {
        return false;
    }
    if (path_has_extension(path, ".xml")) {
        xml_write(root, schema, text);
    } else {
        json_write(root, text);
    }
    return (!text->failed || FAIL_NO_MEMORY(error)) &&
           (text->size <= MAX_FILE_SIZE ||
            FAIL(error, "%s: this would be over %d MB, and would not open again; split the show",
                 path, MAX_FILE_SIZE >> 20));
}

bool document_format(const struct node *root, const struct schema *schema, const char *path,
                     struct bytes *text, struct error *error)
{
    struct arena arena = {0};
    struct node *copy = node_add_copy(&arena, NULL, root);
    bool ok = copy ? serialize(copy, schema, path, &arena, text, error) : FAIL_NO_MEMORY(error);
    arena_free(&arena);
    return ok;
}

bool document_save_in_place(struct node *root, const struct schema *schema, const char *path,
                            struct arena *arena, struct error *error)
{
    struct bytes text = {0};
    bool saved =
        serialize(root, schema, path, arena, &text, error) && file_replace_with(path, &text, error);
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
