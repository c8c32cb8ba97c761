#include "editor/ui/draw/row_buffer.h"

#include <math.h>
#include <string.h>

#include "base/array.h"

#define DRAWN 0xff000000U /* in the byte that the texture ignores */

bool row_buffer_begin(struct row_buffer *buffer, struct painter *painter, SDL_Rect box)
{
    if (buffer->width != box.w || buffer->height < box.h) {
        row_buffer_free(buffer);
        *buffer = (struct row_buffer){
            .pixels = array_new((size_t)box.w * (size_t)box.h, sizeof *buffer->pixels),
            .texture = SDL_CreateTexture(painter->renderer, SDL_PIXELFORMAT_RGB888,
                                         SDL_TEXTUREACCESS_STREAMING, box.w, box.h),
            .width = box.w,
            .height = box.h};
    }
    if (!buffer->pixels || !buffer->texture) {
        painter->failed = true;
        return false;
    }
    memset(buffer->pixels, 0, (size_t)box.w * sizeof *buffer->pixels);
    buffer->box = box;
    buffer->is_blank = true;
    return true;
}

static uint32_t lighter(uint32_t a, uint32_t b)
{
    return MAX(a & 0xff0000, b & 0xff0000) | MAX(a & 0xff00, b & 0xff00) | MAX(a & 0xff, b & 0xff);
}

static inline void fill_box(struct row_buffer *buffer, SDL_Rect box, uint32_t color, bool lightens)
{
    const int left = MAX(0, box.x - buffer->box.x);
    const int right = MIN(buffer->box.w, box.x + box.w - buffer->box.x);
    const int bottom = MIN(buffer->box.h, box.y + box.h - buffer->box.y);
    for (int y = MAX(0, box.y - buffer->box.y); y < bottom; y++) {
        uint32_t *line = buffer->pixels + (ptrdiff_t)y * buffer->width;
        for (int x = left; x < right; x++) {
            line[x] = DRAWN | (lightens ? lighter(line[x], color) : color);
        }
    }
    buffer->is_blank = false;
}

void row_buffer_fill(struct row_buffer *buffer, SDL_Rect box, uint32_t color)
{
    fill_box(buffer, box, color, false);
}

void row_buffer_lighten(struct row_buffer *buffer, SDL_Rect box, uint32_t color)
{
    fill_box(buffer, box, color, true);
}

static uint32_t blend(uint32_t under, uint32_t over, double opacity)
{
    const uint32_t weight = (uint32_t)(256 * fmax(0, fmin(opacity, 1)));
    const uint32_t red_blue = (under & 0xff00ff) * (256 - weight) + (over & 0xff00ff) * weight;
    const uint32_t green = (under & 0xff00) * (256 - weight) + (over & 0xff00) * weight;
    return (red_blue >> 8 & 0xff00ff) | (green >> 8 & 0xff00);
}

void row_buffer_frame(struct row_buffer *buffer, SDL_Rect box, int radius, int width,
                      uint32_t border, uint32_t fill, uint32_t background)
{
    row_buffer_fill(buffer, box, border);
    row_buffer_fill(buffer, box_inset(box, width), fill);
    for (int i = 0; i < radius * radius; i++) {
        const int x = i % radius;
        const int y = i / radius;
        const double depth =
            radius + 0.5 - sqrt(pow(radius - x - 0.5, 2) + pow(radius - y - 0.5, 2));
        const uint32_t color = blend(blend(background, border, depth), fill, depth - width);
        for (int corner = 0; corner < 4; corner++) {
            SDL_Rect pixel = {box.x + (corner % 2 ? box.w - 1 - x : x),
                              box.y + (corner / 2 ? box.h - 1 - y : y), 1, 1};
            row_buffer_fill(buffer, pixel, color);
        }
    }
}

void row_buffer_end(struct row_buffer *buffer, struct painter *painter)
{
    const SDL_Rect used = {0, 0, buffer->box.w, buffer->box.h};
    if (buffer->is_blank) {
        return;
    }
    painter->failed |= SDL_UpdateTexture(buffer->texture, &used, buffer->pixels,
                                         buffer->width * (int)sizeof *buffer->pixels) != 0;
    for (SDL_Rect part = used; part.x < used.w; part.x += part.w + 1) {
        for (part.w = 0; part.x + part.w < used.w && buffer->pixels[part.x + part.w];) {
            part.w++;
        }
        SDL_Rect place = {buffer->box.x + part.x, buffer->box.y, part.w, part.h};
        painter->failed |=
            part.w > 0 && SDL_RenderCopy(painter->renderer, buffer->texture, &part, &place) != 0;
    }
}

void row_buffer_free(struct row_buffer *buffer)
{
    if (buffer->texture) {
        SDL_DestroyTexture(buffer->texture);
    }
    free(buffer->pixels);
    *buffer = (struct row_buffer){0};
}
