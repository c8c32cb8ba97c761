#include "formats/click_show.h"

#include <math.h>
#include <sndfile.h>
#include <sys/mman.h>
#include <unistd.h>

#include "engine/document/node_build.h"
#include "formats/show_file.h"

#define MOMENT "0.5"
#define LEVEL "0.75" /* easy on the supply, and still enough for a chip that only switches */

enum { RATE = 48000, CLICK_HZ = 2000, CLICK_SAMPLES = RATE / 100 };

int click_sound_create(struct error *error)
{
    int descriptor = memfd_create("click", MFD_CLOEXEC);
    if (descriptor < 0) {
        error_set_errno(error, "the click", "create");
        return -1;
    }
    SF_INFO info = {.samplerate = RATE, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open_fd(descriptor, SFM_WRITE, &info, SF_FALSE);
    bool written = file != NULL;
    for (int i = -RATE / 2; written && i < CLICK_SAMPLES; i++) {
        double sample =
            i < 0 ? 0
                  : 0.7 * cos(2 * M_PI * CLICK_HZ * i / RATE) * (CLICK_SAMPLES - i) / CLICK_SAMPLES;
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
    build_number(builder, cue, "at", MOMENT);
    build_number(builder, cue, "for", "0.06");
    build_number(builder, cue, "color", LEVEL);
}

bool click_show_open(struct playable *playable, const struct rig *rig, int sound,
                     struct problems *problems)
{
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = "click and flash"};
    struct node *root = build_object(&builder, NULL, NULL);
    build_number(&builder, root, "cuelight", "1");
    build_number(&builder, root, "duration", "1");
    build_text(&builder, build_object(&builder, root, "audio"), "file",
               format_text("/proc/self/fd/%d", sound).text);
    build_copy(&builder, root, "rig", rig->node);
    struct node *tracks = build_list(&builder, root, "tracks");
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        add_flash(&builder, tracks, rig->fixtures.items[i].name);
    }
    *playable = (struct playable){.compiled = true};
    if (builder.failed) {
        problems_no_memory(problems);
    } else if ((playable->show = show_build(&arena, root, &show_file_readers, problems))) {
        playable->stream =
            compile(playable->show, &(struct compile_options){.tactics = ALL_TACTICS, .fit = true},
                    &playable->report, problems);
    }
    arena_free(&arena);
    return playable->stream != NULL;
}
