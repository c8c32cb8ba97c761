#include "engine/control/opc.h"

#include <string.h>

enum { CHANNEL_AT, COMMAND_AT, LENGTH_AT };
enum { SET_PIXELS = 0 };

/* Moves each pixel's bytes from one order of the letters "rgb" into another. */
static void reorder(uint8_t *bytes, size_t size, const char *from, const char *to)
{
    for (size_t first = 0; first < size; first += COLOR_LEVELS) {
        uint8_t pixel[COLOR_LEVELS];
        memcpy(pixel, bytes + first, sizeof pixel);
        for (size_t part = 0; part < COLOR_LEVELS; part++) {
            bytes[first + part] = pixel[strchr(from, to[part]) - from];
        }
    }
}

/* Mission Pinball uses channel 0 as a strand like any other, so it is not a broadcast. */
static void set_pixels(uint8_t channel, uint8_t *bytes, size_t size, struct dispatcher *dispatcher)
{
    const struct opc_settings *settings = &dispatcher->sequencer->library->playlist.opc;
    struct pixel_update update = {OPC_LAYER_KEY,
                                  settings->node ? settings->priority : 1,
                                  NULL,
                                  {PIXEL_CHANNELS, bytes, size, 0}};
    bool is_mapped = settings->channels.count == 0 && channel == 0;
    if (is_mapped) {
        dispatch_pixels(dispatcher, &update, FROM_NETWORK);
    }
    update.data = (struct pixel_data){PIXEL_RGB, bytes, size - size % COLOR_LEVELS, 0};
    for (size_t i = 0; i < settings->channels.count; i++) {
        const struct opc_channel *mapping = &settings->channels.items[i];
        if (mapping->channel == channel) {
            update.target = mapping->target_name;
            reorder(bytes, update.data.size, opc_color_orders[mapping->color_order], "rgb");
            dispatch_pixels(dispatcher, &update, FROM_NETWORK);
            reorder(bytes, update.data.size, "rgb", opc_color_orders[mapping->color_order]);
            is_mapped = true;
        }
    }
    if (!is_mapped && size > 0) {
        dispatcher_refuse(
            dispatcher,
            format_text(
                "OPC channel %u has no target; add it to \"channels\" in the playlist's \"opc\"",
                channel)
                .text);
    }
}

static size_t wanted_size(const struct opc_reader *reader)
{
    return OPC_HEADER_SIZE +
           (reader->size < OPC_HEADER_SIZE
                ? 0
                : (size_t)reader->message[LENGTH_AT] << 8 | reader->message[LENGTH_AT + 1]);
}

void opc_read(struct opc_reader *reader, const uint8_t *data, size_t size,
              struct dispatcher *dispatcher)
{
    for (size_t done = 0, part; done < size; done += part) {
        part = MIN(size - done, wanted_size(reader) - reader->size);
        memcpy(reader->message + reader->size, data + done, part);
        reader->size += part;
        if (reader->size == wanted_size(reader)) {
            if (reader->message[COMMAND_AT] == SET_PIXELS) {
                set_pixels(reader->message[CHANNEL_AT], reader->message + OPC_HEADER_SIZE,
                           reader->size - OPC_HEADER_SIZE, dispatcher);
            }
            reader->size = 0;
        }
    }
}
