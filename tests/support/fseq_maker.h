/* Builds FSEQ files from the format's specification, independently of the exporter. */
#ifndef CUELIGHT_TESTS_SUPPORT_FSEQ_MAKER_H
#define CUELIGHT_TESTS_SUPPORT_FSEQ_MAKER_H

#include "base/bytes.h"
#include "formats/fseq/decompressor.h"

struct fseq_recipe {
    int version;
    enum compression compression;
    unsigned step_ms;
    size_t frame_size, frame_count;
    const uint8_t *frames;
    size_t frames_per_block; /* 0 leaves the block table empty */
    size_t spare_blocks;     /* zero-length entries, which real writers leave */
    size_t range_count;
    struct {
        size_t first, count;
    } ranges[2];
};

/* Returns the file's contents, which the caller frees. */
struct bytes fseq_make(const struct fseq_recipe *recipe);
void fseq_make_file(const char *scratch_name, const struct fseq_recipe *recipe);

#endif
