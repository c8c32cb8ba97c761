#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#include "base/file.h"
#include "formats/document/document_file.h"
#include "formats/document/json.h"
#include "formats/stream/stream_file.h"

struct saving {
    const struct stream *stream;
    struct bytes head;
};

/* So that a show gives the same file from JSON as from XML, which lists the scalars first. */
static void sort_keys(struct node *node)
{
    struct node *unsorted = node->first_child;
    node->first_child = node->kind == NODE_OBJECT ? NULL : unsorted;
    while (unsorted) {
        struct node *child = unsorted;
        unsorted = child->next;
        sort_keys(child);
        if (node->kind == NODE_OBJECT) {
            struct node **place = &node->first_child;
            while (*place && strcmp((*place)->key, child->key) < 0) {
                place = &(*place)->next;
            }
            child->next = *place;
            *place = child;
            node->last_child = child->next ? node->last_child : child;
        }
    }
}

/* The show without its tracks, with its rig inside it and its duration spelt out. */
static struct node *describe(const struct show *show, struct arena *arena)
{
    static const char *const kept[] = {"cuelight", "title", "fps", "audio", "tempo", "marks"};
    struct node *root = node_add(arena, NULL, &(struct node){.kind = NODE_OBJECT});
    for (size_t i = 0; root && i < COUNT_OF(kept); i++) {
        const struct node *field = node_find(show->node, kept[i]);
        root = !field || node_add_copy(arena, root, field) ? root : NULL;
    }
    struct short_string seconds =
        format_text("%" PRId64 ".%06" PRId64, show->duration_us / MICROSECONDS,
                    show->duration_us % MICROSECONDS);
    struct node duration = {.kind = NODE_NUMBER, .key = "duration", .text = seconds.text};
    struct node rig = *show->rig.node;
    rig.key = "rig";
    return root && node_add(arena, root, &duration) && node_add_copy(arena, root, &rig) ? root
                                                                                        : NULL;
}

static bool add_description(struct bytes *head, const struct show *show, const char *path,
                            struct error *error)
{
    struct arena arena = {0};
    struct bytes text = {0};
    struct node *root = describe(show, &arena);
    bool added = root ? document_rebase_paths(root, &show_schema, path, &arena, error)
                      : FAIL_NO_MEMORY(error);
    if (added) {
        sort_keys(root);
        json_write(root, &text);
        bytes_append_uint(head, text.size, 4);
        bytes_append(head, text.data, text.size);
        head->failed |= text.failed;
    }
    bytes_free(&text);
    arena_free(&arena);
    return added;
}

static void add_bus(struct bytes *head, const struct bus_stream *bus)
{
    for (size_t i = 0; i < bus->setup.chip_count; i++) {
        const struct chip_setup *chip = &bus->setup.chips[i];
        bytes_append(head, (uint8_t[]){chip->offset, chip->roll_over}, 2);
        bytes_append(head, chip->group_addresses, CHIP_GROUP_SLOTS);
    }
    for (size_t i = 0; i < bus->block_ends.count; i++) {
        bytes_append_uint(head,
                          bus->block_ends.items[i] - (i > 0 ? bus->block_ends.items[i - 1] : 0), 4);
    }
}

static void put(FILE *file, const uint8_t *data, size_t size, uLong *checksum)
{
    *checksum = crc32_z(*checksum, data, size);
    fwrite(data, 1, size, file);
}

static bool write_all(FILE *file, const void *context, struct error *error)
{
    const struct saving *saving = context;
    uLong checksum = 0;
    put(file, saving->head.data, saving->head.size, &checksum);
    for (size_t i = 0; i < saving->stream->buses.count; i++) {
        const struct spool *data = &saving->stream->buses.items[i].data;
        uint8_t piece[64 * 1024];
        for (uint64_t done = 0; done < data->size && !ferror(file); done += sizeof piece) {
            size_t size = (size_t)MIN(sizeof piece, data->size - done);
            if (!spool_read(data, done, piece, size, error)) {
                return false;
            }
            put(file, piece, size, &checksum);
        }
    }
    for (int i = 0; i < STREAM_CHECKSUM_SIZE; i++) {
        fputc((int)(checksum >> 8 * i & 0xff), file);
    }
    return true;
}

bool stream_file_save(const struct stream *stream, const char *path, struct error *error)
{
    struct saving saving = {.stream = stream};
    bytes_append(&saving.head, STREAM_MAGIC, STREAM_MAGIC_SIZE);
    bytes_append_uint(&saving.head, STREAM_VERSION, 4);
    bool saved = add_description(&saving.head, stream->show, path, error);
    for (size_t i = 0; i < stream->buses.count; i++) {
        add_bus(&saving.head, &stream->buses.items[i]);
    }
    saved = saved && (!saving.head.failed || FAIL_NO_MEMORY(error)) &&
            file_replace(path, write_all, &saving, error);
    bytes_free(&saving.head);
    return saved;
}
