/*
 * A compiled bus as a channel source, so that a stream file can be dimmed although it has no cues.
 * The duties are the light of the chip models, which includes the white balance. Each blink or
 * breath that a chip runs in the stream becomes a hint.
 */
#ifndef CUELIGHT_ENGINE_PIPELINE_STREAM_SOURCE_H
#define CUELIGHT_ENGINE_PIPELINE_STREAM_SOURCE_H

#include "engine/mix/channel_source.h"
#include "engine/stream/stream.h"

/* Returns NULL and sets `error` on failure. The stream must outlive the source. */
struct channel_source *stream_source_new(const struct stream *stream, size_t bus,
                                         struct error *error);

void stream_source_set_brightness(struct channel_source *source, double brightness);

/* The same for the devices of every bus, at full brightness. */
struct channel_source *stream_source_of_all_buses(const struct stream *stream, struct error *error);

#endif
