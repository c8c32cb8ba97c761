#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/file.h"
#include "base/path.h"
#include "engine/stream/block_codec.h"
#include "formats/document/json.h"
#include "formats/stream/stream_file.h"

enum {
    MAX_DESCRIPTION_SIZE = 64 << 20,
    MAX_STORED_BLOCK_SIZE = MAX_BLOCK_SIZE + (1 << 20), /* zstd enlarges random data a little */
};

struct source {
    const char *path;
    int descriptor;
    uint64_t next, end; /* `end` is where the checksum starts */
    uint64_t version;
    struct error *error;
};

#define DAMAGED(source)                                                                            \
    FAIL((source)->error, "%s: this stream is damaged or cut short; compile the show again",       \
         (source)->path)

static bool read_bytes(struct source *source, void *data, size_t size)
{
    if (size > source->end - source->next) {
        return DAMAGED(source);
    }
    source->next += size;
    return file_read_at(source->descriptor, source->next - size, data, size) ||
           FAIL_ERRNO(source->error, source->path, "read");
}

static bool read_u32(struct source *source, uint64_t *value)
{
    uint8_t bytes[4];
    bool ok = read_bytes(source, bytes, sizeof bytes);
    *value = ok ? uint_at(bytes, sizeof bytes) : 0;
    return ok;
}

static bool has_magic(int descriptor)
{
    uint8_t magic[STREAM_MAGIC_SIZE];
    return file_read_at(descriptor, 0, magic, sizeof magic) &&
           memcmp(magic, STREAM_MAGIC, sizeof magic) == 0;
}

bool stream_file_is(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    bool is_stream =
        path_has_extension(path, STREAM_EXTENSION) || (descriptor >= 0 && has_magic(descriptor));
    if (descriptor >= 0) {
        close(descriptor);
    }
    return is_stream;
}

static bool verify_checksum(struct source whole)
{
    uint8_t buffer[64 * 1024];
    uLong checksum = 0;
    for (whole.next = 0; whole.next < whole.end;) {
        size_t size = (size_t)MIN(sizeof buffer, whole.end - whole.next);
        if (!read_bytes(&whole, buffer, size)) {
            return false;
        }
        checksum = crc32_z(checksum, buffer, size);
    }
    uint64_t stored;
    whole.end += STREAM_CHECKSUM_SIZE;
    return read_u32(&whole, &stored) && (stored == checksum || DAMAGED(&whole));
}

static bool check_file(struct source *source)
{
    struct stat status;
    if (fstat(source->descriptor, &status) != 0) {
        return FAIL_ERRNO(source->error, source->path, "read");
    }
    if (status.st_size < STREAM_MAGIC_SIZE + STREAM_CHECKSUM_SIZE ||
        !has_magic(source->descriptor)) {
        return DAMAGED(source);
    }
    source->next = STREAM_MAGIC_SIZE;
    source->end = (uint64_t)status.st_size - STREAM_CHECKSUM_SIZE;
    if (!verify_checksum(*source) || !read_u32(source, &source->version)) {
        return false;
    }
    if (source->version == 0) {
        return DAMAGED(source);
    }
    return source->version <= STREAM_VERSION ||
           FAIL(source->error,
                "%s: this stream has version %u, and this Cuelight reads up to %d; update Cuelight",
                source->path, (unsigned)source->version, STREAM_VERSION);
}

static struct show *build_show(struct source *source, const char *text, size_t size)
{
    struct arena arena = {0};
    struct problems problems = {0};
    const char *file = arena_strndup(&arena, source->path, strlen(source->path));
    const struct node *root = file ? json_parse(text, size, file, &arena, source->error) : NULL;
    struct show *show =
        root ? show_build(&arena, root, &(struct show_readers){0}, &problems) : NULL;
    if (!show) {
        error_set(source->error, "%s: cannot open this stream, so compile the show again: %s",
                  source->path, problems_first_error(&problems, "its show is not JSON"));
    }
    problems_free(&problems);
    arena_free(&arena);
    return show;
}

