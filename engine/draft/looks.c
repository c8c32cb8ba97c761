#include "engine/draft/looks.h"

#include <math.h>

#include "base/random.h"

/* The loudness between two energies is a third of the track's range, within these limits. */
#define MIN_STEP_DB 1.5
#define MAX_STEP_DB 3.5

/* The accents per second with which the loudest section has each energy. */
#define LIVELY_ACCENT_RATE 0.25
#define FULL_ACCENT_RATE 1.2

/*
 * LEDs show pale and dark colours poorly, so all but the highlights are saturated. The colours of a
 * palette are near in hue, so that they do not blend into grey.
 */
static const struct palette_choice {
    bool is_hot;
    uint32_t colors[ROLE_COUNT];
} palettes[] = {
    {false, {0x0048ff, 0x00b0ff, 0x00ffd0, 0xd0f8ff}}, /* blue and cyan */
    {false, {0x5000ff, 0xa030ff, 0x3070ff, 0xf0d0ff}}, /* violet and blue */
    {false, {0x0080ff, 0x00ff90, 0x90ff20, 0xe0ffe0}}, /* teal and green */
    {false, {0xff5000, 0xffa020, 0xffc860, 0xffe8b8}}, /* amber */
    {false, {0x3038ff, 0xff60c0, 0x9060ff, 0xffe0f0}}, /* blue and pink */
    {false, {0x00ff50, 0xc0ff20, 0xffd030, 0xfff8d0}}, /* green and gold */
    {true, {0xff0010, 0xff7000, 0xffc000, 0xfff0b0}},  /* red and gold */
    {true, {0x7000ff, 0xff0090, 0xff7020, 0xffe090}},  /* purple and orange */
    {true, {0x2838ff, 0xff00c0, 0x00e0ff, 0xffffff}},  /* magenta and cyan */
    {true, {0xff0060, 0xff40ff, 0xffb030, 0xffe8f0}},  /* pink and gold */
    {true, {0x0058ff, 0x00ffff, 0xffd000, 0xffffff}},  /* cyan and yellow */
    {true, {0x00c0ff, 0x20ff40, 0xffff00, 0xffffff}},  /* green and yellow */
};

/* Takes the least used palette, preferring hot ones for loud music, and never that of `before`. */
static const uint32_t *take_palette(enum energy energy, const uint32_t *before, uint64_t *random,
                                    int *uses)
{
    size_t best = 0;
    double best_cost = INFINITY;
    for (size_t i = 0; i < COUNT_OF(palettes); i++) {
        const bool is_suited = palettes[i].is_hot == (energy >= ENERGY_LIVELY);
        double cost = 2 * uses[i] + (is_suited ? 0 : 1) + random_unit(random);
        if (cost < best_cost && palettes[i].colors != before) {
            best_cost = cost;
            best = i;
        }
    }
    uses[best]++;
    return palettes[best].colors;
}

static size_t count_accents(const struct accents *accents, const struct section *section)
{
    size_t count = 0;
    for (size_t i = 0; i < accents->times_us.count; i++) {
        const int64_t time_us = accents->times_us.items[i];
        count += time_us >= section->start_us && time_us < section->end_us;
    }
    return count;
}

/* Fills in what is measured over the label's sections, and returns their mean loudness. */
static double measure_label(const struct structure *structure, int label, struct look *look)
{
    double total_s = 0;
    double loudness_db = 0;
    for (size_t i = 0; i < structure->sections.list.count; i++) {
        const struct section *section = &structure->sections.list.items[i];
        if (section->label != label) {
            continue;
        }
        const int64_t length_us = section->end_us - section->start_us;
        look->longest_us = MAX(look->longest_us, length_us);
        total_s += (double)length_us / 1e6;
        loudness_db += section->loudness_db * (double)length_us / 1e6;
        for (int band = 0; band < ACCENT_BAND_COUNT; band++) {
            look->accents_per_second[band] +=
                (double)count_accents(&structure->accents[band], section);
        }
    }
    for (int band = 0; band < ACCENT_BAND_COUNT; band++) {
        look->accents_per_second[band] /= total_s;
    }
    return loudness_db / total_s;
}

/* Mastering sets a track's volume, so only the accents say how lively its loudest music is. */
static enum energy top_energy(const struct look *looks, int count)
{
    double rate = 0;
    for (int label = 0; label < count; label++) {
        rate = fmax(rate, look_accent_rate(&looks[label]));
    }
    return rate >= FULL_ACCENT_RATE && count > 1 ? ENERGY_FULL
           : rate >= LIVELY_ACCENT_RATE          ? ENERGY_LIVELY
                                                 : ENERGY_STEADY;
}

void looks_choose(const struct structure *structure, uint64_t seed, struct look *looks)
{
    const int count = structure->sections.label_count;
    double loudness_db[MAX_LABELS];
    double min_db = INFINITY;
    double max_db = -INFINITY;
    for (int label = 0; label < count; label++) {
        looks[label] = (struct look){0};
        loudness_db[label] = measure_label(structure, label, &looks[label]);
        min_db = fmin(min_db, loudness_db[label]);
        max_db = fmax(max_db, loudness_db[label]);
    }
    const double step_db = fmax(MIN_STEP_DB, fmin((max_db - min_db) / 3, MAX_STEP_DB));
    const long top = top_energy(looks, count);
    uint64_t random = random_mix(seed);
    int uses[COUNT_OF(palettes)] = {0};
    for (int label = 0; label < count; label++) {
        struct look *look = &looks[label];
        const long bottom =
            look_accent_rate(look) >= FULL_ACCENT_RATE ? ENERGY_STEADY : ENERGY_CALM;
        look->energy =
            (enum energy)MAX(bottom, top - lround((max_db - loudness_db[label]) / step_db));
        look->palette =
            take_palette(look->energy, label > 0 ? look[-1].palette : NULL, &random, uses);
    }
}
