#include "engine/structure/sections.h"

#include <math.h>

/* A change must exceed both this distance, and this multiple of the usual novelty around it. */
#define MIN_NOVELTY 1.6
#define MIN_NOVELTY_RATIO 1.3

/* Within a long section, a change may fall short of that by this fraction. */
#define LONG_SECTION_S 25
#define LENGTH_PENALTY 0.15

/* Sections within this distance are repeats. It grows with the usual change between sections. */
#define MIN_REPEAT_DISTANCE 1.2
#define MAX_REPEAT_DISTANCE 3.5
#define REPEAT_FRACTION_OF_CHANGE 0.7

enum {
    MIN_SECTION_US = 5500000,
    MIN_SECTION_BARS = 4,
    FAST_BAR_US = 1400000, /* with shorter bars, phrases have twice as many */
    CONTEXT_BARS = 48,     /* to each side, for the usual novelty */
    COMPARED_BARS = 16,    /* from the start of a section */
    COMPARED_SECTIONS = 3, /* the first of each label */
};

/* A downbeat that might start a section. The track's end is the last one. */
struct boundary {
    double novelty;
    double score;    /* of the best division of the track up to here */
    size_t previous; /* the boundary before this one in that division */
};

/* Compares the phrase on each side of a downbeat with `context` bars on the other side. */
static double novelty_at(const struct bar_profiles *bars, size_t bar, size_t phrase, size_t context)
{
    const struct bar_profile *here = &bars->list.items[bar];
    const size_t before = MIN(bar, context);
    const size_t after = MIN(bars->list.count - bar, context);
    const size_t last = MIN(before, phrase);
    double starts = bars_distance_to(here, MIN(after, phrase), here - before, before);
    double ends = bars_distance_to(here - last, last, here, after);
    return sqrt(starts * ends);
}

static double novelty_threshold(const struct boundary *boundaries, size_t count, size_t bar)
{
    double novelties[2 * CONTEXT_BARS];
    size_t used = 0;
    for (size_t i = MAX(bar, CONTEXT_BARS + 1) - CONTEXT_BARS; i < MIN(count, bar + CONTEXT_BARS);
         i++) {
        novelties[used++] = boundaries[i].novelty;
    }
    array_sort(novelties, used, sizeof *novelties, compare_doubles);
    return fmax(MIN_NOVELTY, MIN_NOVELTY_RATIO * novelties[used / 3]);
}

/* A change also raises the novelty of its neighbours, so only the highest of them keeps it all. */
static double boundary_gain(const struct boundary *boundaries, size_t count, size_t bar)
{
    const double novelty = boundaries[bar].novelty;
    double peak = novelty;
    for (size_t i = bar - MIN(bar, 2); i < MIN(count, bar + 3); i++) {
        peak = fmax(peak, boundaries[i].novelty);
    }
    return (2 * novelty - peak) / novelty_threshold(boundaries, count, bar) - 1;
}

static double irregularity_penalty(size_t bar_count)
{
    return bar_count % 8 == 0 ? 0 : bar_count % 4 == 0 ? 0.1 : bar_count % 2 == 0 ? 0.2 : 0.3;
}

static void choose_boundaries(const struct bar_profiles *bars, struct boundary *boundaries)
{
    const struct bar_profile *items = bars->list.items;
    const size_t count = bars->list.count;
    const int64_t length_us = items[count - 1].end_us - items[0].start_us;
    const int64_t min_us = MAX(MIN_SECTION_US, length_us / MAX_SECTIONS + 1);
    const size_t phrase = length_us / (int64_t)count < FAST_BAR_US ? 8 : 4;
    /* The long context spans a long progression, and the short one finds a short section. */
    for (size_t bar = 1; bar < count; bar++) {
        boundaries[bar].novelty =
            (novelty_at(bars, bar, phrase, phrase) + novelty_at(bars, bar, phrase, 2 * phrase)) / 2;
    }
    for (size_t end = 1; end <= count; end++) {
        struct boundary *boundary = &boundaries[end];
        const bool is_last = end == count; /* the last note rings on, so any length is as good */
        boundary->score = -INFINITY;
        for (size_t first = 0; first + MIN_SECTION_BARS <= end &&
                               items[end - 1].end_us - items[first].start_us >= min_us;
             first++) {
            const double seconds = (double)(items[end - 1].end_us - items[first].start_us) / 1e6;
            const double score = boundaries[first].score -
                                 LENGTH_PENALTY * fmax(0, seconds / LONG_SECTION_S - 1) -
                                 (is_last ? 0 : irregularity_penalty(end - first));
            if (score > boundary->score) {
                boundary->score = score;
                boundary->previous = first;
            }
        }
        if (!is_last) {
            boundary->score += boundary_gain(boundaries, count, end);
        }
    }
}

