#include "engine/draft/look_patterns.h"

#include <math.h>
#include <string.h>

#include "base/random.h"
#include "engine/draft/cue_writer.h"
#include "engine/draft/motions.h"

#define PHRASE_S 10.5 /* so a phrase lasts from about 7 to 15 seconds */
#define BACKGROUND_DUTY 0.05
#define SOFT_ACCENT_OPACITY 0.085 /* times the gamma, up to 2, this is less than a flash */
#define SWITCHED_DECAY_S 0.7      /* a switched light is on for about the first quarter of it */
#define MANY_ACCENTS_PER_SECOND 2.2
#define FEW_ACCENTS_PER_SECOND 0.3

enum { MAX_PHRASES = 4 };

static const struct style {
    double change_s;       /* from one change of a pixel to the next */
    double motion, accent; /* opacities */
    double decay_s;
} styles[ENERGY_COUNT] = {
    [ENERGY_CALM] = {6, 0.7, 0.3, 1},
    [ENERGY_STEADY] = {3.2, 0.85, 0.5, 0.6},
    [ENERGY_LIVELY] = {1.8, 1, 0.7, 0.45},
    [ENERGY_FULL] = {1, 1, 0.9, 0.35},
};

enum accent_use { ACCENT_NONE, ACCENT_SOFT, ACCENT_STRONG };

struct pattern_writer {
    struct cue_writer cues;
    const struct look *look;
    double phrase_beats;
    int phrase_count;
    size_t part_count; /* of those that play patterns */
    size_t rank;       /* of the part, among those */
    uint64_t random;   /* of the part in this look */
};

double background_opacity(const struct part *part)
{
    return round(100 * pow(BACKGROUND_DUTY, 1 / part->gamma)) / 100;
}

static struct node *add_cue(const struct pattern_writer *writer, const char *type, int first_phrase,
                            int phrase_count)
{
    struct node *cue = write_cue(&writer->cues, type);
    write_length(&writer->cues, cue, "at", first_phrase * writer->phrase_beats);
    write_length(&writer->cues, cue, "for", phrase_count * writer->phrase_beats);
    build_text(writer->cues.builder, cue, "part", writer->cues.part->name);
    return cue;
}

static void add_opacity(const struct pattern_writer *writer, struct node *cue, double opacity)
{
    if (opacity < 1 && part_dims(writer->cues.part) && !node_find(cue, "opacity")) {
        build_decimal(writer->cues.builder, cue, "opacity", round(100 * opacity) / 100);
    }
}

/* Every second part has another background, so that neighbours stand out from each other. */
static const char *background_role(const struct pattern_writer *writer)
{
    return writer->rank % 2 == 0 ? "b" : "m";
}

static void add_background(const struct pattern_writer *writer)
{
    struct node *cue = add_cue(writer, "set", 0, writer->phrase_count);
    add_opacity(writer, cue, background_opacity(writer->cues.part));
    write_color(&writer->cues, cue, writer->look, *background_role(writer));
}

static double accent_opacity(const struct pattern_writer *writer, enum accent_band band,
                             enum accent_use use)
{
    const struct part *part = writer->cues.part;
    const double opacity = styles[writer->look->energy].accent;
    if (use == ACCENT_SOFT) {
        return SOFT_ACCENT_OPACITY * fmin(part->gamma, 2);
    }
    /* A high accent covers the motion, and without colours a low one washes it out. */
    return part->shape == SHAPE_POINT                        ? 1.5 * opacity
           : band == ACCENT_HIGH || part->kind == LIGHT_MONO ? 0.65 * opacity
                                                             : opacity;
}

