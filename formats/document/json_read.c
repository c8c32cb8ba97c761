/*
 * cJSON parses the text, but keeps neither line numbers nor the exact text of numbers. Its nodes
 * come in the same order as the tokens that json_scan lists, and that list supplies both.
 */
#include <cjson/cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/document/json.h"
#include "formats/document/json_scan.h"
#include "formats/document/text_file.h"

struct converter {
    const char *token; /* the next entry in the scan's `tokens` */
    unsigned line;
    const char *file;
    struct arena *arena;
};

/* Moves to the next token's line, and returns its text, which is empty unless it is a literal. */
static const char *next_token(struct converter *converter)
{
    for (; *converter->token == '\n'; converter->token++) {
        converter->line++;
    }
    const char *text = converter->token;
    converter->token += strlen(text) + 1;
    return text;
}

static enum node_kind kind_of(const cJSON *item)
{
    if (cJSON_IsObject(item) || cJSON_IsArray(item)) {
        return cJSON_IsObject(item) ? NODE_OBJECT : NODE_LIST;
    }
    if (cJSON_IsString(item) || cJSON_IsNumber(item)) {
        return cJSON_IsString(item) ? NODE_TEXT : NODE_NUMBER;
    }
    return cJSON_IsBool(item) ? NODE_FLAG : NODE_NULL;
}

/*
 * Returns NULL if memory runs out. Frees the item's children as it goes, so that the two trees are
 * never both in memory in full.
 */
static struct node *convert(struct converter *converter, cJSON *item, struct node *parent)
{
    const char *literal = next_token(converter);
    struct node fields = {.kind = kind_of(item),
                          .line = converter->line,
                          .file = converter->file,
                          .key = item->string};
    if (item->string) { /* that token was the key, which gives a field its line */
        text_to_lower_case(item->string);
        literal = next_token(converter);
    }
    fields.text = *literal ? literal : item->valuestring;
    struct node *node = node_add(converter->arena, parent, &fields);
    while (node && item->child) {
        node = convert(converter, item->child, node) ? node : NULL;
        cJSON_Delete(cJSON_DetachItemViaPointer(item, item->child));
    }
    return node;
}

/* cJSON stops at the unexpected character, or one past it. */
static void explain_syntax(const struct json_scan *scan, const char *text, const char *at,
                           const char *file, struct error *error)
{
    at -= at > text && strchr("]}/'", at[-1]) && *at != '{' && *at != '"' && *at != '[';
    const char *hint = "check for a missing comma, quote or bracket here or just before";
    const char *word = at + strspn(at, "+-");
    if (*at == '\'' || strncmp(at, "“", 3) == 0 || strncmp(at, "”", 3) == 0) {
        hint = "use plain double quotes";
    } else if (*at == '`') {
        hint = "remove the ``` lines around it";
    } else if (strncasecmp(word, "nan", 3) == 0 || strncasecmp(word, "inf", 3) == 0) {
        hint = "write a finite number";
    } else if (strlen(at) <= 2 && scan->has_unclosed_bracket) {
        hint = JSON_TRUNCATED_HINT;
    }
    error_set(error, "%s:%u: this is not valid JSON; %s", file, text_line_of(text, at), hint);
}

static struct node *parse_strict(const struct json_scan *scan, const char *text, size_t size,
                                 const char *file, struct arena *arena, struct error *error)
{
    if (!text[strspn(text, " \t\r\n")]) {
        error_set(error, "%s:1: the file is empty; start it with {\"cuelight\": 1", file);
        return NULL;
    }
    const char *end = text;
    errno = 0;
    cJSON *tree = cJSON_ParseWithLengthOpts(text, size + 1, &end, false);
    const char *rest = end + strspn(end, " \t\r\n");
    struct node *root = NULL;
    if (!tree && errno == ENOMEM) {
        error_set(error, "%s: out of memory", file);
    } else if (!tree) {
        explain_syntax(scan, text, end, file, error);
    } else if (*rest) {
        error_set(error, "%s:%u: there is more after the last bracket; remove it", file,
                  text_line_of(text, rest));
    } else if (scan->nul_escape_line) { /* cJSON has truncated that string */
        error_set(error, "%s:%u: a string contains a NUL character; remove it", file,
                  scan->nul_escape_line);
    } else {
        struct converter converter = {(const char *)scan->tokens.data, 1, file, arena};
        root = convert(&converter, tree, NULL);
        if (!root) {
            error_set(error, "out of memory");
        }
    }
    cJSON_Delete(tree);
    return root;
}

struct node *json_parse(const char *text, size_t size, const char *file, struct arena *arena,
                        struct error *error)
{
    size_t valid = utf8_valid_length(text, size);
    if (valid < size || strncmp(text, "\xef\xbb\xbf", 3) == 0) {
        error_set(error, "%s:%u: this is not plain UTF-8 text; save the file as UTF-8", file,
                  text_line_of(text, text + (valid < size ? valid : 0)));
        return NULL;
    }
    struct json_scan scan;
    struct node *root = NULL;
    if (json_scan(&scan, text, file, error)) {
        const char *strict_text = scan.strict_text ? scan.strict_text : text;
        root = parse_strict(&scan, strict_text, size, file, arena, error);
    }
    json_scan_free(&scan);
    return root;
}
