/* Pixels that another program sets. A layer of them covers only those that have been set. */
#ifndef CUELIGHT_ENGINE_MIX_PIXEL_BUFFER_H
#define CUELIGHT_ENGINE_MIX_PIXEL_BUFFER_H

#include "engine/rig/rig.h"

#include <stdatomic.h>

/* What the bytes of a pixel mean. */
enum pixel_format {
    PIXEL_UNSET,
    PIXEL_RGB,     /* red, green and blue, which the fixture shows as it does a cue's colour */
    PIXEL_CHANNELS /* a level for each letter of the fixture's "colors" */
};

struct buffered_pixel {
    uint8_t format; /* enum pixel_format */
    uint8_t bytes[EMITTER_COUNT];
};

/* It does not change while it has more than one reference, so threads may share it. */
struct pixel_buffer {
    atomic_uint references;
    const struct rig *rig;
    struct buffered_pixel pixels[]; /* a fixture's pixels start at its `first_channel` */
};

/* Bytes for consecutive pixels. A last pixel that lacks some of its channels has those at 0. */
struct pixel_data {
    enum pixel_format format;
    const uint8_t *bytes;
    size_t size;
    size_t first_pixel; /* within the target, from 0 */
};

/* Returns a buffer with no pixel set, or NULL if memory runs out. The rig must outlive it. */
struct pixel_buffer *pixel_buffer_new(const struct rig *rig);

/* Both accept NULL. */
struct pixel_buffer *pixel_buffer_retain(struct pixel_buffer *buffer);
void pixel_buffer_release(struct pixel_buffer *buffer);

/* Replaces a shared buffer with a copy that may be written. Returns false if memory runs out. */
bool pixel_buffer_unshare(struct pixel_buffer **buffer);

/*
 * Sets pixels of a target of the buffer's rig or, for NULL, of all its fixtures in order. Bytes
 * beyond the last pixel are ignored. Returns true if any pixel has changed.
 */
bool pixel_buffer_write(struct pixel_buffer *buffer, const struct target *target,
                        struct pixel_data data);

/* Returns true if any pixel of the fixture is set. */
bool pixel_buffer_covers(const struct pixel_buffer *buffer, const struct fixture *fixture);

#endif