static void add_pulse(const struct pattern_writer *writer, enum accent_band band,
                      enum accent_use use, bool is_on_bars)
{
    struct node_builder *builder = writer->cues.builder;
    struct node *cue = add_cue(writer, "pulse", 0, writer->phrase_count);
    add_opacity(writer, cue, accent_opacity(writer, band, use));
    write_palette(&writer->cues, cue, writer->look,
                  band == ACCENT_HIGH ? "h" : background_role(writer));
    build_text(builder, cue, "on", is_on_bars ? "bars" : "marks");
    if (!is_on_bars) {
        build_text(builder, cue, "prefix", accent_names[band].prefix);
    }
    build_decimal(builder, cue, "decay",
                  part_dims(writer->cues.part) ? styles[writer->look->energy].decay_s
                                               : SWITCHED_DECAY_S);
}

/* The parts take turns at the two bands. A part takes both if it is the only one. */
static enum accent_use accent_use_of(const struct pattern_writer *writer, enum accent_band band)
{
    const struct look *look = writer->look;
    const double *rates = look->accents_per_second;
    const bool prefers_low =
        writer->rank % 2 == 0 ? rates[ACCENT_LOW] > 0 : rates[ACCENT_HIGH] == 0;
    const bool is_second = prefers_low != (band == ACCENT_LOW);
    if (rates[band] == 0 || look->restraint >= RESTRAINT_NO_ACCENTS ||
        (is_second && writer->part_count > 1)) {
        return ACCENT_NONE;
    }
    const bool is_crowded =
        look->restraint > RESTRAINT_NONE || look_accent_rate(look) > MANY_ACCENTS_PER_SECOND;
    const bool is_soft = look->restraint == RESTRAINT_SOFT_ACCENTS || (is_second && is_crowded);
    if (part_dims(writer->cues.part)) {
        return is_soft ? ACCENT_SOFT : ACCENT_STRONG;
    }
    return is_soft || look->energy < ENERGY_LIVELY ? ACCENT_NONE : ACCENT_STRONG;
}

/* Dense music has few clear accents, so its downbeats stand in for them. */
static bool plays_bars(const struct pattern_writer *writer)
{
    const struct look *look = writer->look;
    return writer->cues.plan->show->time_base.tempo.bpm > 0 && writer->rank % 2 == 0 &&
           look->energy >= ENERGY_LIVELY && look->restraint < RESTRAINT_SOFT_ACCENTS &&
           look->accents_per_second[ACCENT_LOW] < FEW_ACCENTS_PER_SECOND;
}

static void add_motion(const struct pattern_writer *writer, const struct motion *motion, int phrase,
                       const char *direction)
{
    const struct look *look = writer->look;
    struct node_builder *builder = writer->cues.builder;
    const bool is_slowed =
        look->restraint == RESTRAINT_SLOWER || look->restraint == RESTRAINT_NO_ACCENTS;
    const double change_s = styles[look->energy].change_s * (is_slowed ? 2 : 1);
    struct node *cue = add_cue(writer, motion->type, phrase, 1);
    struct short_string colors = format_text("%s", motion->colors);
    if (phrase >= 2 && colors.text[0] == 'm') { /* a long section brightens in its second half */
        colors.text[0] = 'h';
    }
    const bool is_chase = strcmp(motion->type, "chase") == 0;
    const double period = musical_length(writer->cues.plan, change_s * motion->period_factor);
    if (motion_starts_empty(motion)) {
        write_length(&writer->cues, cue, "skip", period);
    } else if (writer->cues.part->shape == SHAPE_POINT && writer->rank > 0) {
        /* Single lamps rise one after another, like the pixels of a strip. */
        const double lag = (double)writer->rank / (double)writer->part_count;
        write_length(&writer->cues, cue, "skip", round(100 * period * (1 - lag)) / 100);
    }
    if (is_chase) {
        write_color(&writer->cues, cue, look, colors.text[0]);
    } else {
        write_palette(&writer->cues, cue, look, colors.text);
    }
    if (direction) {
        build_text(builder, cue, "direction", direction);
    }
    write_length(&writer->cues, cue, is_chase ? "step" : "period", period);
    for (size_t i = 0; i < MAX_MOTION_SETTINGS && motion->settings[i].name; i++) {
        build_decimal(builder, cue, motion->settings[i].name, motion->settings[i].value);
    }
    add_opacity(writer, cue, styles[look->energy].motion);
}

