/* Fuzz targets for imports. Each input must be rejected with a message, or give a valid show. */
#include "formats/import/import.h"
#include "formats/show_file.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define FIXTURES SOURCE_FOLDER "/tests/fixtures/import/"

static void ignore_message(void *context, const char *message)
{
    (void)context, (void)message;
}

static void import(struct short_string path)
{
    struct arena arena = {0};
    struct error error = {""};
    struct problems problems = {0};
    struct import_options options = {.log_sink = &(struct log_sink){ignore_message, NULL}};
    struct show_readers readers = {.recording = show_file_readers.recording};
    const struct node *root = import_file(path.text, &options, &arena, &error);
    require(root || error.message[0]);
    show_free(root ? show_build(&arena, root, &readers, &problems) : NULL);
    for (size_t i = 0; i < problems.list.count; i++) {
        require_that(!problems.list.items[i].is_error, "%s", problems.list.items[i].message);
    }
    problems_free(&problems);
    arena_free(&arena);
}

void fuzz_fseq(const uint8_t *data, size_t size)
{
    import(scratch_write_bytes("show.fseq", data, size));
}

void fuzz_light_o_rama(const uint8_t *data, size_t size)
{
    import(scratch_write_bytes("show.lms", data, size));
}

void fuzz_xtiming(const uint8_t *data, size_t size)
{
    import(scratch_write_bytes("marks.xtiming", data, size));
}

void fuzz_labels(const uint8_t *data, size_t size)
{
    import(scratch_write_bytes("marks.txt", data, size));
}

void fuzz_midi(const uint8_t *data, size_t size)
{
    import(scratch_write_bytes("song.mid", data, size));
}

/* Replaces one of a sequence's three files with the input. */
static void import_xlights_with(const char *name, const uint8_t *data, size_t size)
{
    static const char *const names[] = {"yard.xsq", "xlights_rgbeffects.xml",
                                        "xlights_networks.xml"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        scratch_copy(format_text(FIXTURES "%s", names[i]).text);
    }
    scratch_write_bytes(name, data, size);
    import(scratch_path("yard.xsq"));
}

void fuzz_xlights(const uint8_t *data, size_t size)
{
    import_xlights_with("yard.xsq", data, size);
}

void fuzz_xlights_layout(const uint8_t *data, size_t size)
{
    bool is_networks = memmem(data, size, "<Networks", strlen("<Networks"));
    import_xlights_with(is_networks ? "xlights_networks.xml" : "xlights_rgbeffects.xml", data,
                        size);
}
