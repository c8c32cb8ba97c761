#include "engine/draft/part_tracks.h"

#include <math.h>
#include <string.h>

#include "base/random.h"
#include "engine/draft/cue_writer.h"
#include "engine/draft/look_patterns.h"
#include "engine/show/show_nodes.h"

enum {
    MIN_RELAY_STEP_US = 2000000,
    MIN_LEAD_IN_US = 250000,
    MAX_LEAD_IN_US = 4000000,
    SPARSE_HIT_PIXELS = 6,
    MIN_SPARSE_HIT_STEP = 8, /* so that far less than a quarter of the lights flash */
};

/* By energy: the time between two steps of a relay, and that of one pass of a sparse effect. */
static const double relay_step_s[ENERGY_COUNT] = {8, 4, 4, 2};
static const double sparse_period_s[ENERGY_COUNT] = {12, 8, 4, 3};

/* A section as a track plays it. */
struct passage {
    const struct section *section;
    const struct look *look, *after; /* NULL for silence */
    const char *mark;                /* at its start, or NULL */
    double first_beat, beats;
};

static const struct look *look_at(const struct draft_plan *plan, size_t index)
{
    const struct sections *sections = &plan->structure->sections;
    const int label =
        index < sections->list.count ? sections->list.items[index].label : LABEL_SILENCE;
    return label == LABEL_SILENCE ? NULL : &plan->looks[label];
}

static struct passage passage_at(const struct draft_plan *plan, size_t index)
{
    const struct tempo tempo = draft_tempo(plan);
    const struct section *section = &plan->structure->sections.list.items[index];
    struct passage passage = {section, look_at(plan, index), look_at(plan, index + 1),
                              .first_beat = tempo_beat_at(&tempo, section->start_us)};
    passage.beats = tempo_beat_at(&tempo, section->end_us) - passage.first_beat;
    if (index + 1 == plan->structure->sections.list.count && passage.beats >= 1) {
        passage.beats = floor(4 * passage.beats) / 4;
    }
    for (size_t i = 0; i < plan->show->marks.count; i++) {
        const struct mark *mark = &plan->show->marks.items[i];
        if (mark->time_us == section->start_us &&
            strcmp(text_or_empty(mark->set), SECTION_SET) == 0) {
            passage.mark = mark->name;
        }
    }
    return passage;
}

/*
 * Adds a cue over `beats` of a passage, from `offset` beats into it. Like the marks, it is timed in
 * seconds, so that it still covers its section if the tempo is corrected.
 */
static struct node *add_cue(const struct cue_writer *writer, const char *type,
                            const struct passage *passage, double offset, double beats)
{
    const struct tempo tempo = draft_tempo(writer->plan);
    const int64_t start_us = tempo_time_us(&tempo, passage->first_beat + offset);
    const int64_t end_us = tempo_time_us(&tempo, passage->first_beat + offset + beats);
    struct node *cue = write_cue(writer, type);
    if (offset == 0 && passage->mark) {
        build_text(writer->builder, cue, "at", format_text("@%s", passage->mark).text);
    } else {
        build_seconds(writer->builder, cue, "at", start_us);
    }
    build_seconds(writer->builder, cue, "for", end_us - start_us);
    return cue;
}

/* The first section starts on a downbeat, so the lights come up during the beats before it. */
static void add_lead_in(const struct cue_writer *writer, const struct passage *passage)
{
    const int64_t length_us = MIN(passage->section->start_us, MAX_LEAD_IN_US);
    if (length_us >= MIN_LEAD_IN_US && part_dims(writer->part)) {
        const int64_t start_us = passage->section->start_us - length_us;
        struct node *cue = write_cue(writer, "set");
        build_seconds(writer->builder, cue, "at", start_us);
        build_seconds(writer->builder, cue, "for", length_us);
        build_seconds(writer->builder, cue, "fade_in", length_us);
        build_decimal(writer->builder, cue, "opacity", background_opacity(writer->part));
        write_color(writer, cue, passage->look, 'b');
    }
}

/* The lights fade before silence, and dip before a section that is much livelier. */
static void add_pattern(const struct cue_writer *writer, const struct passage *passage)
{
    struct node *cue = add_cue(writer, "pattern", passage, 0, passage->beats);
    const bool is_dip = passage->after && passage->after->energy >= passage->look->energy + 2;
    const double fade_beats = musical_length(writer->plan, is_dip ? 0.5 : 2);
    if (part_dims(writer->part) && (is_dip || !passage->after) &&
        2 * fade_beats <= passage->beats) {
        write_length(writer, cue, "fade_out", fade_beats);
    }
    build_text(writer->builder, cue, "name",
               writer->plan->pattern_names[passage->section->label].text);
    build_text(writer->builder, cue, "play", writer->part->name);
}

/* Each pass starts and ends dark, and only the pixels at its edge change. */
static void add_sparse(const struct cue_writer *writer, const struct passage *passage)
{
    const struct look *look = passage->look;
    const double period = musical_length(writer->plan, sparse_period_s[look->energy]);
    const double beats =
        passage->beats < period ? passage->beats : period * floor(passage->beats / period + 1e-6);
    const uint64_t choice = random_mix(writer->plan->seed + (uint64_t)passage->section->label * 64);
    struct node *cue = add_cue(writer, "curtain", passage, 0, beats);
    write_palette(writer, cue, look, "bms");
    build_text(writer->builder, cue, "direction", choice % 2 ? "forward" : "backward");
    write_length(writer, cue, "period", fmin(period, beats));
    build_text(writer->builder, cue, "motion", "close_open");
    build_flag(writer->builder, cue, "both_sides", choice / 2 % 2);
    build_decimal(writer->builder, cue, "softness", 0);
}

