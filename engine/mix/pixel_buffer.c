#include "engine/mix/pixel_buffer.h"

#include "engine/rig/target.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static size_t size_of_pixels(const struct rig *rig)
{
    return rig->fixture_channel_count * sizeof(struct buffered_pixel);
}

struct pixel_buffer *pixel_buffer_new(const struct rig *rig)
{
    struct pixel_buffer *buffer = calloc(1, sizeof *buffer + size_of_pixels(rig));
    if (buffer) {
        buffer->references = 1;
        buffer->rig = rig;
    }
    return buffer;
}

struct pixel_buffer *pixel_buffer_retain(struct pixel_buffer *buffer)
{
    if (buffer) {
        buffer->references++;
    }
    return buffer;
}

void pixel_buffer_release(struct pixel_buffer *buffer)
{
    if (buffer && --buffer->references == 0) {
        free(buffer);
    }
}

bool pixel_buffer_unshare(struct pixel_buffer **buffer)
{
    if ((*buffer)->references == 1) {
        return true;
    }
    struct pixel_buffer *copy = pixel_buffer_new((*buffer)->rig);
    if (!copy) {
        return false;
    }
    memcpy(copy->pixels, (*buffer)->pixels, size_of_pixels(copy->rig));
    pixel_buffer_release(*buffer);
    *buffer = copy;
    return true;
}

/* Consumes the pixels and the bytes of `data` that belong to the run. */
static bool write_run(struct pixel_buffer *buffer, const struct pixel_run *run,
                      struct pixel_data *data)
{
    size_t width = data->format == PIXEL_RGB ? COLOR_LEVELS : run->fixture->width;
    size_t skipped = MIN(data->first_pixel, (size_t)run->count);
    bool has_changed = false;
    data->first_pixel -= skipped;
    for (int i = (int)skipped; i < run->count && data->size > 0; i++) {
        struct buffered_pixel *old =
            &buffer->pixels[run->fixture->first_channel + (size_t)run_pixel(run, i)];
        struct buffered_pixel pixel = {.format = (uint8_t)data->format};
        size_t size = MIN(width, data->size);
        memcpy(pixel.bytes, data->bytes, size);
        has_changed |= memcmp(old, &pixel, sizeof pixel) != 0;
        *old = pixel;
        data->bytes += size;
        data->size -= size;
    }
    return has_changed;
}

bool pixel_buffer_write(struct pixel_buffer *buffer, const struct target *target,
                        struct pixel_data data)
{
    size_t count = target ? target->runs.count : buffer->rig->fixtures.count;
    bool has_changed = false;
    for (size_t i = 0; i < count && data.size > 0; i++) {
        const struct pixel_run *run =
            target ? &target->runs.items[i] : buffer->rig->fixtures.items[i].target.runs.items;
        has_changed |= write_run(buffer, run, &data);
    }
    return has_changed;
}

bool pixel_buffer_covers(const struct pixel_buffer *buffer, const struct fixture *fixture)
{
    for (size_t i = 0; i < (size_t)fixture->count; i++) {
        if (buffer->pixels[fixture->first_channel + i].format != PIXEL_UNSET) {
            return true;
        }
    }
    return false;
}
