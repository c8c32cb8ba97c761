/* Incrementally reads a region of a file that may be compressed. */
#ifndef CUELIGHT_FORMATS_FSEQ_DECOMPRESSOR_H
#define CUELIGHT_FORMATS_FSEQ_DECOMPRESSOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The values match FSEQ's compression types. */
enum compression { COMPRESSION_NONE, COMPRESSION_ZSTD, COMPRESSION_ZLIB };

struct decompressor;

/* Returns NULL if memory runs out. The caller still owns `descriptor`. */
struct decompressor *decompressor_new(int descriptor, enum compression compression);
void decompressor_free(struct decompressor *decompressor);

/* Starts reading a region that can be decompressed independently. Returns false on failure. */
bool decompressor_start(struct decompressor *decompressor, uint64_t offset, uint64_t size);

/* Reads `size` decompressed bytes. Returns false if the region is damaged or ends too soon. */
bool decompressor_read(struct decompressor *decompressor, uint8_t *data, size_t size);

#endif
