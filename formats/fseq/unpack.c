#include "formats/fseq/unpack.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <zlib.h>
#include <zstd.h>

#include "base/file.h"

enum { ZLIB_OR_GZIP = 32 + MAX_WBITS };

struct unpacker {
    int descriptor;
    enum packing packing;
    uint64_t offset, left; /* of what is still in the file */
    ZSTD_DStream *zstd;
    z_stream zlib;
    size_t used, filled;
    uint8_t input[64 * 1024];
};

struct unpacker *unpacker_new(int descriptor, enum packing packing)
{
    struct unpacker *unpacker = calloc(1, sizeof *unpacker);
    if (!unpacker) {
        return NULL;
    }
    unpacker->descriptor = descriptor;
    unpacker->packing = packing;
    unpacker->zstd = packing == PACKING_ZSTD ? ZSTD_createDStream() : NULL;
    if ((packing == PACKING_ZSTD && !unpacker->zstd) ||
        (packing == PACKING_ZLIB && inflateInit2(&unpacker->zlib, ZLIB_OR_GZIP) != Z_OK)) {
        free(unpacker);
        return NULL;
    }
    return unpacker;
}

void unpacker_free(struct unpacker *unpacker)
{
    if (!unpacker) {
        return;
    }
    if (unpacker->packing == PACKING_ZLIB) {
        inflateEnd(&unpacker->zlib);
    }
    ZSTD_freeDStream(unpacker->zstd);
    free(unpacker);
}

bool unpacker_start(struct unpacker *unpacker, uint64_t offset, uint64_t size)
{
    unpacker->offset = offset;
    unpacker->left = size;
    unpacker->used = unpacker->filled = 0;
    if (unpacker->packing == PACKING_ZSTD) {
        return !ZSTD_isError(ZSTD_initDStream(unpacker->zstd));
    }
    return unpacker->packing == PACKING_NONE || inflateReset(&unpacker->zlib) == Z_OK;
}

static bool refill(struct unpacker *unpacker)
{
    unpacker->used = 0;
    unpacker->filled = (size_t)MIN(unpacker->left, sizeof unpacker->input);
    unpacker->left -= unpacker->filled;
    unpacker->offset += unpacker->filled;
    return file_read_at(unpacker->descriptor, unpacker->offset - unpacker->filled, unpacker->input,
                        unpacker->filled);
}

/* Moves `used` and `done` on by as much as it can. */
static bool decode(struct unpacker *unpacker, uint8_t *data, size_t size, size_t *done)
{
    if (unpacker->packing == PACKING_ZSTD) {
        ZSTD_inBuffer in = {unpacker->input, unpacker->filled, unpacker->used};
        ZSTD_outBuffer out = {data, size, *done};
        size_t status = ZSTD_decompressStream(unpacker->zstd, &out, &in);
        unpacker->used = in.pos;
        *done = out.pos;
        return !ZSTD_isError(status);
    }
    if (unpacker->packing == PACKING_ZLIB) {
        z_stream *zlib = &unpacker->zlib;
        zlib->next_in = unpacker->input + unpacker->used;
        zlib->avail_in = (uInt)(unpacker->filled - unpacker->used);
        zlib->next_out = data + *done;
        zlib->avail_out = (uInt)(size - *done);
        int status = inflate(zlib, Z_NO_FLUSH);
        unpacker->used = unpacker->filled - zlib->avail_in;
        *done = size - zlib->avail_out;
        return status == Z_OK || (status == Z_STREAM_END && inflateReset(zlib) == Z_OK);
    }
    size_t count = MIN(size - *done, unpacker->filled - unpacker->used);
    memcpy(data + *done, unpacker->input + unpacker->used, count);
    unpacker->used += count;
    *done += count;
    return true;
}

bool unpacker_read(struct unpacker *unpacker, uint8_t *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        if (unpacker->used == unpacker->filled && !refill(unpacker)) {
            return false;
        }
        size_t before = unpacker->used + done;
        if (!decode(unpacker, data, size, &done) || unpacker->used + done == before) {
            return false;
        }
    }
    return true;
}
