/*
 * Divides a track into sections, and gives those that sound alike the same label.
 *
 * A downbeat's novelty is high if the bars after it resemble none of the bars before it, and the
 * other way round. So the chords of a repeating progression are not changes, but a new instrument
 * or a new progression is. Dynamic programming then chooses the downbeats whose novelty stands out,
 * and prefers sections whose bars come in fours.
 */
#ifndef CUELIGHT_ENGINE_STRUCTURE_SECTIONS_H
#define CUELIGHT_ENGINE_STRUCTURE_SECTIONS_H

#include "engine/structure/bar_profile.h"

enum { MAX_SECTIONS = 400, MAX_LABELS = 26, LABEL_SILENCE = -1 };

struct section {
    int64_t start_us, end_us;
    int label; /* from 0, in order of first appearance; or LABEL_SILENCE */
    double loudness_db;
    size_t first_bar, bar_count;
};

struct sections {
    ARRAY_OF(struct section) list; /* in order, without gaps; none if the track is silent */
    int label_count;
};

/* Fills a zeroed `sections`. The caller frees the list. Returns false if memory runs out. */
bool sections_find(const struct audio_features *features, const struct tempo *tempo,
                   struct sections *sections);

#endif
