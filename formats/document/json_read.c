/*
 * cJSON parses, but keeps neither places nor the spellings of numbers. Its nodes come in the same
 * order as the text's tokens, though, so a scanner walks beside the tree and supplies both.
 */
#include <cjson/cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "formats/document/json.h"
#include "formats/document/json_scan.h"
#include "formats/document/text_file.h"

struct scanner {
    const char *at;
    unsigned line;
    const char *file;
    struct arena *arena;
    struct error *error;
};

static bool pass_string(struct scanner *scanner)
{
    for (scanner->at++; *scanner->at != '"'; scanner->at++) {
        if (strncmp(scanner->at, "\\u0000", 6) == 0) { /* cJSON would cut the text short */
            return FAIL(scanner->error, "%s:%u: a string contains a NUL character; remove it",
                        scanner->file, scanner->line);
        }
        scanner->at += *scanner->at == '\\';
    }
    scanner->at++;
    return true;
}

/* Passes a key, a scalar or an opening bracket. Returns its start, or NULL. */
static const char *pass_token(struct scanner *scanner, unsigned *line)
{
    for (; (unsigned char)*scanner->at <= ' ' || strchr(",:]}", *scanner->at); scanner->at++) {
        scanner->line += *scanner->at == '\n';
    }
    const char *start = scanner->at;
    *line = scanner->line;
    if (*start == '"') {
        return pass_string(scanner) ? start : NULL;
    }
    scanner->at += strchr("{[", *start) ? 1 : strspn(start, "0123456789+-.Eaeflnrstu");
    return start;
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

/* Frees the item's children as it goes, so that both trees are never whole at once. */
static struct node *convert(struct scanner *scanner, cJSON *item, struct node *parent)
{
    text_to_lower_case(item->string);
    struct node like = {.kind = kind_of(item), .file = scanner->file, .key = item->string};
    unsigned value_line;
    const char *token = item->string && !pass_token(scanner, &like.line)
                            ? NULL
                            : pass_token(scanner, item->string ? &value_line : &like.line);
    if (!token) {
        return NULL;
    }

    struct short_string spelling;
    if (like.kind == NODE_TEXT) {
        like.text = item->valuestring;
    } else if (like.kind != NODE_OBJECT && like.kind != NODE_LIST) {
        spelling = format_text("%.*s", (int)(scanner->at - token), token);
        like.text = spelling.text;
    }
    struct node *node = node_add(scanner->arena, parent, &like);
    if (!node) {
        error_set(scanner->error, "out of memory");
    }
    while (node && item->child) {
        node = convert(scanner, item->child, node) ? node : NULL;
        cJSON_Delete(cJSON_DetachItemViaPointer(item, item->child));
    }
    return node;
}

static bool ends_early(const char *text)
{
    int open = 0;
    bool in_string = false;
    for (; *text; text++) {
        if (in_string && *text == '\\' && text[1]) {
            text++;
        } else if (*text == '"') {
            in_string = !in_string;
        } else if (!in_string) {
            open += (*text == '{' || *text == '[') - (*text == '}' || *text == ']');
        }
    }
    return open > 0;
}

/* cJSON stops at, or one past, the character that it cannot take. */
static void explain_syntax(const char *text, const char *at, const char *file, struct error *error)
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
    } else if (strlen(at) <= 2 && ends_early(text)) {
        hint = "the file ends too early, so close its brackets or restore it from a copy";
    }
    error_set(error, "%s:%u: this is not valid JSON; %s", file, text_line_of(text, at), hint);
}

static struct node *parse_strict(const char *text, size_t size, const char *file,
                                 struct arena *arena, struct error *error)
{
    if (!text[strspn(text, " \t\r\n")]) {
        error_set(error, "%s:1: the file is empty; start it with {\"cuelight\": 1", file);
        return NULL;
    }
    const char *end = text;
    errno = 0;
    cJSON *tree = cJSON_ParseWithLengthOpts(text, size + 1, &end, false);
    const char *junk = end + strspn(end, " \t\r\n");
    struct node *root = NULL;
    if (!tree && errno == ENOMEM) {
        error_set(error, "%s: out of memory", file);
    } else if (!tree) {
        explain_syntax(text, end, file, error);
    } else if (*junk) {
        error_set(error, "%s:%u: there is more after the last bracket; remove it", file,
                  text_line_of(text, junk));
    } else {
        struct scanner scanner = {text, 1, file, arena, error};
        root = convert(&scanner, tree, NULL);
    }
    cJSON_Delete(tree);
    return root;
}

struct node *json_parse(const char *text, size_t size, const char *file, struct arena *arena,
                        struct error *error)
{
    struct json_survey survey;
    size_t valid = utf8_valid_length(text, size);
    if (valid < size || strncmp(text, "\xef\xbb\xbf", 3) == 0) {
        error_set(error, "%s:%u: this is not plain UTF-8 text; save the file as UTF-8", file,
                  text_line_of(text, text + (valid < size ? valid : 0)));
        return NULL;
    }
    if (!json_scan(text, NULL, file, &survey, error)) {
        return NULL;
    }
    if (!survey.has_comments && !survey.has_spare_commas) {
        return parse_strict(text, size, file, arena, error);
    }
    char *strict = strdup(text);
    error_set(error, "out of memory");
    struct node *root = strict && json_scan(text, strict, file, &survey, error)
                            ? parse_strict(strict, size, file, arena, error)
                            : NULL;
    free(strict);
    return root;
}
