#include "formats/fseq/decompressor.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <zlib.h>
#include <zstd.h>

#include "base/file.h"

enum { ZLIB_OR_GZIP = 32 + MAX_WBITS };

struct decompressor {
    int descriptor;
    enum compression compression;
    uint64_t offset, left; /* the part of the region that has not been read yet */
    ZSTD_DStream *zstd;
    z_stream zlib;
    size_t used, filled;
    uint8_t input[64 * 1024];
};

struct decompressor *decompressor_new(int descriptor, enum compression compression)
{
    struct decompressor *decompressor = calloc(1, sizeof *decompressor);
    if (!decompressor) {
        return NULL;
    }
    decompressor->descriptor = descriptor;
    decompressor->compression = compression;
    decompressor->zstd = compression == COMPRESSION_ZSTD ? ZSTD_createDStream() : NULL;
    if ((compression == COMPRESSION_ZSTD && !decompressor->zstd) ||
        (compression == COMPRESSION_ZLIB &&
         inflateInit2(&decompressor->zlib, ZLIB_OR_GZIP) != Z_OK)) {
        free(decompressor);
        return NULL;
    }
    return decompressor;
}

void decompressor_free(struct decompressor *decompressor)
{
    if (!decompressor) {
        return;
    }
    if (decompressor->compression == COMPRESSION_ZLIB) {
        inflateEnd(&decompressor->zlib);
    }
    ZSTD_freeDStream(decompressor->zstd);
    free(decompressor);
}

bool decompressor_start(struct decompressor *decompressor, uint64_t offset, uint64_t size)
{
    decompressor->offset = offset;
    decompressor->left = size;
    decompressor->used = decompressor->filled = 0;
    if (decompressor->compression == COMPRESSION_ZSTD) {
        return !ZSTD_isError(ZSTD_initDStream(decompressor->zstd));
    }
    return decompressor->compression == COMPRESSION_NONE ||
           inflateReset(&decompressor->zlib) == Z_OK;
}

static bool refill(struct decompressor *decompressor)
{
    decompressor->used = 0;
    decompressor->filled = (size_t)MIN(decompressor->left, sizeof decompressor->input);
    decompressor->left -= decompressor->filled;
    decompressor->offset += decompressor->filled;
    return file_read_at(decompressor->descriptor, decompressor->offset - decompressor->filled,
                        decompressor->input, decompressor->filled);
}

/* Decodes as much as possible, and advances `used` and `done`. */
static bool decode(struct decompressor *decompressor, uint8_t *data, size_t size, size_t *done)
{
    if (decompressor->compression == COMPRESSION_ZSTD) {
        ZSTD_inBuffer in = {decompressor->input, decompressor->filled, decompressor->used};
        ZSTD_outBuffer out = {data, size, *done};
        size_t status = ZSTD_decompressStream(decompressor->zstd, &out, &in);
        decompressor->used = in.pos;
        *done = out.pos;
        return !ZSTD_isError(status);
    }
    if (decompressor->compression == COMPRESSION_ZLIB) {
        z_stream *zlib = &decompressor->zlib;
        zlib->next_in = decompressor->input + decompressor->used;
        zlib->avail_in = (uInt)(decompressor->filled - decompressor->used);
        zlib->next_out = data + *done;
        zlib->avail_out = (uInt)(size - *done);
        int status = inflate(zlib, Z_NO_FLUSH);
        decompressor->used = decompressor->filled - zlib->avail_in;
        *done = size - zlib->avail_out;
        return status == Z_OK || (status == Z_STREAM_END && inflateReset(zlib) == Z_OK);
    }
    size_t count = MIN(size - *done, decompressor->filled - decompressor->used);
    memcpy(data + *done, decompressor->input + decompressor->used, count);
    decompressor->used += count;
    *done += count;
    return true;
}

bool decompressor_read(struct decompressor *decompressor, uint8_t *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        if (decompressor->used == decompressor->filled && !refill(decompressor)) {
            return false;
        }
        size_t before = decompressor->used + done;
        if (!decode(decompressor, data, size, &done) || decompressor->used + done == before) {
            return false;
        }
    }
    return true;
}
