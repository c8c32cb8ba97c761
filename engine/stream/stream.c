#include "engine/stream/stream.h"

#include <string.h>

#include "engine/stream/block_codec.h"

bool bus_stream_init(struct bus_stream *stream, const struct bus *bus)
{
    *stream = (struct bus_stream){
        .bus = bus,
        .setup = {.rules = bus_rules_of(bus),
                  .shared = bus->shared,
                  .chips = array_new(bus->devices.count, sizeof(struct chip_setup)),
                  .chip_count = bus->devices.count},
    };
    for (size_t i = 0; stream->setup.chips && i < bus->devices.count; i++) {
        stream->setup.chips[i] = device_setup(bus->devices.items[i]);
    }
    bool is_branch = bus_shares_wire(bus) && bus_has_addresses((enum bus_type)bus->type);
    return stream->setup.chips && bus_setup_find_overhead(&stream->setup, is_branch);
}

void bus_stream_free(struct bus_stream *stream)
{
    free(stream->setup.chips);
    free(stream->block_ends.items);
    spool_free(&stream->data);
    *stream = (struct bus_stream){0};
}

struct stream *stream_new(const struct show *show)
{
    struct stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        return NULL;
    }
    stream->show = show;
    stream->buses.items = array_new(show->rig.buses.count, sizeof(struct bus_stream));
    bool ready = stream->buses.items != NULL;
    for (size_t i = 0; ready && i < show->rig.buses.count; i++) {
        ready =
            bus_stream_init(&stream->buses.items[stream->buses.count++], &show->rig.buses.items[i]);
    }
    if (!ready) {
        stream_free(stream);
        return NULL;
    }
    return stream;
}

void stream_free(struct stream *stream)
{
    if (!stream) {
        return;
    }
    for (size_t i = 0; i < stream->buses.count; i++) {
        bus_stream_free(&stream->buses.items[i]);
    }
    free(stream->buses.items);
    free(stream);
}

size_t stream_block_count(const struct show *show)
{
    return (size_t)(show->frame_count / BLOCK_FRAMES) + 1;
}

static size_t states_size(const struct bus_setup *setup)
{
    size_t size = 0;
    for (size_t i = 0; i < setup->chip_count; i++) {
        size += chip_state_size(&setup->chips[i]);
    }
    return size;
}

bool block_writer_store(struct block_writer *writer, const struct bytes *block, struct error *error)
{
    struct bus_stream *stream = writer->stream;
    if (block->size > MAX_BLOCK_SIZE) {
        return FAIL(
            error, "bus \"%s\" has over %d MB of traffic in %d frames; move devices to another bus",
            stream->bus->name, MAX_BLOCK_SIZE >> 20, BLOCK_FRAMES);
    }
    if (!writer->compressor &&
        !(writer->compressor = block_compressor_new(stream->setup.rules.type))) {
        return FAIL_NO_MEMORY(error);
    }
    return block_compress(writer->compressor, block, states_size(&stream->setup), &stream->data,
                          error) &&
           (ARRAY_PUSH(&stream->block_ends, stream->data.size) || FAIL_NO_MEMORY(error));
}

bool block_writer_start(struct block_writer *writer, const struct chip_state *states,
                        struct error *error)
{
    if (writer->block.data && !block_writer_finish(writer, error)) {
        return false;
    }
    const struct bus_setup *setup = &writer->stream->setup;
    bytes_extend(&writer->block, 0); /* marks the block as started, even without chips */
    for (size_t i = 0; i < setup->chip_count; i++) {
        bytes_append(&writer->block, states[i].bytes, chip_state_size(&setup->chips[i]));
    }
    return !writer->block.failed || FAIL_NO_MEMORY(error);
}

void block_writer_add(struct block_writer *writer, int64_t frame, struct traffic traffic)
{
    if (traffic.size > 0) {
        bytes_append_uint(&writer->block, (uint64_t)frame % BLOCK_FRAMES | traffic.size << 8,
                          FRAME_HEADER_SIZE);
        bytes_append(&writer->block, traffic.data, traffic.size);
    }
}

bool block_writer_finish(struct block_writer *writer, struct error *error)
{
    bool written = (!writer->block.failed || FAIL_NO_MEMORY(error)) &&
                   block_writer_store(writer, &writer->block, error);
    writer->block.size = 0;
    return written;
}

