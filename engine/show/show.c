#include "engine/show/show.h"

#include <math.h>

#include "base/file.h"
#include "base/path.h"
#include "base/random.h"
#include "engine/document/number.h"
#include "engine/effects/effect.h"
#include "engine/rig/layout.h"
#include "engine/rig/rig_check.h"
#include "engine/rig/rig_link.h"
#include "engine/rig/target.h"
#include "engine/show/bitmaps.h"
#include "engine/show/patterns.h"
#include "engine/show/playlist.h"
#include "engine/show/recordings.h"

/* Runs before binding, since a time may refer to a mark that is defined later. */
static void register_marks(struct show *show, const struct node *marks, struct problems *problems)
{
    for (const struct node *mark = marks ? marks->first_child : NULL; mark; mark = mark->next) {
        const struct node *name = node_find(mark, "name");
        struct node *time = node_find(mark, "at");
        if (!name || !name->text || !time || !time->text) {
            continue;
        }
        if (names_find(&show->time_base.marks, name->text)) {
            problems_error(problems, name, "the name \"%s\" is taken; choose another", name->text);
        } else if (!names_add(&show->time_base.marks, name->text, time)) {
            problems_no_memory(problems);
        }
    }
}

static void add_source_file(struct show *show, const char *path, struct problems *problems)
{
    if (!ARRAY_PUSH(&show->files, path)) {
        problems_no_memory(problems);
    }
}

static void measure_audio(struct show *show, const struct show_readers *readers,
                          struct binder *binder)
{
    struct audio *audio = &show->audio;
    audio->path =
        audio->file ? binder_path(binder, node_find(audio->node, "file"), audio->file) : NULL;
    struct error error;
    if (audio->path && readers->reads_audio &&
        !audio_cache_length(readers->audio_cache, audio->path, &audio->length_us, &error)) {
        problems_warning(binder->problems, node_find(audio->node, "file"), "%s", error.message);
    }
}

static const struct cue *first_audio_cue(const struct show *show)
{
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        for (size_t j = 0; j < track->cues.count; j++) {
            if (effect_of(&track->cues.items[j]) &&
                effect_of(&track->cues.items[j])->needs_loudness) {
                return &track->cues.items[j];
            }
        }
    }
    return NULL;
}

static void measure_loudness(struct show *show, const struct show_readers *readers,
                             struct problems *problems)
{
    const struct cue *cue = first_audio_cue(show);
    struct error error = {"the show has none; add \"audio\""};
    if (!cue) {
        return;
    }
    if (show->audio.path && readers->reads_audio &&
        audio_cache_loudness(readers->audio_cache, show->audio.path, &show->audio.loudness_storage,
                             &error)) {
        show->audio.loudness = &show->audio.loudness_storage;
    } else {
        problems_warning(problems, cue->node, "this cue shows nothing without audio: %s",
                         error.message);
    }
}

static void resolve_duration(struct show *show, struct problems *problems)
{
    const struct node *written = node_find(show->node, "duration");
    int64_t end_us = show->audio.length_us;
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        for (size_t j = 0; j < track->written.count; j++) {
            const struct cue *cue = &track->written.items[j];
            end_us = MAX(end_us, cue_end_us(cue));
            if (written && show->duration_us > 0 && cue->start_us >= show->duration_us) {
                problems_warning(problems, node_place(cue->node, "at"),
                                 "this starts after the show's end at %s; move it, or raise "
                                 "\"duration\"",
                                 format_time(show->duration_us).text);
            }
        }
    }
    if (!written) {
        show->duration_us = end_us;
    }
    if (show->duration_us > MAX_TIME_US) {
        problems_error(problems, node_place(show->node, "duration"),
                       "the show lasts more than 24 hours; shorten it, and play it in a loop");
        show->duration_us = 0;
    }
    show->rate.frames_per_1000_s = llround(show->fps * 1000);
    show->frame_count = frame_at_or_after(show->rate, show->duration_us);
}

static int compare_marks(const void *left, const void *right)
{
    const struct mark *a = left;
    const struct mark *b = right;
    return a->time_us != b->time_us ? COMPARE(a->time_us, b->time_us)
                                    : COMPARE(a->node->line, b->node->line);
}

