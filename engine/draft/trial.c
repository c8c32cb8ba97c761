#include "engine/draft/trial.h"

#include <math.h>

#include "engine/draft/look_patterns.h"
#include "engine/draft/part_tracks.h"
#include "engine/flash/flash_check.h"
#include "engine/rig/supply_lookup.h"
#include "engine/rig/wires.h"

#define MARGIN 0.95 /* of a bus's time or a supply's limit */

enum {
    MIN_SMOOTH_FPS = 12, /* below this, simpler effects look better than a lower frame rate */
    SPARSE_FPS = 25,
    MAX_DIMMING_ROUNDS = 4,
};

struct trial {
    struct draft_plan *plan;
    struct compile_options options;
    struct audio_cache audio;
    int dimming_rounds;
    bool exceeds_limit;
    bool has_changed; /* the plan, since it was last compiled */
};

static struct show *build_trial_show(struct trial *trial, struct problems *problems)
{
    const struct node *original = trial->plan->show->node;
    struct arena arena = {0};
    struct node_builder builder = {.arena = &arena, .file = original->file};
    struct node *root = build_object(&builder, NULL, NULL);
    const char *const keys[] = {"cuelight", "tempo", "marks", "audio", "rig"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (node_find(original, keys[i])) {
            build_copy(&builder, root, keys[i], node_find(original, keys[i]));
        }
    }
    build_decimal(&builder, root, "fps", trial->plan->fps);
    struct node *patterns = build_look_patterns(&builder, trial->plan);
    struct node *tracks = build_part_tracks(&builder, trial->plan);
    if (builder.failed) {
        arena_free(&arena);
        return NULL;
    }
    node_attach(root, root->last_child, patterns);
    node_attach(root, root->last_child, tracks);
    const struct show_readers readers = {.reads_audio = true, .audio_cache = &trial->audio};
    return show_build(&arena, root, &readers, problems);
}

/* Returns true if some pixel of the part is on the wire or the supply. One of them is NULL. */
static bool part_uses(const struct part *part, const struct bus *wire, const struct supply *supply)
{
    for (size_t i = 0; i < part->target->runs.count; i++) {
        const struct fixture *fixture = part->target->runs.items[i].fixture;
        for (size_t j = 0; j < fixture->spans.count; j++) {
            const struct patch_span *span = &fixture->spans.items[j];
            if (wire ? span->device->bus->first_on_wire == wire : span_supply(span) == supply) {
                return true;
            }
        }
    }
    return false;
}

/* Returns true if any part on the wire was not sparse yet. */
static bool make_sparse(struct parts *parts, const struct bus *wire)
{
    bool has_changed = false;
    for (struct part *part = parts->items; part < parts->items + parts->count; part++) {
        if (part_plays_patterns(part) && part_uses(part, wire, NULL)) {
            part->is_sparse = has_changed = true;
        }
    }
    return has_changed;
}

/* Rounds down, and from 15 up to a multiple of five. */
static double usual_fps_below(double fps)
{
    return fps >= 15 ? 5 * floor(fps / 5) : floor(fps);
}

/* Sparse effects are of no use on a bus that always sends whole chips. */
static bool relieve_buses(struct trial *trial, const struct report *report, struct error *error)
{
    struct draft_plan *plan = trial->plan;
    const double tried_fps = plan->fps;
    const struct parts tried_parts = plan->parts;
    for (size_t i = 0; i < report->buses.count; i++) {
        const struct bus *bus = &plan->show->rig.buses.items[i];
        const struct bus_report *result = &report->buses.items[i];
        if (bus != bus->first_on_wire || result->wire_load.overloaded_frames == 0) {
            continue;
        }
        trial->has_changed = true;
        const double fps = usual_fps_below(MARGIN * tried_fps / fmax(1, result->wire_load.peak));
        struct parts scratch = tried_parts;
        if (fps < MIN_SMOOTH_FPS && result->can_save && make_sparse(&scratch, bus)) {
            make_sparse(&plan->parts, bus);
            plan->fps = fmin(plan->fps, SPARSE_FPS);
        } else if (fps >= 1 || tried_fps > 1) {
            plan->fps = fmin(plan->fps, fmax(1, fps));
        } else {
            return FAIL(error,
                        "%s is too slow even for one frame a second; raise its \"clock\", "
                        "or move devices to another bus",
                        wire_label(bus).text);
        }
    }
    return true;
}