void block_writer_free(struct block_writer *writer)
{
    bytes_free(&writer->block);
    block_compressor_free(writer->compressor);
    writer->compressor = NULL;
}

/* Valid traffic is whole messages, in whole transactions that an adapter can send. */
static bool is_valid(struct traffic traffic)
{
    struct message message = {0};
    size_t transaction_size = 0;
    while (transaction_size < MESSAGES_PER_STOP && traffic_next(&traffic, &message) &&
           message.size > 0 && message.address <= LAST_ADDRESS) {
        transaction_size = message.ends_transaction ? 0 : transaction_size + 1;
        if (traffic.size == 0) {
            return message.ends_transaction;
        }
    }
    return false;
}

static bool index_frames(struct block_reader *reader)
{
    struct byte_reader bytes = {reader->block.data, reader->block.size, false};
    reader_take(&bytes, states_size(&reader->stream->setup));
    memset(reader->frames, 0, sizeof reader->frames);
    while (bytes.left > 0 && !bytes.failed) {
        struct traffic *traffic = &reader->frames[reader_uint(&bytes, 1)];
        traffic->size = (size_t)reader_uint(&bytes, 4);
        traffic->data = reader_take(&bytes, traffic->size);
        bytes.failed = bytes.failed || !is_valid(*traffic);
    }
    return !bytes.failed;
}

static enum block_result read_uncompressed(struct block_location location, struct bytes *block,
                                           struct error *error)
{
    size_t size = (size_t)(location.end - location.start);
    block->size = 0;
    bool ok = (bytes_extend(block, size) || FAIL_NO_MEMORY(error)) &&
              spool_read(location.spool, location.start, block->data, size, error);
    return ok ? BLOCK_OK : BLOCK_FAILED;
}

static bool read_block(struct block_reader *reader, size_t number, bool headers_only,
                       struct error *error)
{
    const struct bus_stream *stream = reader->stream;
    const uint64_t *ends = stream->block_ends.items;
    struct block_location location = {&stream->data, number > 0 ? ends[number - 1] : 0,
                                      ends[number]};
    enum block_result result = stream->is_uncompressed
                                   ? read_uncompressed(location, &reader->block, error)
                                   : block_decompress(location, states_size(&stream->setup),
                                                      headers_only, &reader->block, error);
    if (result == BLOCK_DAMAGED || (result == BLOCK_OK && !index_frames(reader))) {
        return FAIL(error, "the stream of bus \"%s\" is damaged; compile the show again",
                    stream->bus->name);
    }
    return result == BLOCK_OK;
}

bool bus_stream_check(const struct bus_stream *stream, struct error *error)
{
    struct block_reader reader = {.stream = stream};
    bool valid = true;
    for (size_t number = 0; valid && number < stream->block_ends.count; number++) {
        valid = read_block(&reader, number, true, error);
    }
    block_reader_free(&reader);
    return valid;
}

static bool load(struct block_reader *reader, int64_t frame, struct error *error)
{
    size_t number = (size_t)(frame / BLOCK_FRAMES);
    if (!reader->loaded || reader->number != number) {
        reader->loaded = read_block(reader, number, false, error);
        reader->number = number;
    }
    return reader->loaded;
}

bool block_reader_frame(struct block_reader *reader, int64_t frame, struct traffic *traffic,
                        struct error *error)
{
    if (!load(reader, frame, error)) {
        return false;
    }
    *traffic = reader->frames[frame % BLOCK_FRAMES];
    return true;
}

bool block_reader_states(struct block_reader *reader, int64_t frame, struct chip_state *states,
                         struct error *error)
{
    if (!load(reader, frame, error)) {
        return false;
    }
    const struct bus_setup *setup = &reader->stream->setup;
    const uint8_t *next = reader->block.data;
    for (size_t i = 0; i < setup->chip_count; i++) {
        states[i] = (struct chip_state){0};
        memcpy(states[i].bytes, next, chip_state_size(&setup->chips[i]));
        next += chip_state_size(&setup->chips[i]);
        if (!chip_varies_currents(&setup->chips[i])) {
            chip_set_full_currents(&setup->chips[i], &states[i]);
        }
    }
    return true;
}

void block_reader_free(struct block_reader *reader)
{
    bytes_free(&reader->block);
}
