/* Reads the spare pins of chips, between frames, for those who use them as inputs. */
#ifndef CUELIGHT_ENGINE_OUTPUT_PIN_READER_H
#define CUELIGHT_ENGINE_OUTPUT_PIN_READER_H

#include "engine/output/link.h"

enum { PIN_READ_INTERVAL_US = 5000 };

/* Both functions are called on the buses' threads, and must not block. */
struct pin_reader {
    bool (*wants)(void *context, const struct device *device);
    void (*report)(void *context, const struct device *device, uint32_t high_pins, int64_t now_us);
    void *context;
};

/*
 * Reads the wanted chips if `*due_us` has come, and moves that on; to NEVER if no chip is wanted. A
 * read that would not end by `until_us` waits for a gap, but not for long.
 */
void pin_reader_poll(const struct pin_reader *reader, struct link *link, int64_t until_us,
                     int64_t *due_us);

#endif
