#include "engine/effects/recording.h"

#include <string.h>
#include <sys/param.h>

void recording_get(const struct recording *recording, size_t column, size_t first_row, size_t count,
                   uint8_t *levels)
{
    size_t rows = recording->tile_rows;
    for (size_t row = first_row, end = first_row + count; row < end;) {
        size_t run = MIN(end - row, rows - row % rows);
        struct error error;
        if (!spool_read(&recording->tiles,
                        ((uint64_t)(row / rows) * recording->width + column) * rows + row % rows,
                        levels + row - first_row, run, &error)) {
            memset(levels + row - first_row, 0, run); /* our own temporary file has failed */
        }
        row += run;
    }
}
