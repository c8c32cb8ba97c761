#include "engine/effects/recording.h"

#include <string.h>
#include <sys/param.h>

#include "base/random.h"

static const uint8_t *load_page(struct recording_cache *cache, const struct recording *recording,
                                uint64_t number)
{
    struct recording_page *page =
        &cache->pages[random_mix((uintptr_t)recording + number) % RECORDING_CACHE_PAGES];
    if (page->recording != recording || page->number != number) {
        uint64_t offset = number * RECORDING_PAGE_BYTES;
        size_t size = (size_t)MIN(RECORDING_PAGE_BYTES, recording->tiles.size - offset);
        page->recording = recording;
        page->number = number;
        if (!spool_read(&recording->tiles, offset, page->bytes, size, &cache->error)) {
            memset(page->bytes, 0, sizeof page->bytes);
            cache->failed = true;
        }
    }
    return page->bytes;
}

void recording_read(struct recording_cache *cache, const struct recording *recording, size_t column,
                    const uint64_t *row_offsets, size_t count, uint8_t *levels)
{
    const uint64_t column_offset = (uint64_t)column * recording->tile_rows;
    for (size_t i = 0; i < count;) {
        uint64_t number = (row_offsets[i] + column_offset) / RECORDING_PAGE_BYTES;
        const uint8_t *page = load_page(cache, recording, number);
        for (; i < count && (row_offsets[i] + column_offset) / RECORDING_PAGE_BYTES == number;
             i++) {
            levels[i] = page[(row_offsets[i] + column_offset) % RECORDING_PAGE_BYTES];
        }
    }
}