/* Two motions alternate from phrase to phrase, and each reverses when it comes back. */
static void add_motions(struct pattern_writer *writer)
{
    const struct part *part = writer->cues.part;
    const struct motion *motions[2] = {0};
    for (int i = 0; i < 2; i++) {
        motions[i] = motion_choose(part, writer->look->energy, motions[0], &writer->random);
    }
    const uint64_t turn = random_next(&writer->random) % 2;
    for (int phrase = 0; phrase < writer->phrase_count; phrase++) {
        const struct motion *motion = motions[phrase % 2];
        add_motion(writer, motion, phrase, motion->directions[(phrase / 2 + turn) % 2]);
    }
}

static void add_part(struct pattern_writer *writer)
{
    const struct part *part = writer->cues.part;
    const bool is_still = writer->look->restraint == RESTRAINT_STILL;
    const enum accent_use low = accent_use_of(writer, ACCENT_LOW);
    const enum accent_use high = accent_use_of(writer, ACCENT_HIGH);
    /* Single lamps leave the motion to larger parts, and a switched one cannot show both. */
    const bool may_rest =
        !part_dims(part) || writer->cues.plan->parts.items[0].shape != SHAPE_POINT;
    const bool shows_only_accents = part->shape == SHAPE_POINT && may_rest &&
                                    (low == ACCENT_STRONG || high == ACCENT_STRONG) &&
                                    writer->look->energy >= ENERGY_LIVELY;
    if (part_dims(part) || is_still) {
        add_background(writer);
    }
    if (plays_bars(writer)) {
        add_pulse(writer, ACCENT_LOW, ACCENT_STRONG, true);
    }
    if (low != ACCENT_NONE) {
        add_pulse(writer, ACCENT_LOW, low, false);
    }
    if (!is_still && !shows_only_accents) {
        add_motions(writer);
    }
    if (high != ACCENT_NONE) {
        add_pulse(writer, ACCENT_HIGH, high, false);
    }
}

static void build_pattern(struct node_builder *builder, const struct draft_plan *plan, int label,
                          size_t part_count, struct node *patterns)
{
    struct pattern_writer writer = {{builder, plan, NULL, NULL},
                                    &plan->looks[label],
                                    musical_length(plan, PHRASE_S),
                                    .phrase_count = 1,
                                    .part_count = part_count};
    const double longest_beats = (double)writer.look->longest_us / 60e6 * draft_tempo(plan).bpm;
    while (writer.phrase_count < MAX_PHRASES &&
           writer.phrase_count * writer.phrase_beats * 1.25 < longest_beats) {
        writer.phrase_count *= 2;
    }
    struct node *pattern = build_object(builder, patterns, NULL);
    build_text(builder, pattern, "name", plan->pattern_names[label].text);
    write_length(&writer.cues, pattern, "for", writer.phrase_count * writer.phrase_beats);
    writer.cues.cues = build_list(builder, pattern, "cues");
    for (size_t i = 0; i < plan->parts.count; i++) {
        writer.cues.part = &plan->parts.items[i];
        writer.random = random_mix(random_mix(plan->seed) + (uint64_t)label * MAX_PARTS + i);
        if (part_plays_patterns(writer.cues.part)) {
            add_part(&writer);
            writer.rank++;
        }
    }
}

struct node *build_look_patterns(struct node_builder *builder, const struct draft_plan *plan)
{
    size_t part_count = 0;
    for (size_t i = 0; i < plan->parts.count; i++) {
        part_count += part_plays_patterns(&plan->parts.items[i]);
    }
    struct node *patterns = build_list(builder, NULL, "patterns");
    for (int label = 0; part_count > 0 && label < plan->structure->sections.label_count; label++) {
        build_pattern(builder, plan, label, part_count, patterns);
    }
    return patterns;
}