static struct section describe_section(const struct bar_profiles *bars, size_t first, size_t end)
{
    const struct bar_profile *items = bars->list.items;
    struct section section = {items[first].start_us, items[end - 1].end_us, .first_bar = first,
                              .bar_count = end - first};
    int64_t silent_us = 0;
    for (size_t i = first; i < end; i++) {
        section.loudness_db += items[i].loudness_db / (double)section.bar_count;
        silent_us += items[i].is_silent ? items[i].end_us - items[i].start_us : 0;
    }
    bool is_silent = 4 * silent_us >= 3 * (section.end_us - section.start_us);
    section.label = is_silent && first > 0 ? LABEL_SILENCE : 0;
    return section;
}

static bool list_sections(const struct bar_profiles *bars, const struct boundary *boundaries,
                          struct sections *sections)
{
    size_t count = 0;
    for (size_t end = bars->list.count; end > 0; end = boundaries[end].previous) {
        count++;
    }
    if (!ARRAY_RESERVE(&sections->list, count)) {
        return false;
    }
    sections->list.count = count;
    for (size_t end = bars->list.count; end > 0; end = boundaries[end].previous) {
        sections->list.items[--count] = describe_section(bars, boundaries[end].previous, end);
    }
    return true;
}

static double section_distance(const struct bar_profiles *bars, const struct section *a,
                               const struct section *b)
{
    const struct bar_profile *a_bars = &bars->list.items[a->first_bar];
    const struct bar_profile *b_bars = &bars->list.items[b->first_bar];
    const size_t a_count = MIN(a->bar_count, COMPARED_BARS);
    const size_t b_count = MIN(b->bar_count, COMPARED_BARS);
    return (bars_distance_to(a_bars, a_count, b_bars, b_count) +
            bars_distance_to(b_bars, b_count, a_bars, a_count)) /
           2;
}

static double repeat_threshold(const struct bar_profiles *bars, const struct sections *sections)
{
    double changes[MAX_SECTIONS] = {0};
    const size_t count = sections->list.count - 1;
    for (size_t i = 0; i < count; i++) {
        changes[i] = section_distance(bars, &sections->list.items[i], &sections->list.items[i + 1]);
    }
    array_sort(changes, count, sizeof *changes, compare_doubles);
    const double usual = changes[(MAX(count, 1) - 1) / 2];
    return fmax(MIN_REPEAT_DISTANCE, fmin(REPEAT_FRACTION_OF_CHANGE * usual, MAX_REPEAT_DISTANCE));
}

/* Returns the mean distance from a section to the first sections that have a label. */
static double label_distance(const struct bar_profiles *bars, const struct sections *sections,
                             const struct section *section, int label)
{
    double sum = 0;
    int count = 0;
    for (const struct section *earlier = sections->list.items;
         earlier < section && count < COMPARED_SECTIONS; earlier++) {
        if (earlier->label == label) {
            sum += section_distance(bars, earlier, section);
            count++;
        }
    }
    return sum / count;
}

static void label_sections(const struct bar_profiles *bars, struct sections *sections)
{
    const double threshold = repeat_threshold(bars, sections);
    for (size_t i = 0; i < sections->list.count; i++) {
        struct section *section = &sections->list.items[i];
        if (section->label == LABEL_SILENCE) {
            continue;
        }
        double nearest = sections->label_count < MAX_LABELS ? threshold : INFINITY;
        section->label = sections->label_count;
        for (int label = 0; label < sections->label_count; label++) {
            double distance = label_distance(bars, sections, section, label);
            if (distance < nearest) {
                nearest = distance;
                section->label = label;
            }
        }
        sections->label_count = MAX(sections->label_count, section->label + 1);
    }
}

static bool divide(const struct bar_profiles *bars, struct sections *sections)
{
    struct boundary *boundaries = array_new(bars->list.count + 1, sizeof *boundaries);
    if (!boundaries) {
        return false;
    }
    choose_boundaries(bars, boundaries);
    bool is_listed = list_sections(bars, boundaries, sections);
    free(boundaries);
    if (is_listed) {
        label_sections(bars, sections);
    }
    return is_listed;
}

bool sections_find(const struct audio_features *features, const struct tempo *tempo,
                   struct sections *sections)
{
    struct bar_profiles bars = {0};
    bool found = bar_profiles_measure(features, tempo, &bars) &&
                 (bars.list.count == 0 || divide(&bars, sections));
    free(bars.list.items);
    return found;
}