static bool read_show(struct source *source, struct show **show)
{
    uint64_t size;
    if (!read_u32(source, &size) || (size > MAX_DESCRIPTION_SIZE && !DAMAGED(source))) {
        return false;
    }
    char *text = calloc((size_t)size + 1, 1);
    if (text ? read_bytes(source, text, (size_t)size) : FAIL_NO_MEMORY(source->error)) {
        *show = build_show(source, text, (size_t)size);
    }
    free(text);
    return *show != NULL;
}

static bool read_bus_index(struct source *source, struct bus_stream *bus, size_t block_count)
{
    for (size_t i = 0; i < bus->setup.chip_count; i++) {
        struct chip_setup *chip = &bus->setup.chips[i];
        uint8_t settings[2];
        if (!read_bytes(source, settings, sizeof settings) ||
            !read_bytes(source, chip->group_addresses, CHIP_GROUP_SLOTS)) {
            return false;
        }
        chip->offset = settings[0];
        chip->roll_over = settings[1];
    }
    uint64_t max_size = bus->is_uncompressed ? MAX_BLOCK_SIZE : MAX_STORED_BLOCK_SIZE;
    for (uint64_t end = 0; bus->block_ends.count < block_count;) {
        uint64_t size;
        if (!read_u32(source, &size) || (size > max_size && !DAMAGED(source))) {
            return false;
        }
        end += size;
        if (!ARRAY_PUSH(&bus->block_ends, end)) {
            return FAIL_NO_MEMORY(source->error);
        }
    }
    return true;
}

/* A valid checksum does not prove valid blocks, and playback must not fail halfway through. */
static bool check_blocks(struct source *source, const struct bus_stream *bus)
{
    struct error cause;
    return bus_stream_check(bus, &cause) ||
           FAIL(source->error, "%s: %s", source->path, cause.message);
}

/* The blocks are copied, since the file may be overwritten while they play. */
static bool copy_blocks(struct source *source, struct spool *blocks, uint64_t size)
{
    uint8_t buffer[64 * 1024];
    blocks->may_stay_in_memory = true;
    while (blocks->size < size) {
        size_t part = (size_t)MIN(sizeof buffer, size - blocks->size);
        if (!read_bytes(source, buffer, part) ||
            !spool_append(blocks, buffer, part, source->error)) {
            return false;
        }
    }
    return true;
}

static bool read_buses(struct source *source, struct stream *stream)
{
    size_t block_count = stream_block_count(stream->show);
    for (size_t i = 0; i < stream->buses.count; i++) {
        stream->buses.items[i].is_uncompressed = source->version == STREAM_VERSION_UNCOMPRESSED;
        if (!read_bus_index(source, &stream->buses.items[i], block_count)) {
            return false;
        }
    }
    for (size_t i = 0; i < stream->buses.count; i++) {
        struct bus_stream *bus = &stream->buses.items[i];
        uint64_t size = bus->block_ends.items[block_count - 1];
        if (!copy_blocks(source, &bus->data, size) || !check_blocks(source, bus)) {
            return false;
        }
    }
    return source->next == source->end || DAMAGED(source);
}

struct stream *stream_file_open(const char *path, struct show **show, struct error *error)
{
    *show = NULL;
    struct source source = {
        .path = path, .descriptor = open(path, O_RDONLY | O_CLOEXEC), .error = error};
    if (source.descriptor < 0) {
        error_set_errno(error, path, "open");
        return NULL;
    }
    struct stream *stream = NULL;
    if (check_file(&source) && read_show(&source, show)) {
        stream = stream_new(*show);
        if (!(stream ? read_buses(&source, stream) : FAIL_NO_MEMORY(error))) {
            stream_free(stream);
            stream = NULL;
        }
    }
    close(source.descriptor);
    return stream;
}
