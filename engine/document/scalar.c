#include "engine/document/scalar.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "engine/document/color.h"
#include "engine/document/number.h"

enum { MAX_MARK_DEPTH = 32 };

bool time_base_position(const struct time_base *base, const char *text, int64_t *time_us,
                        struct error *error)
{
    for (int depth = 0; text[0] == '@'; depth++) {
        const struct node *time = names_find(&base->marks, text + 1);
        if (!time) {
            struct spelling nearest = names_nearest(&base->marks, text + 1);
            return FAIL(error, "no mark named \"%s\"%s", text + 1,
                        spelling_hint(&nearest, "add it to \"marks\"").text);
        }
        if (depth == MAX_MARK_DEPTH) {
            return FAIL(error, "the mark \"%s\" refers to itself; give it a time", text + 1);
        }
        text = time->text;
    }
    return position_parse(text, &base->tempo, time_us, error);
}

static bool parse_text(const struct field *field, const char *text, const char **value,
                       struct error *error)
{
    if (!text[0] && (field->required || field->kind == FIELD_PATH)) {
        return FAIL(error, "this is empty; write %s", field->help);
    }
    for (const char *letter = text; *letter; letter++) {
        if ((unsigned char)*letter < ' ' && field->kind == FIELD_PATH) {
            return FAIL(error, "this path contains a control character, perhaps from a single "
                               "backslash; write / or \\\\ instead");
        }
        if ((unsigned char)*letter < ' ' && !strchr("\t\n\r", *letter)) {
            return FAIL(error, "this contains a control character; remove it");
        }
    }
    *value = text;
    return true;
}

static bool parse_word(const struct field *field, const char *text, int *value, struct error *error)
{
    int index = field_find_word(field, text);
    if (index >= 0) {
        *value = index;
        return true;
    }
    struct spelling spelling = {.word = text};
    struct short_string choices = format_text("use");
    for (size_t i = 0; field_word(field, i); i++) {
        spelling_consider(&spelling, field_word(field, i));
        const char *separator = i == 0 ? "" : field_word(field, i + 1) ? "," : " or";
        format_append(&choices, "%s %s", separator, field_word(field, i));
    }
    return FAIL(error, "unknown %s \"%s\"%s", field->name, text,
                spelling_hint(&spelling, choices.text).text);
}

static bool parse_flag(const char *text, bool *value, struct error *error)
{
    if (strcasecmp(text, "true") != 0 && strcasecmp(text, "false") != 0) {
        return FAIL(error, "\"%s\" is not valid; write true or false", text);
    }
    *value = strcasecmp(text, "true") == 0;
    return true;
}

static bool parse_number(const struct field *field, const char *text, double *value,
                         struct error *error)
{
    double number;
    bool whole = field->kind == FIELD_INTEGER;
    if (number_parse(text, &number) && number >= field->min && number <= field->max &&
        (!whole || number == floor(number))) {
        *value = number;
        return true;
    }
    struct short_string word =
        field->words ? format_text(", or \"%s\"", field->words[0]) : format_text("%s", "");
    return FAIL(error, "%s is not valid; write a %snumber from %.10g to %.10g%s",
                text[0] ? text : "an empty string", whole ? "whole " : "", field->min, field->max,
                word.text);
}

static bool parse_integer(const struct field *field, const char *text, int *value,
                          struct error *error)
{
    int word = field_find_word(field, text);
    double number = -1 - word;
    if (word < 0 && !parse_number(field, text, &number, error)) {
        return false;
    }
    *value = (int)number;
    return true;
}

static bool parse_address(const char *text, int *value, struct error *error)
{
    double number = -1;
    if (strncasecmp(text, "0x", 2) == 0) {
        size_t digits = strspn(text + 2, "0123456789abcdefABCDEF");
        number = digits > 0 && !text[2 + digits] ? (double)strtoul(text, NULL, 16) : -1;
    } else if (!number_parse(text, &number)) {
        number = -1;
    }
    if (number < 0 || number > 0xff || number != floor(number)) {
        return FAIL(error, "\"%s\" is not an address; write it as \"0x60\" or 96", text);
    }
    if (number > 0x7f) {
        return FAIL(error, "%s is an 8-bit address; write its 7-bit form, \"0x%02x\"", text,
                    (unsigned)number >> 1);
    }
    *value = (int)number;
    return true;
}

static bool parse_length(const struct field *field, const char *text, const struct tempo *tempo,
                         struct length *value, struct error *error)
{
    struct length length;
    if (text[0] == '@') {
        return FAIL(error,
                    "a mark is a point in time, but this is a length; write seconds or beats");
    }
    if (!length_parse(text, tempo, &length, error)) {
        return false;
    }
    if ((double)length.us < field->min) {
        return FAIL(error, "%s is too short; make it longer than zero", text);
    }
    *value = length;
    return true;
}

bool scalar_parse(const struct field *field, const char *text, const struct time_base *base,
                  void *value, struct error *error)
{
    const char *argument = text[0] == '$' && base ? names_find(&base->parameters, text + 1) : NULL;
    if (argument && (field->kind == FIELD_PATH || field->kind == FIELD_VARIANT)) {
        return FAIL(error, "a parameter cannot choose a file or a type; write the value here");
    }
    text = argument ? argument : text;
    switch (field->kind) {
    case FIELD_FLAG:
        return parse_flag(text, value, error);
    case FIELD_CHOICE:
    case FIELD_VARIANT:
        return parse_word(field, text, value, error);
    case FIELD_INTEGER:
        return parse_integer(field, text, value, error);
    case FIELD_ADDRESS:
        return parse_address(text, value, error);
    case FIELD_NUMBER:
        return parse_number(field, text, value, error);
    case FIELD_COLOR:
        return color_parse(text, value, error);
    case FIELD_POSITION:
        return time_base_position(base, text, value, error);
    case FIELD_LENGTH:
        return parse_length(field, text, &base->tempo, value, error);
    default:
        return parse_text(field, text, value, error);
    }
}

/* A value is written as a JSON number only if it follows JSON's number syntax. */
static bool is_json_number(const char *text)
{
    double value;
    const char *digits = text + (text[0] == '-');
    size_t whole = strspn(digits, "0123456789");
    bool has_fraction = digits[whole] != '.' || strspn(digits + whole + 1, "0123456789") > 0;
    return whole > 0 && (whole == 1 || digits[0] != '0') && has_fraction &&
           number_parse(text, &value);
}

enum node_kind scalar_kind(const struct field *field, const char *text)
{
    if (!field || field->kind == FIELD_TEXT || field->kind == FIELD_PATH ||
        field->kind == FIELD_OBJECT) {
        return NODE_TEXT;
    }
    if (field->kind == FIELD_FLAG) {
        return strcmp(text, "true") == 0 || strcmp(text, "false") == 0 ? NODE_FLAG : NODE_TEXT;
    }
    return is_json_number(text) ? NODE_NUMBER : NODE_TEXT;
}
