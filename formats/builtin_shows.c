#include "formats/builtin_shows.h"

#include <math.h>
#include <sndfile.h>
#include <sys/mman.h>
#include <unistd.h>

#include "engine/document/node_build.h"
#include "formats/show_file.h"

#define FLASH_TIME_S "0.5"
#define FLASH_LEVEL "0.75" /* limits the current, but still turns on a chip that only switches */

enum { SAMPLE_RATE_HZ = 48000, CLICK_HZ = 2000, CLICK_SAMPLES = SAMPLE_RATE_HZ / 100 };

int click_sound_create(struct error *error)
{
    int descriptor = memfd_create("click", MFD_CLOEXEC);
    if (descriptor < 0) {
        error_set_errno(error, "the click", "create");
        return -1;
    }
    SF_INFO info = {
        .samplerate = SAMPLE_RATE_HZ, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open_fd(descriptor, SFM_WRITE, &info, SF_FALSE);
    bool written = file != NULL;
    for (int i = -SAMPLE_RATE_HZ / 2; written && i < CLICK_SAMPLES; i++) {
        double sample = i < 0 ? 0
                              : 0.7 * cos(2 * M_PI * CLICK_HZ * i / SAMPLE_RATE_HZ) *
                                    (CLICK_SAMPLES - i) / CLICK_SAMPLES;
        written = sf_write_double(file, &sample, 1) == 1;
    }
    if (!file || sf_close(file) != 0 || !written) {
        error_set(error, "cannot make the click: %s", sf_strerror(NULL));
        close(descriptor);
        return -1;
    }
    return descriptor;
}

static void add_flash(struct node_builder *builder, struct node *tracks, const char *target)
{
    struct node *track = build_object(builder, tracks, NULL);
    build_text(builder, track, "target", target);
    struct node *cue = build_object(builder, build_list(builder, track, "cues"), NULL);
    build_text(builder, cue, "type", "set");
    build_number(builder, cue, "at", FLASH_TIME_S);
    build_number(builder, cue, "for", "0.06");
    build_number(builder, cue, "color", FLASH_LEVEL);
}

static struct node *begin_show(struct node_builder *builder, const struct rig *rig,
                               const char *duration)
{
    struct node *root = build_object(builder, NULL, NULL);
    build_number(builder, root, "cuelight", "1");
    build_number(builder, root, "duration", duration);
    build_copy(builder, root, "rig", rig->node);
    return root;
}

/* Frees the builder's arena. */
static bool finish_show(struct playable *playable, struct node_builder *builder,
                        const struct node *root, const struct compile_options *options,
                        struct problems *problems)
{
    struct show *show =
        builder->failed ? NULL : show_build(builder->arena, root, &show_file_readers, problems);
    arena_free(builder->arena);
    *playable = (struct playable){0};
    if (builder->failed || (show && !playable_init(playable, show, NULL))) {
        problems_no_memory(problems);
        return false;
    }
    return show && playable_compile(playable, options, problems);
}

bool click_show_open(struct playable *playable, const struct rig *rig, int sound,
                     struct problems *problems)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = "click and flash"};
    struct node *root = begin_show(&builder, rig, "1");
    build_text(&builder, build_object(&builder, root, "audio"), "file",
               format_text("/proc/self/fd/%d", sound).text);
    struct node *tracks = build_list(&builder, root, "tracks");
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        add_flash(&builder, tracks, rig->fixtures.items[i].name);
    }
    struct compile_options options = {
        .tactics = ALL_TACTICS, .fit = true, .extent = COMPILE_PLANNED};
    return finish_show(playable, &builder, root, &options, problems);
}

bool blank_show_open(struct playable *playable, const struct rig *rig, struct problems *problems)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = "live input"};
    struct compile_options options = {
        .tactics = ALL_TACTICS, .fit = true, .extent = COMPILE_IF_HEAVY};
    return finish_show(playable, &builder, begin_show(&builder, rig, "0.001"), &options, problems);
}
