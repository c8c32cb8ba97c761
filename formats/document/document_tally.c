#include "formats/document/document_tally.h"

#include <string.h>

#include "formats/document/text_file.h"

static bool refuse(const struct tally *tally, const char *at, size_t limit, const char *rest,
                   struct error *error)
{
    return FAIL(error, "%s:%u: this has more than %s %s", tally->file,
                text_line_of(tally->text, at), format_count(limit).text, rest);
}

bool tally_open(struct tally *tally, const char *at, bool is_object, struct error *error)
{
    if (tally->depth == DEEPEST_NESTING) {
        return FAIL(error, "%s:%u: nested more than %d deep; check that all is closed", tally->file,
                    text_line_of(tally->text, at), DEEPEST_NESTING);
    }
    tally->fields[++tally->depth] = 0;
    tally->objects += is_object;
    return tally->objects <= MAX_OBJECTS ||
           refuse(tally, at, MAX_OBJECTS, "cues, keys and other parts; split the show", error);
}

bool tally_field(struct tally *tally, const char *at, struct error *error)
{
    return ++tally->fields[tally->depth] <= MAX_FIELDS ||
           refuse(tally, at, MAX_FIELDS, "fields in one place; check that all is closed", error);
}

bool tally_value(struct tally *tally, const char *at, struct error *error)
{
    return ++tally->values <= MAX_VALUES ||
           refuse(tally, at, MAX_VALUES, "values; split the show", error);
}

void tally_close(struct tally *tally)
{
    tally->depth -= tally->depth > 0;
}

static const char *end_of(const char *text, const char *ending)
{
    const char *found = strstr(text, ending);
    return found ? found : text + strlen(text);
}

/* Leaves `*at` at the tag's end. */
static bool tally_tag(struct tally *tally, const char **at, struct error *error)
{
    bool fits = tally_open(tally, *at, true, error);
    for (; fits && **at && **at != '>'; ++*at) {
        if (**at == '"' || **at == '\'') {
            fits = tally_field(tally, *at, error) && tally_value(tally, *at, error);
            *at = strchrnul(*at + 1, **at);
            *at -= !**at;
        }
    }
    if (fits && (*at)[-1] == '/') {
        tally_close(tally);
    }
    return fits;
}

bool tally_xml(const char *text, const char *file, struct error *error)
{
    struct tally tally = {.file = file, .text = text};
    bool fits = true;
    for (const char *at = text; fits && (at = strchr(at, '<'));) {
        if (at[1] == '/') {
            tally_close(&tally);
            at++;
        } else if (at[1] == '!' || at[1] == '?') {
            fits = tally_value(&tally, at, error);
            at = end_of(at, at[1] == '?'   ? "?>"
                            : at[2] == '-' ? "-->"
                            : at[2] == '[' ? "]]>"
                                           : ">");
        } else {
            fits = tally_tag(&tally, &at, error);
        }
    }
    return fits;
}