static void link_tracks(struct show *show, struct binder *binder)
{
    struct target_builder targets = {.rig = &show->rig, .binder = binder};
    bool any_solo = false;
    uint64_t runs = 0;
    for (size_t i = 0; i < show->tracks.count; i++) {
        any_solo |= show->tracks.items[i].solo;
    }
    for (size_t i = 0; i < show->tracks.count; i++) {
        struct track *track = &show->tracks.items[i];
        track->is_silenced = track->mute || (any_solo && !track->solo);
        track->target = rig_find_target(&show->rig, track->target_name,
                                        node_place(track->node, "target"), binder->problems);
        if (track->target && track->pixels &&
            target_pick(&targets, track->target, track->pixels, track->node, &track->picked)) {
            track->target = &track->picked;
        }
        runs += track->target ? track->target->runs.count : 0;
    }
    if (runs > MAX_PIXEL_RUNS) {
        problems_error(binder->problems, node_place(show->node, "tracks"),
                       "the tracks reach more than %s fixtures and pixel ranges in all; merge some "
                       "tracks",
                       format_count(MAX_PIXEL_RUNS).text);
    }
    target_builder_free(&targets);
}

static void lay_out(struct show *show, struct binder *binder)
{
    rig_lay_out(&show->rig, binder);
    for (size_t i = 0; i < show->tracks.count; i++) {
        if (show->tracks.items[i].pixels) {
            target_measure(&show->tracks.items[i].picked);
        }
    }
}

static void fill(struct show *show, const struct node *document, const struct show_readers *readers,
                 struct problems *problems)
{
    struct binder binder = {&show->arena, problems, &show->time_base, readers->document};
    size_t errors_before = problems->errors;
    add_source_file(show, document->file, problems);
    if (show_schema_of(document) == &rig_schema) {
        show->fps = 50;
        bind_object(&binder, &rig_schema, document, &show->rig);
    } else {
        register_marks(show, node_find(document, "marks"), problems);
        bind_object(&binder, &show_schema, document, show);
    }
    if (!show->rig.node) {
        return;
    }
    if (show->rig.node->file != document->file) {
        add_source_file(show, show->rig.node->file, problems);
    }
    rig_link(&show->rig, &binder);
    rig_check(&show->rig, problems);
    array_sort(show->marks.items, show->marks.count, sizeof(struct mark), compare_marks);
    link_tracks(show, &binder);
    show_expand_patterns(show, &binder);
    measure_audio(show, readers, &binder);
    resolve_duration(show, problems);
    measure_loudness(show, readers, problems);
    show_read_recordings(show, readers, &binder);
    show_read_bitmaps(show, readers, &binder);
    if (problems->errors == errors_before) {
        lay_out(show, &binder);
    }
}

struct show *show_build_anyway(struct arena *arena, const struct node *document,
                               const struct show_readers *readers, struct problems *problems)
{
    struct show *show = calloc(1, sizeof *show);
    if (!show) {
        problems_no_memory(problems);
        arena_free(arena);
        return NULL;
    }
    show->references = 1;
    show->arena = *arena;
    *arena = (struct arena){0};
    show->rate.frames_per_1000_s = 1000;
    if (document_is_playlist(document)) {
        problems_error(problems, document,
                       "this is a playlist; `cuelight run` plays one of up to %d MB",
                       MAX_PLAYLIST_MB);
    } else if (check_format_version(document, problems)) {
        fill(show, document, readers, problems);
    }
    return show;
}

static void destroy(struct show *show)
{
    show_release_recordings(show);
    show_release_bitmaps(show);
    loudness_free(&show->audio.loudness_storage);
    free(show->files.items);
    names_free(&show->time_base.marks);
    names_free(&show->time_base.parameters);
    names_free(&show->rig.targets);
    arena_free(&show->arena);
    show_free(show->original);
    free(show);
}

struct show *show_build(struct arena *arena, const struct node *document,
                        const struct show_readers *readers, struct problems *problems)
{
    size_t errors_before = problems->errors;
    struct show *show = show_build_anyway(arena, document, readers, problems);
    if (show && problems->errors > errors_before) {
        destroy(show);
        return NULL;
    }
    return show;
}

struct show *show_retain(struct show *show)
{
    show->references++;
    return show;
}

void show_free(struct show *show)
{
    if (show && --show->references == 0) {
        destroy(show);
    }
}

struct show_context show_context_of(const struct show *show)
{
    return (struct show_context){&show->time_base.tempo, show->marks.items, show->marks.count,
                                 show->audio.loudness};
}

const char *show_title(const struct show *show)
{
    return show->title && show->title[0] ? show->title : path_name(show->files.items[0]);
}

uint64_t show_files_fingerprint(const struct show *show)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < show->files.count; i++) {
        hash = random_mix(hash + file_fingerprint(show->files.items[i]));
    }
    return hash;
}