static bool has_short_step(const struct tempo *tempo, const struct passage *passage, double step)
{
    for (int i = 0; (i + 1) * step <= passage->beats; i++) {
        const double beat = passage->first_beat + i * step;
        if (tempo_time_us(tempo, beat + step) - tempo_time_us(tempo, beat) < MIN_RELAY_STEP_US) {
            return true;
        }
    }
    return false;
}

/* The relays take turns, and are then all on for the last step and any remainder. */
static void add_relay_steps(const struct cue_writer *writer, const struct passage *passage)
{
    const struct tempo tempo = draft_tempo(writer->plan);
    double step = musical_length(writer->plan, relay_step_s[passage->look->energy]);
    while (has_short_step(&tempo, passage, step)) {
        step *= 2;
    }
    const double turns = step * fmax(0, floor(passage->beats / step + 1e-6) - 1);
    /* Every second part starts one step later, so that single relays alternate too. */
    const double delay = (writer->part - writer->plan->parts.items) % 2 == 0 ? 0 : step;
    if (turns > delay) {
        struct node *cue = add_cue(writer, "chase", passage, delay, turns - delay);
        write_color(writer, cue, passage->look, 'h');
        write_length(writer, cue, "step", step);
        build_decimal(writer->builder, cue, "spacing", 2);
    }
    if (passage->section->end_us - passage->section->start_us >= MIN_RELAY_STEP_US) {
        write_color(writer, add_cue(writer, "set", passage, turns, passage->beats - turns),
                    passage->look, 'h');
    }
}

/* Starts a track on every `pixel_step`th pixel of the part. */
static void add_track(struct cue_writer *writer, struct node *tracks, size_t pixel_step,
                      const char *blend)
{
    const struct part *part = writer->part;
    struct node *track = build_object(writer->builder, tracks, NULL);
    build_text(writer->builder, track, "target", part->name);
    if (pixel_step > 1) {
        build_text(writer->builder, track, "pixels",
                   format_text("1-%zu/%zu", part->target->pixel_count, pixel_step).text);
    }
    if (blend) {
        build_text(writer->builder, track, "blend", blend);
    }
    if (part->is_muted) {
        build_flag(writer->builder, track, "mute", true);
    }
    build_text(writer->builder, track, "folder", DRAFT_FOLDER);
    writer->cues = build_list(writer->builder, track, "cues");
}

static void add_sections(const struct cue_writer *writer)
{
    for (size_t i = 0; i < writer->plan->structure->sections.list.count; i++) {
        const struct passage passage = passage_at(writer->plan, i);
        if (!passage.look) {
            continue;
        }
        if (part_plays_patterns(writer->part)) {
            if (i == 0) {
                add_lead_in(writer, &passage);
            }
            add_pattern(writer, &passage);
        } else if (writer->part->kind == LIGHT_RELAY) {
            add_relay_steps(writer, &passage);
        } else {
            add_sparse(writer, &passage);
        }
    }
}

static void add_sparse_hits(const struct cue_writer *writer)
{
    for (size_t i = 0; i < writer->plan->structure->sections.list.count; i++) {
        const struct passage passage = passage_at(writer->plan, i);
        const struct look *look = passage.look;
        if (look && look->energy > ENERGY_CALM && look->restraint == RESTRAINT_NONE) {
            const bool has_low = look->accents_per_second[ACCENT_LOW] > 0;
            struct node *cue = add_cue(writer, "pulse", &passage, 0, passage.beats);
            write_palette(writer, cue, look, "h");
            build_text(writer->builder, cue, "on", "marks");
            build_text(writer->builder, cue, "prefix",
                       accent_names[has_low ? ACCENT_LOW : ACCENT_HIGH].prefix);
        }
    }
}

static void add_dimmer(const struct cue_writer *writer)
{
    const struct sections *sections = &writer->plan->structure->sections;
    struct node *cue = write_cue(writer, "set");
    build_decimal(writer->builder, cue, "at", 0);
    build_seconds(writer->builder, cue, "for",
                  sections->list.items[sections->list.count - 1].end_us);
    build_decimal(writer->builder, cue, "color",
                  floor(100 * pow(writer->part->max_fraction, 1 / writer->part->gamma)) / 100);
}

/* A part that cannot dim saves current by using fewer of its pixels. */
static void add_tracks(struct cue_writer *writer, struct node *tracks)
{
    const struct part *part = writer->part;
    const size_t pixels = part->target->pixel_count;
    const double saving_step = fmin((double)pixels, ceil(1 / part->max_fraction));
    add_track(writer, tracks, part_dims(part) ? 1 : (size_t)saving_step, NULL);
    add_sections(writer);
    if (part->is_sparse && part_dims(part) && pixels >= MIN_SPARSE_HIT_STEP) {
        add_track(writer, tracks, MAX(MIN_SPARSE_HIT_STEP, pixels / SPARSE_HIT_PIXELS), NULL);
        add_sparse_hits(writer);
    }
    if (part_dims(part) && part->max_fraction < 1) {
        add_track(writer, tracks, 1, "multiply");
        add_dimmer(writer);
    }
}

struct node *build_part_tracks(struct node_builder *builder, const struct draft_plan *plan)
{
    struct node *tracks = build_list(builder, NULL, "tracks");
    for (size_t i = 0; i < plan->parts.count; i++) {
        add_tracks(&(struct cue_writer){builder, plan, &plan->parts.items[i], NULL}, tracks);
    }
    return tracks;
}
