/* Reads Open Sound Control 1.0 packets, and matches their address patterns. */
#ifndef CUELIGHT_ENGINE_CONTROL_OSC_H
#define CUELIGHT_ENGINE_CONTROL_OSC_H

#include "base/text.h"
#include "devices/transport/e131_packet.h"

#include <time.h>

enum { MAX_OSC_BUNDLE_DEPTH = 4, MAX_OSC_ADDRESS_BYTES = 300 };

/* A time tag counts 2^-32 s from 1900, except for this value. */
#define OSC_IMMEDIATELY UINT64_C(1)

struct osc_message {
    const char *address;
    uint64_t time_tag;
    struct short_string
        first;             /* the first argument as text, or ""; three numbers make one colour */
    bool is_numeric;       /* that is a number, true or false */
    const char *arguments; /* all of them, each after a space */
};

typedef void osc_handler(void *context, const struct osc_message *message);

/* Calls the handler for each message. Those before a malformed part have been handled. */
enum packet_status osc_read(const uint8_t *data, size_t size, osc_handler *handler, void *context);

/* Matches ?, *, [a-z], [!a-z] and {one,other}, in a time proportional to the lengths' product. */
bool osc_pattern_matches(const char *pattern, const char *address);

/* Returns the time tag of a time of day from CLOCK_REALTIME. */
uint64_t osc_time_tag_of(struct timespec time);

#endif
