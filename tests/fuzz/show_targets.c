/* Fuzz targets for show and stream files. */
#include <zlib.h>

#include "engine/compile/compile.h"
#include "engine/compile/verify.h"
#include "engine/pipeline/simulation.h"
#include "engine/show/playlist.h"
#include "formats/fseq/fseq.h"
#include "formats/report/dump.h"
#include "formats/show_file.h"
#include "formats/stream/stream_file.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define FIXTURES SOURCE_FOLDER "/tests/fixtures/version1/"

/* Reads a test fixture, whatever path the input names. */
static struct node *read_fixed_rig(const char *path, const struct schema *schema,
                                   struct arena *arena, struct problems *problems)
{
    (void)path;
    return document_read(FIXTURES "rig.json", schema, arena, problems);
}

static bool read_fixed_recording(const char *path, struct recording_part part,
                                 struct recording *recording, struct error *error)
{
    (void)path;
    return fseq_read(FIXTURES "frames.fseq", part, recording, error);
}

static struct show *load(const char *path, struct problems *problems)
{
    static const struct show_readers readers = {.document = read_fixed_rig,
                                                .recording = read_fixed_recording};
    struct arena arena = {0};
    const struct node *root = document_read(path, &show_schema, &arena, problems);
    if (root && document_is_playlist(root)) {
        bind_object(&(struct binder){.arena = &arena, .problems = problems}, &playlist_schema, root,
                    &(struct playlist){0});
    }
    struct show *show =
        root && problems->errors == 0 ? show_build(&arena, root, &readers, problems) : NULL;
    arena_free(&arena);
    return show;
}

static bool is_quick_to_play(const struct show *show)
{
    return (show->frame_count + 1) * (int64_t)(show->rig.devices.count + 1) <= 4000;
}

static void expect_round_trip(const struct show *show, const char *name)
{
    struct error error;
    struct problems problems = {0};
    require_that(show_file_save(show, scratch_path(name).text, &error), "%s", error.message);
    struct show *again = load(scratch_path(name).text, &problems);
    require_that(again, "%s", problems.list.items[0].message);
    require(again->frame_count == show->frame_count);
    show_free(again);
    problems_free(&problems);
}

static void expect_verified_compile(const struct show *show, struct problems *problems)
{
    struct report report;
    struct error error;
    struct stream *stream =
        compile(show, &(struct compile_options){.tactics = ALL_TACTICS}, &report, problems);
    require_that(!stream ||
                     verify(stream, &(struct verify_options){.from_frame = FRAME_OF_SETUP}, &error),
                 "%s", error.message);
    stream_free(stream);
    report_free(&report);
}

void fuzz_show(const uint8_t *data, size_t size)
{
    struct problems problems = {0};
    scratch_write("rig.json", "");
    struct show *show = load(scratch_write_bytes("show.json", data, size).text, &problems);
    require(show || problems.errors > 0);
    if (show) {
        expect_round_trip(show, size % 2 ? "again.json" : "again.xml");
    }
    if (show && is_quick_to_play(show)) {
        expect_verified_compile(show, &problems);
    }
    show_free(show);
    problems_free(&problems);
}

static void play_on_models(const struct playable *playable)
{
    const struct stream *stream = playable->stream;
    struct simulation simulation;
    struct error error;
    FILE *nowhere = fopen("/dev/null", "we");
    require(nowhere);
    if (simulation_init(&simulation, playable, &error) &&
        simulation_seek(&simulation, stream->show->duration_us / 2, &error) &&
        simulation_seek(&simulation, stream->show->duration_us, &error)) {
        dump_write(nowhere, stream, &(struct dump_options){.explain = true}, &error);
    }
    simulation_free(&simulation);
    fclose(nowhere);
}

/* Corrects the checksum, since otherwise almost every input would be rejected there. */
void fuzz_stream(const uint8_t *data, size_t size)
{
    struct bytes file = {0};
    bytes_append(&file, data, size - MIN(size, STREAM_CHECKSUM_SIZE));
    bytes_append_uint(&file, crc32_z(0, data, file.size), STREAM_CHECKSUM_SIZE);
    require(!file.failed);
    struct show *show;
    struct error error = {""};
    struct stream *stream = stream_file_open(
        scratch_write_bytes("show.cuestream", file.data, file.size).text, &show, &error);
    require(stream || error.message[0]);
    struct playable playable = {.show = show};
    if (stream && playable_init(&playable, show, stream) && is_quick_to_play(show)) {
        playable.tactics = ALL_TACTICS;
        play_on_models(&playable);
    }
    playable_free(&playable);
    bytes_free(&file);
}
