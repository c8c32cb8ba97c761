/* The header of an FSEQ file: everything before the frame data. */
#ifndef CUELIGHT_FORMATS_FSEQ_FSEQ_HEADER_H
#define CUELIGHT_FORMATS_FSEQ_FSEQ_HEADER_H

#include <stdio.h>

#include "base/array.h"
#include "base/error.h"
#include "base/text.h"
#include "formats/fseq/decompressor.h"

/* A run of frames that can be decompressed independently. */
struct fseq_block {
    uint32_t first_frame;
    uint64_t size;
};

/* A run of consecutive channels in a stored frame. */
struct fseq_range {
    size_t first_channel, count;
};

/* Every file is described as blocks and ranges, even one that has no such tables. */
struct fseq_header {
    enum compression compression;
    uint64_t data_offset;
    uint32_t frame_size, frame_count;
    unsigned step_ms;
    struct short_string media; /* the audio file's name, without its folder; may be empty */
    ARRAY_OF(struct fseq_block) blocks;
    ARRAY_OF(struct fseq_range) ranges;
};

/* Fills a zeroed `header`. Call `fseq_header_free` even after a failure. */
bool fseq_header_read(FILE *file, const char *path, struct fseq_header *header,
                      struct error *error);
void fseq_header_free(struct fseq_header *header);

#define FSEQ_DAMAGED(error, path, what)                                                            \
    FAIL(error, "%s: this FSEQ file is %s; copy or render it again", path, what)

#endif
