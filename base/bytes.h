/*
 * Building and taking apart binary data. Integers are little-endian.
 *
 * Both directions remember a failure and ignore what follows it, so that a caller makes a series
 * of calls and checks `failed` once.
 */
#ifndef CUELIGHT_BASE_BYTES_H
#define CUELIGHT_BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A zeroed buffer is empty. */
struct bytes {
    uint8_t *data;
    size_t size, capacity;
    bool failed; /* memory ran out */
};

/* Room for `size` more bytes at the end, not cleared; NULL after a failure. */
uint8_t *bytes_extend(struct bytes *bytes, size_t size);
void bytes_append(struct bytes *bytes, const void *data, size_t size);
void bytes_append_text(struct bytes *bytes, const char *text);
void bytes_append_uint(struct bytes *bytes, uint64_t value, unsigned size);
void bytes_free(struct bytes *bytes);

struct byte_reader {
    const uint8_t *next;
    size_t left;
    bool failed; /* something was taken from past the end */
};

/* The next `size` bytes, or NULL. */
const uint8_t *reader_take(struct byte_reader *reader, size_t size);

/* The next integer of `size` bytes, or 0. */
uint64_t reader_uint(struct byte_reader *reader, unsigned size);

uint64_t uint_at(const uint8_t *data, unsigned size);
void uint_put(uint8_t *data, uint64_t value, unsigned size);

#endif
