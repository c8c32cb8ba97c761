#include "formats/document/document_limits.h"

#include <string.h>

#include "formats/document/text_file.h"

static bool fail_limit(const struct limit_counter *counter, const char *at, size_t limit,
                       const char *rest, struct error *error)
{
    return FAIL(error, "%s:%u: this has more than %s %s", counter->file,
                text_line_of(counter->text, at), format_count(limit).text, rest);
}

bool limits_enter(struct limit_counter *counter, const char *at, bool is_object,
                  struct error *error)
{
    if (counter->depth == MAX_NESTING_DEPTH) {
        return FAIL(error,
                    "%s:%u: nested more than %d deep; check for a missing closing bracket or tag",
                    counter->file, text_line_of(counter->text, at), MAX_NESTING_DEPTH);
    }
    counter->fields[++counter->depth] = 0;
    counter->objects += is_object;
    return counter->objects <= MAX_OBJECTS ||
           fail_limit(counter, at, MAX_OBJECTS, "cues, keys and other parts; split the show",
                      error);
}

bool limits_count_field(struct limit_counter *counter, const char *at, struct error *error)
{
    return ++counter->fields[counter->depth] <= MAX_FIELDS ||
           fail_limit(counter, at, MAX_FIELDS,
                      "fields in one object; check for a missing closing bracket or tag", error);
}

bool limits_count_value(struct limit_counter *counter, const char *at, struct error *error)
{
    return ++counter->values <= MAX_VALUES ||
           fail_limit(counter, at, MAX_VALUES, "values; split the show", error);
}

void limits_leave(struct limit_counter *counter)
{
    counter->depth -= counter->depth > 0;
}

static const char *end_of(const char *text, const char *ending)
{
    const char *found = strstr(text, ending);
    return found ? found : text + strlen(text);
}

/* Leaves `*at` at the tag's end. */
static bool count_tag(struct limit_counter *counter, const char **at, struct error *error)
{
    bool fits = limits_enter(counter, *at, true, error);
    for (; fits && **at && **at != '>'; ++*at) {
        if (**at == '"' || **at == '\'') {
            fits =
                limits_count_field(counter, *at, error) && limits_count_value(counter, *at, error);
            *at = strchrnul(*at + 1, **at);
            *at -= !**at;
        }
    }
    if (fits && (*at)[-1] == '/') {
        limits_leave(counter);
    }
    return fits;
}

bool limits_check_xml(const char *text, const char *file, struct error *error)
{
    struct limit_counter counter = {.file = file, .text = text};
    bool fits = true;
    for (const char *at = text; fits && (at = strchr(at, '<'));) {
        if (at[1] == '/') {
            limits_leave(&counter);
            at++;
        } else if (at[1] == '!' || at[1] == '?') {
            fits = limits_count_value(&counter, at, error);
            at = end_of(at, at[1] == '?'   ? "?>"
                            : at[2] == '-' ? "-->"
                            : at[2] == '[' ? "]]>"
                                           : ">");
        } else {
            fits = count_tag(&counter, &at, error);
        }
    }
    return fits;
}