static void relieve_supplies(struct trial *trial, const struct power_report *report)
{
    const struct rig *rig = &trial->plan->show->rig;
    struct parts *parts = &trial->plan->parts;
    double factors[MAX_PARTS];
    trial->exceeds_limit = false;
    for (size_t i = 0; i < parts->count; i++) {
        factors[i] = 1;
        for (size_t j = 0; j < rig_supply_count(rig); j++) {
            const struct supply *supply = rig_supply(rig, j);
            const double peak_ma = report->supplies[j].peak.current_ma;
            if (supply->limit_ma > 0 && peak_ma > supply->limit_ma &&
                part_uses(&parts->items[i], NULL, supply)) {
                factors[i] = fmin(factors[i], MARGIN * supply->limit_ma / peak_ma);
                trial->exceeds_limit = true;
            }
        }
    }
    if (trial->exceeds_limit && trial->dimming_rounds++ < MAX_DIMMING_ROUNDS) {
        trial->has_changed = true;
        for (size_t i = 0; i < parts->count; i++) {
            parts->items[i].max_fraction *= factors[i];
        }
    }
}

static bool overlaps_flashes(const struct section *section, const struct flash_report *flashes,
                             struct frame_rate rate)
{
    for (size_t i = 0; i < flashes->passages.count; i++) {
        const struct flash_passage *passage = &flashes->passages.items[i];
        if (frame_time_us(rate, passage->first_frame) < section->end_us &&
            frame_time_us(rate, passage->end_frame) > section->start_us) {
            return true;
        }
    }
    return false;
}

/* A look changes in all of its sections, so that repeats still match. */
static bool restrain_looks(struct trial *trial, const struct flash_report *flashes,
                           struct frame_rate rate)
{
    const struct sections *sections = &trial->plan->structure->sections;
    bool is_restrained[MAX_LABELS] = {0};
    bool has_changed = false;
    for (size_t i = 0; i < sections->list.count; i++) {
        const int label = sections->list.items[i].label;
        if (label != LABEL_SILENCE && !is_restrained[label] &&
            trial->plan->looks[label].restraint < RESTRAINT_STILL &&
            overlaps_flashes(&sections->list.items[i], flashes, rate)) {
            trial->plan->looks[label].restraint++;
            is_restrained[label] = has_changed = true;
        }
    }
    trial->has_changed |= has_changed;
    return has_changed;
}

static bool relieve_flashes(struct trial *trial, const struct stream *stream, struct error *error)
{
    struct flash_report flashes = {0};
    const struct frame_rate rate = stream->show->rate;
    bool is_ok = flash_check(stream, trial->options.cancel, &flashes, error);
    if (is_ok && flashes.passages.count > 0 && !restrain_looks(trial, &flashes, rate)) {
        is_ok = FAIL(error, "even the calmest draft flashes rapidly at %s; check the show's tempo",
                     format_time(frame_time_us(rate, flashes.passages.items[0].first_frame)).text);
    }
    free(flashes.passages.items);
    return is_ok;
}

/* The flash check takes longest, so it waits until nothing else needs to change. */
static bool try_plan(struct trial *trial, struct error *error)
{
    struct problems problems = {0};
    struct report report = {0};
    struct show *show = build_trial_show(trial, &problems);
    struct stream *stream = show ? compile(show, &trial->options, &report, &problems) : NULL;
    trial->has_changed = false;
    bool is_ok = stream ? relieve_buses(trial, &report, error)
                        : FAIL(error, "%s", problems_first_error(&problems, "out of memory"));
    if (is_ok && !trial->has_changed) {
        relieve_supplies(trial, &report.power);
    }
    is_ok = is_ok && (trial->has_changed || relieve_flashes(trial, stream, error));
    stream_free(stream);
    report_free(&report);
    show_free(show);
    problems_free(&problems);
    return is_ok;
}

bool trial_fit_plan(struct draft_plan *plan, const struct compile_options *options,
                    bool *exceeds_limit, struct error *error)
{
    struct trial trial = {plan,
                          {ALL_TACTICS, .is_preview = true, .extent = COMPILE_ALL,
                           .cancel = options->cancel, .progress = options->progress,
                           .context = options->context},
                          .has_changed = true};
    bool is_ok = true;
    while (is_ok && trial.has_changed) {
        is_ok = try_plan(&trial, error);
    }
    *exceeds_limit = trial.exceeds_limit;
    audio_cache_free(&trial.audio);
    return is_ok;
}
