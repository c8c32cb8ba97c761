#include "engine/control/osc.h"

#include "base/bytes.h"
#include "base/udp.h"
#include "engine/document/node_build.h"
#include "engine/document/number.h"

#include <lo/lo.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { BUNDLE_HEADER_SIZE = 16, TIME_TAG_AT = 8 };

#define SECONDS_FROM_1900_TO_1970 UINT64_C(2208988800)

struct packet_reader {
    osc_handler *handler;
    void *context;
};

/* Returns an argument as text, or "" if it has no usable type. */
static struct short_string argument_text(lo_message message, int index)
{
    lo_type type = (lo_type)lo_message_get_types(message)[index];
    const void *value = type ? lo_message_get_argv(message)[index] : NULL;
    lo_arg aligned = {0};
    if (type == LO_STRING || type == LO_SYMBOL) {
        return format_text("%s", (const char *)value);
    }
    if (type == LO_TRUE || type == LO_FALSE) {
        return format_text("%d", type == LO_TRUE);
    }
    if (!value || !lo_is_numerical_type(type)) {
        return (struct short_string){0};
    }
    memcpy(&aligned, value, type == LO_INT32 || type == LO_FLOAT ? 4 : 8);
    double number = (double)lo_hires_val(type, &aligned);
    return fabs(number) < 1e9 ? format_decimal(number) : format_text("%g", number);
}

/* Returns red, green and blue as "#rrggbb". `scale` takes them to the range from 0 to 255. */
static struct short_string color_text(lo_message message, double scale)
{
    struct short_string text = {"#"};
    for (int i = 0; i < 3; i++) {
        double level;
        level = number_parse(argument_text(message, i).text, &level) ? level * scale : 0;
        format_append(&text, "%02x", (unsigned)lround(fmax(0, fmin(level, UINT8_MAX))));
    }
    return text;
}

static enum packet_status read_message(const struct packet_reader *reader, const uint8_t *data,
                                       size_t size, uint64_t time_tag)
{
    char copy[MAX_DATAGRAM_SIZE + 4] = ""; /* liblo needs a writable buffer */
    memcpy(copy, data, size);
    lo_message parsed = copy[0] == '/' ? lo_message_deserialise(copy, size, NULL) : NULL;
    if (!parsed) {
        return PACKET_MALFORMED;
    }
    char arguments[MAX_DATAGRAM_SIZE] = "";
    const char *types = lo_message_get_types(parsed);
    for (int i = 0; types[i]; i++) {
        size_t length = strlen(arguments);
        snprintf(arguments + length, sizeof arguments - length, " %s",
                 argument_text(parsed, i).text);
    }
    struct osc_message message = {copy, time_tag, argument_text(parsed, 0),
                                  types[0] && strchr("ihfdTF", types[0]), arguments};
    if (strcmp(types, "fff") == 0 || strcmp(types, "iii") == 0) {
        message.first = color_text(parsed, types[0] == LO_FLOAT ? UINT8_MAX : 1);
        message.is_numeric = false;
        snprintf(arguments, sizeof arguments, " %s", message.first.text);
    }
    reader->handler(reader->context, &message);
    lo_message_free(parsed);
    return PACKET_ACCEPTED;
}

static enum packet_status read_packet(const struct packet_reader *reader, const uint8_t *data,
                                      size_t size, int depth, uint64_t time_tag)
{
    if (size < BUNDLE_HEADER_SIZE || memcmp(data, "#bundle", sizeof "#bundle") != 0) {
        return read_message(reader, data, size, time_tag);
    }
    uint64_t own_tag = __builtin_bswap64(uint_at(data + TIME_TAG_AT, 8));
    time_tag = own_tag > OSC_IMMEDIATELY ? own_tag : time_tag; /* some senders write 0 */
    struct byte_reader elements = {data + BUNDLE_HEADER_SIZE, size - BUNDLE_HEADER_SIZE, false};
    while (elements.left > 0) {
        size_t length = __builtin_bswap32((uint32_t)reader_uint(&elements, 4));
        const uint8_t *element = reader_take(&elements, length);
        if (!element || depth == MAX_OSC_BUNDLE_DEPTH ||
            read_packet(reader, element, length, depth + 1, time_tag) == PACKET_MALFORMED) {
            return PACKET_MALFORMED;
        }
    }
    return PACKET_ACCEPTED;
}

enum packet_status osc_read(const uint8_t *data, size_t size, osc_handler *handler, void *context)
{
    return size > 0 && size <= MAX_DATAGRAM_SIZE
               ? read_packet(&(struct packet_reader){handler, context}, data, size, 0,
                             OSC_IMMEDIATELY)
               : PACKET_MALFORMED;
}

uint64_t osc_time_tag_of(struct timespec time)
{
    return ((uint64_t)time.tv_sec + SECONDS_FROM_1900_TO_1970) << 32 |
           ((uint64_t)time.tv_nsec << 32) / 1000000000;
}

/* `list` is the text between the brackets. */
static bool is_in_brackets(const char *list, const char *end, unsigned char letter)
{
    bool is_negated = *list == '!';
    bool is_listed = false;
    for (list += is_negated; list < end;) {
        bool is_range = end - list >= 3 && list[1] == '-';
        is_listed |=
            letter >= (unsigned char)list[0] && letter <= (unsigned char)list[is_range ? 2 : 0];
        list += is_range ? 3 : 1;
    }
    return is_listed != is_negated;
}

/* Marks where a match of the item from `item` to `last` can end, if it starts at `rest`. */
static void match_item(const char *item, const char *last, const char *rest, bool *ends)
{
    if (*item == '{') {
        for (const char *word = item + 1; word <= last; word += strcspn(word, ",}") + 1) {
            size_t length = strcspn(word, ",}");
            if (strncmp(word, rest, length) == 0) {
                ends[length] = true;
            }
        }
    } else if (*item == '*') {
        ends[0] = true;
    } else if (*rest &&
               (*item == '[' ? *rest != '/' && is_in_brackets(item + 1, last, (unsigned char)*rest)
                             : *item == *rest || (*item == '?' && *rest != '/'))) {
        ends[1] = true;
    }
}

/* Keeps the set of positions in the address that the pattern so far can reach. */
bool osc_pattern_matches(const char *pattern, const char *address)
{
    size_t length = strlen(address);
    bool reached[MAX_OSC_ADDRESS_BYTES + 1] = {true};
    bool is_possible = length <= MAX_OSC_ADDRESS_BYTES;
    for (const char *last; is_possible && *pattern; pattern = last + 1) {
        bool next[MAX_OSC_ADDRESS_BYTES + 1] = {false};
        last = *pattern == '['   ? strchr(pattern, ']')
               : *pattern == '{' ? strchr(pattern, '}')
                                 : pattern;
        if (!last) {
            return false;
        }
        is_possible = false;
        for (size_t i = 0; i <= length; i++) {
            if (reached[i] || (*pattern == '*' && i > 0 && next[i - 1] && address[i - 1] != '/')) {
                match_item(pattern, last, address + i, next + i);
            }
            is_possible |= next[i];
        }
        memcpy(reached, next, length + 1);
    }
    return is_possible && reached[length];
}
