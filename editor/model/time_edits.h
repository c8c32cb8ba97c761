/* Writing a new time in the way that the old one was spelt, so that beats stay beats. */
#ifndef CUELIGHT_EDITOR_MODEL_TIME_EDITS_H
#define CUELIGHT_EDITOR_MODEL_TIME_EDITS_H

#include "editor/model/fields.h"

/* `like` is an old spelling. A mark's name stays only while the time is the mark's. */
struct short_string spell_position(const struct show *show, const char *like, int64_t time_us);
struct short_string spell_length(const struct show *show, const char *like, int64_t start_us,
                                 int64_t end_us);

/* Both leave a field alone if its time would not change. */
void edit_position(struct document *document, const struct show *show, struct node *object,
                   const char *name, int64_t time_us);
void edit_length(struct document *document, const struct show *show, struct node *object,
                 const char *name, int64_t start_us, int64_t end_us);

/* Where a time goes when `from_us` moves to `to_us`: by as many beats, for one spelt in beats. */
int64_t time_shifted(const struct show *show, const char *spelling, int64_t time_us,
                     int64_t from_us, int64_t to_us);

#endif
