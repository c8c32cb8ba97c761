#include "formats/document/json_scan.h"

#include <string.h>

#include "formats/document/document_limits.h"
#include "formats/document/text_file.h"

/* Both return the last character of what they pass, or NULL where that does not end well. */

static const char *pass_string(const char *at)
{
    for (at++; *at && *at != '"' && *at != '\n'; at++) {
        if (*at == '\\' && (!at[1] || !strchr("\"\\/bfnrtu", *++at))) {
            return NULL;
        }
    }
    return *at == '"' ? at : NULL;
}

static const char *pass_comment(const char *at)
{
    const char *end = at[1] == '/' ? at + strcspn(at, "\n") - 1 : strstr(at + 2, "*/");
    return end && at[1] == '*' ? end + 1 : end;
}

static void blank(char *blanks, size_t first, size_t last)
{
    for (size_t i = first; blanks && i <= last; i++) {
        blanks[i] = blanks[i] == '\n' ? '\n' : ' ';
    }
}

static bool fail_unended(const char *text, const char *at, const char *file, struct error *error)
{
    size_t length = strcspn(at + 1, "\"\n");
    const char *hint =
        *at != '"' ? "a comment does not end; add its */, or restore the file from a copy"
        : memchr(at + 1, '\\', length)
            ? "a string has an unescaped backslash; write / or \\\\ in its place"
        : at[1 + length]
            ? "a string does not end on its line; add the missing quote"
            : "the file ends too early, so close its brackets or restore it from a copy";
    return FAIL(error, "%s:%u: this is not valid JSON; %s", file, text_line_of(text, at), hint);
}

static bool count(struct limit_counter *counter, const char *at, struct error *error)
{
    if (*at == '}' || *at == ']') {
        limits_leave(counter);
        return limits_count_value(counter, at, error);
    }
    return *at == '{' || *at == '[' ? limits_enter(counter, at, *at == '{', error)
           : *at == ':'             ? limits_count_field(counter, at, error)
                                    : *at != ',' || limits_count_value(counter, at, error);
}

bool json_scan(const char *text, char *blanks, const char *file, struct json_survey *survey,
               struct error *error)
{
    struct limit_counter counter = {.file = file, .text = text};
    const char *before[2] = {"[", "["}; /* the last two things that were not space */
    *survey = (struct json_survey){0};
    for (const char *at = text, *last; *at; at = last + 1) {
        bool is_comment = at[0] == '/' && (at[1] == '/' || at[1] == '*');
        last = is_comment ? pass_comment(at) : *at == '"' ? pass_string(at) : at;
        if (!last) {
            return fail_unended(text, at, file, error);
        }
        if (is_comment) {
            survey->has_comments = true;
            blank(blanks, (size_t)(at - text), (size_t)(last - text));
        }
        if (is_comment || (unsigned char)*at <= ' ') {
            continue;
        }
        bool closes = *at == '}' || *at == ']';
        if (closes && *before[0] == ',' && !strchr("[{,", *before[1])) {
            survey->has_spare_commas = true;
            blank(blanks, (size_t)(before[0] - text), (size_t)(before[0] - text));
        }
        if (!count(&counter, at, error)) {
            return false;
        }
        before[1] = before[0];
        before[0] = at;
    }
    return true;
}
