#include "formats/document/json_scan.h"

#include <stdlib.h>
#include <string.h>

#include "formats/document/document_limits.h"

struct scanner {
    struct json_scan *scan;
    struct limit_counter limits;
    unsigned line, token_line; /* the current line, and that of the last entry in `tokens` */
    const char *previous[2];   /* the last two tokens, including punctuation; newest first */
    struct error *error;
};

static bool fail_syntax(const struct scanner *scanner, const char *hint)
{
    return FAIL(scanner->error, "%s:%u: this is not valid JSON; %s", scanner->limits.file,
                scanner->line, hint);
}

static bool add_token(struct scanner *scanner, const char *text, size_t length)
{
    size_t line_breaks = scanner->line - scanner->token_line;
    uint8_t *entry = bytes_extend(&scanner->scan->tokens, line_breaks + length + 1);
    if (!entry) {
        return FAIL_NO_MEMORY(scanner->error);
    }
    memset(entry, '\n', line_breaks);
    memcpy(entry + line_breaks, text, length);
    entry[line_breaks + length] = '\0';
    scanner->token_line = scanner->line;
    return true;
}

/* Replaces part of the strict text with spaces. Line breaks stay, to keep the line numbers. */
static bool blank_out(struct scanner *scanner, const char *start, const char *end)
{
    struct json_scan *scan = scanner->scan;
    if (!scan->strict_text) {
        scan->strict_text = strdup(scanner->limits.text);
    }
    if (!scan->strict_text) {
        return FAIL_NO_MEMORY(scanner->error);
    }
    for (const char *at = start; at < end; at++) {
        scanner->line += *at == '\n';
        scan->strict_text[at - scanner->limits.text] = *at == '\n' ? '\n' : ' ';
    }
    return true;
}

/* Each scan function moves `*at` past what it reads. */

static bool scan_comment(struct scanner *scanner, const char **at)
{
    const char *start = *at;
    bool is_block = start[1] == '*';
    const char *end = is_block ? strstr(start + 2, "*/") : strchrnul(start, '\n');
    if (!end) {
        return fail_syntax(scanner,
                           "a comment does not end; add its */, or restore the file from a copy");
    }
    *at = is_block ? end + 2 : end;
    scanner->scan->has_comments = true;
    return blank_out(scanner, start, *at);
}

static bool fail_string(const struct scanner *scanner, const char *content)
{
    size_t length = strcspn(content, "\"\n");
    if (memchr(content, '\\', length)) {
        return fail_syntax(scanner,
                           "a string has an unescaped backslash; write / or \\\\ in its place");
    }
    return fail_syntax(scanner, content[length]
                                    ? "a string does not end on its line; add the missing quote"
                                    : JSON_TRUNCATED_HINT);
}

static bool scan_string(struct scanner *scanner, const char **at)
{
    const char *end = *at + 1;
    for (; *end != '"'; end++) {
        if (*end == '\\' && end[1] && strchr("\"\\/bfnrtu", end[1])) {
            if (!scanner->scan->nul_escape_line && strncmp(end, "\\u0000", 6) == 0) {
                scanner->scan->nul_escape_line = scanner->line;
            }
            end++;
        } else if (*end == '\\' || *end == '\n' || *end == '\0') {
            return fail_string(scanner, *at + 1);
        }
    }
    *at = end + 1;
    return add_token(scanner, "", 0);
}

static bool is_literal_character(char c)
{
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || c == 'E' || c == '.' || c == '-' ||
           c == '+';
}

/* A number, true, false or null. Anything else is an error that cJSON will find. */
static bool scan_literal(struct scanner *scanner, const char **at)
{
    const char *start = (*at)++;
    while (is_literal_character(**at)) {
        ++*at;
    }
    return add_token(scanner, start, (size_t)(*at - start));
}

static bool close_bracket(struct scanner *scanner, const char *bracket)
{
    const char *last = scanner->previous[0];
    bool has_trailing_comma = *last == ',' && !strchr("[{,", *scanner->previous[1]);
    limits_leave(&scanner->limits);
    return (!has_trailing_comma || blank_out(scanner, last, last + 1)) &&
           limits_count_value(&scanner->limits, bracket, scanner->error);
}

static bool scan_token(struct scanner *scanner, const char **at)
{
    switch (**at) {
    case '"':
        return scan_string(scanner, at);
    case ':':
        return limits_count_field(&scanner->limits, (*at)++, scanner->error);
    case ',':
        return limits_count_value(&scanner->limits, (*at)++, scanner->error);
    case '{':
    case '[': {
        const char *bracket = (*at)++;
        return limits_enter(&scanner->limits, bracket, *bracket == '{', scanner->error) &&
               add_token(scanner, "", 0);
    }
    case '}':
    case ']':
        return close_bracket(scanner, (*at)++);
    default:
        return scan_literal(scanner, at);
    }
}

bool json_scan(struct json_scan *scan, const char *text, const char *file, struct error *error)
{
    *scan = (struct json_scan){0};
    struct scanner scanner = {.scan = scan,
                              .limits = {.file = file, .text = text},
                              .line = 1,
                              .token_line = 1,
                              .previous = {"[", "["},
                              .error = error};
    bool ok = true;
    for (const char *at = text; ok && *at;) {
        const char *start = at;
        if ((unsigned char)*at <= ' ') {
            scanner.line += *at++ == '\n';
        } else if (at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
            ok = scan_comment(&scanner, &at);
        } else {
            ok = scan_token(&scanner, &at);
            scanner.previous[1] = scanner.previous[0];
            scanner.previous[0] = start;
        }
    }
    scan->has_unclosed_bracket = scanner.limits.depth > 0;
    return ok;
}

void json_scan_free(struct json_scan *scan)
{
    bytes_free(&scan->tokens);
    free(scan->strict_text);
    scan->strict_text = NULL;
}
