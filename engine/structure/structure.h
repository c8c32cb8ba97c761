/* Finds the sections and the accents of a show's music, and writes them as sets of marks. */
#ifndef CUELIGHT_ENGINE_STRUCTURE_STRUCTURE_H
#define CUELIGHT_ENGINE_STRUCTURE_STRUCTURE_H

#include "engine/document/node_build.h"
#include "engine/structure/accents.h"
#include "engine/structure/music_analysis.h"
#include "engine/structure/sections.h"

#define SECTION_SET "sections"

enum { MAX_MARKED_HOURS = 2 };

/* The set of each band's marks, and the start of their names. */
extern const struct accent_names {
    const char *set, *prefix;
} accent_names[ACCENT_BAND_COUNT];

/* `set` may be NULL. */
bool is_accent_set(const char *set);

struct structure {
    struct sections sections;
    struct accents accents[ACCENT_BAND_COUNT];
};

/* Finds the length of an audio file, and fails if it is too long to mark. Call it first. */
bool structure_check_audio(const char *path, int64_t *length_us, struct error *error);

/*
 * Fills a zeroed `structure` by the show's own bars, after giving the show the analysed beats if it
 * has no tempo. Then replaces the marks of the three sets, except those that the show refers to.
 * Call `structure_free` even after a failure.
 */
bool structure_mark_show(struct node_builder *builder, struct node *show,
                         const struct music_analysis *analysis, struct structure *structure,
                         struct error *error);
void structure_free(struct structure *structure);

/* Returns text such as "7 sections, 210 low and 96 high accents". */
struct short_string structure_describe(const struct structure *structure);

#endif
