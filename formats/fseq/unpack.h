/* Reads a part of a file that may be compressed, a piece at a time. */
#ifndef CUELIGHT_FORMATS_FSEQ_UNPACK_H
#define CUELIGHT_FORMATS_FSEQ_UNPACK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Numbered as FSEQ numbers them. */
enum packing { PACKING_NONE, PACKING_ZSTD, PACKING_ZLIB };

struct unpacker;

/* NULL when memory runs out. The descriptor stays the caller's. */
struct unpacker *unpacker_new(int descriptor, enum packing packing);
void unpacker_free(struct unpacker *unpacker);

/* Moves to a part that decodes on its own. */
bool unpacker_start(struct unpacker *unpacker, uint64_t offset, uint64_t size);

/* False where the part is damaged, or ends before `size` more bytes. */
bool unpacker_read(struct unpacker *unpacker, uint8_t *data, size_t size);

#endif
