#include "engine/control/osc.h"

#include <lo/lo.h>
#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "base/udp.h"
#include "engine/document/node_build.h"

#define PREFIX "/cuelight/"

enum { BUNDLE_HEADER_SIZE = 16, MAX_BUNDLE_DEPTH = 4 };

/* Returns the first argument as text, or "" if there is none of a usable type. */
static struct short_string first_argument(lo_message message)
{
    lo_type type = (lo_type)lo_message_get_types(message)[0];
    const void *value = type ? lo_message_get_argv(message)[0] : NULL;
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

/* A control surface's button sends 1 when pressed and 0 when released. Releases are ignored. */
static void emit_trigger(const char *address, struct short_string argument,
                         const struct log_sink *triggers)
{
    int length = (int)strcspn(address, "/");
    bool takes_argument = strcmp(address, "play") == 0 || strcmp(address, "seek") == 0 ||
                          strcmp(address, "brightness") == 0;
    if (takes_argument || strcmp(argument.text, "0") != 0) {
        log_message(triggers, "%.*s %s", length, address,
                    takes_argument ? argument.text : address + length + (address[length] == '/'));
    }
}

static enum packet_status read_message(const uint8_t *data, size_t size,
                                       const struct log_sink *triggers)
{
    char copy[MAX_DATAGRAM_SIZE + 4] = ""; /* liblo needs a writable buffer */
    memcpy(copy, data, size);
    lo_message message = copy[0] == '/' ? lo_message_deserialise(copy, size, NULL) : NULL;
    if (!message) {
        return PACKET_MALFORMED;
    }
    bool is_ours = strncmp(copy, PREFIX, strlen(PREFIX)) == 0;
    if (is_ours) {
        emit_trigger(copy + strlen(PREFIX), first_argument(message), triggers);
    }
    lo_message_free(message);
    return is_ours ? PACKET_ACCEPTED : PACKET_IGNORED;
}

static enum packet_status read_packet(const uint8_t *data, size_t size, int depth,
                                      const struct log_sink *triggers)
{
    if (size < BUNDLE_HEADER_SIZE || memcmp(data, "#bundle", sizeof "#bundle") != 0) {
        return read_message(data, size, triggers);
    }
    struct byte_reader elements = {data + BUNDLE_HEADER_SIZE, size - BUNDLE_HEADER_SIZE, false};
    while (elements.left > 0) {
        size_t length = __builtin_bswap32((uint32_t)reader_uint(&elements, 4));
        const uint8_t *element = reader_take(&elements, length);
        if (!element || depth == MAX_BUNDLE_DEPTH ||
            read_packet(element, length, depth + 1, triggers) == PACKET_MALFORMED) {
            return PACKET_MALFORMED;
        }
    }
    return PACKET_ACCEPTED;
}

enum packet_status osc_read(const uint8_t *data, size_t size, const struct log_sink *triggers)
{
    return size > 0 && size <= MAX_DATAGRAM_SIZE ? read_packet(data, size, 0, triggers)
                                                 : PACKET_MALFORMED;
}
