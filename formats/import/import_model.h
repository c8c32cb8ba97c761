/*
 * The show that an importer builds from another program's file, with counts of what was imported
 * exactly, approximated or left out.
 */
#ifndef CUELIGHT_FORMATS_IMPORT_IMPORT_MODEL_H
#define CUELIGHT_FORMATS_IMPORT_IMPORT_MODEL_H

#include "base/log.h"
#include "engine/document/node_build.h"
#include "engine/show/show.h"

#define NO_CHANNEL SIZE_MAX

enum { MAX_IMPORTED_CHANNELS = 1 << 20, MAX_GROUP_DEPTH = 32 };

/* A light or a string of lights. With `members`, a group of other props. */
struct prop {
    const char *name;
    const char *colors;
    size_t count;
    size_t first_channel;         /* from 0; or NO_CHANNEL */
    size_t order;                 /* the position in which it was added */
    struct point *points;         /* one for each pixel, or NULL */
    const char *tint;             /* or NULL */
    struct node *members;         /* a list of names */
    bool is_visiting, is_visited; /* for finding cycles among groups */
};

enum outcome { OUTCOME_EXACT, OUTCOME_APPROXIMATED, OUTCOME_LEFT_OUT, OUTCOME_COUNT };

struct outcome_count {
    enum outcome outcome;
    const char *what;
    size_t count;
};

struct import_model {
    const char *path;
    const struct log_sink *log_sink;
    struct node_builder builder;
    struct node *root, *marks, *tracks; /* marks and tracks are attached to the root last */
    ARRAY_OF(struct prop *) props;
    struct names prop_names, mark_names;
    ARRAY_OF(struct outcome_count) outcomes;
    uint64_t budget; /* remaining work, in rendered frames; 0 when exceeded */
};

void import_model_free(struct import_model *model);

enum { NODE_COST = 100 }; /* the budget that one cue or key uses */

/*
 * Subtracts from the budget, which stops a small file from causing a huge amount of work. When it
 * runs out, the builder fails and this returns false.
 */
bool import_charge(struct import_model *model, uint64_t cost);

/* If memory runs out, the functions below set `builder.failed` and return NULL. */

void *import_alloc(struct import_model *model, size_t count, size_t size);

/* An empty name gets a default, and a duplicate gets a number. The first adds it to `names`. */
const char *import_unique_name(struct import_model *model, struct names *names, const char *name);
struct prop *import_add_prop(struct import_model *model, const char *name, const char *colors,
                             size_t count, size_t first_channel);
struct prop *import_add_group(struct import_model *model, const char *name);
void import_add_member(struct import_model *model, struct prop *group, const struct prop *member);

/* Returns the track's list of cues. A track that stays empty is dropped. `blend` may be NULL. */
struct node *import_add_track(struct import_model *model, const struct prop *prop,
                              const char *blend);
struct node *import_add_cue(struct import_model *model, struct node *cues, const char *type,
                            int64_t start_us, int64_t end_us);
void import_add_color(struct import_model *model, struct node *parent, const char *key,
                      struct color color);
void import_add_mark(struct import_model *model, const char *name, const char *set,
                     int64_t time_us);

/* Sets the frame rate to one frame for each time step of the source file. */
void import_set_frame_rate(struct import_model *model, unsigned step_ms);

/*
 * Looks for the audio file by name only, because its path is from another machine. Logs a warning
 * if it is missing.
 */
void import_set_audio(struct import_model *model, const char *original_path);

/* Adds to the summary. `what` names things in the plural, and is copied. */
void import_count(struct import_model *model, enum outcome outcome, const char *what, size_t count);
void import_log_summary(const struct import_model *model);

size_t prop_channels(const struct prop *prop);

/*
 * Call after reading. Removes cycles among groups, empties the track list, and returns the first of
 * the detached tracks.
 */
struct node *import_detach_tracks(struct import_model *model);

#endif
