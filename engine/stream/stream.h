/*
 * A compiled show: for each bus, its chips' set-up and the traffic of every frame.
 *
 * A bus's frames are kept in blocks. Each block starts with the state of every chip, so that any
 * moment is reached from the block that holds it. The set-up is not stored as traffic: it is the
 * restore to the first block's states, by the same code that seeking and recovery use.
 *
 * After the states, each frame with traffic is its number within the block (1 byte), the size of
 * its traffic (4 bytes) and the traffic.
 */
#ifndef CUELIGHT_ENGINE_STREAM_STREAM_H
#define CUELIGHT_ENGINE_STREAM_STREAM_H

#include "base/spool.h"
#include "engine/show/show.h"

enum { BLOCK_FRAMES = 256 };

struct bus_stream {
    const struct bus *bus;
    struct bus_setup setup;
    struct spool data;
    ARRAY_OF(uint64_t) block_ends; /* within `data` */
};

struct stream {
    const struct show *show;
    LIST_OF(struct bus_stream) buses; /* in the rig's order */
};

/* With no frames yet; NULL when memory runs out. The show must outlive it. */
struct stream *stream_new(const struct show *show);
void stream_free(struct stream *stream);

bool bus_stream_init(struct bus_stream *stream, const struct bus *bus);
void bus_stream_free(struct bus_stream *stream);

/* Enough for every frame and the blackout. */
size_t stream_block_count(const struct show *show);

/* Builds a bus's blocks. Start with only `stream` set, and give it every frame in order. */
struct block_writer {
    struct bus_stream *stream;
    struct bytes block;
};

static inline bool frame_starts_block(int64_t frame)
{
    return frame % BLOCK_FRAMES == 0;
}

/* Ahead of each frame that starts a block, with the states before that frame. */
bool block_writer_start(struct block_writer *writer, const struct chip_state *states,
                        struct error *error);
void block_writer_add(struct block_writer *writer, int64_t frame, struct traffic traffic);
bool block_writer_finish(struct block_writer *writer, struct error *error);
void block_writer_free(struct block_writer *writer);

/* Reads a bus's blocks. Start with only `stream` set. */
struct block_reader {
    const struct bus_stream *stream;
    bool loaded;
    size_t number;
    struct bytes block;
    struct traffic frames[BLOCK_FRAMES];
};

/* The traffic lasts until the next call. */
bool block_reader_frame(struct block_reader *reader, int64_t frame, struct traffic *traffic,
                        struct error *error);

/* The chips' states before the first frame of the block that holds `frame`. */
bool block_reader_states(struct block_reader *reader, int64_t frame, struct chip_state *states,
                         struct error *error);
void block_reader_free(struct block_reader *reader);

#endif
