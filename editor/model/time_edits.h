/* Writes a new time in the notation of the old one, so that beats stay beats. */
#ifndef CUELIGHT_EDITOR_MODEL_TIME_EDITS_H
#define CUELIGHT_EDITOR_MODEL_TIME_EDITS_H

#include "editor/model/fields.h"

struct span {
    int64_t start_us, end_us;
};

/*
 * These format a time in the notation of `like`. A mark's name is kept only if the time is still
 * that of the mark.
 */
struct short_string format_position_like(const struct show *show, const char *like,
                                         int64_t time_us);
struct short_string format_length_like(const struct show *show, const char *like, int64_t start_us,
                                       int64_t end_us);

/* These leave the field untouched if its time does not change. */
void edit_position(struct document *document, const struct show *show, struct node *object,
                   const char *name, int64_t time_us);
void edit_length(struct document *document, const struct show *show, struct node *object,
                 const char *name, int64_t start_us, int64_t end_us);

/* Like `edit_length`, but writes seconds where beats would be rounded. A new field follows "for".
 */
void edit_exact_length(struct document *document, const struct show *show, struct node *object,
                       const char *name, struct span span);

/* Returns the same place in a later or earlier bar, or that bar's last beat if it is too short. */
double beat_after_bars(const struct tempo *tempo, double beat, double bars);

/* Rounds a span up to whole beats, or to whole bars if it is longer than one. Returns its end. */
int64_t span_musical_end(const struct show *show, struct span span);

/*
 * Returns `time_us` shifted by the distance from `from_us` to `to_us`. The distance is measured in
 * beats if `notation` is in beats.
 */
int64_t time_shifted(const struct show *show, const char *notation, int64_t time_us,
                     int64_t from_us, int64_t to_us);

#endif
