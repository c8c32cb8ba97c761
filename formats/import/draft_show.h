/* A show being put together from another program's file, and the count of how its parts fared. */
#ifndef CUELIGHT_FORMATS_IMPORT_DRAFT_SHOW_H
#define CUELIGHT_FORMATS_IMPORT_DRAFT_SHOW_H

#include "base/log.h"
#include "engine/document/node_build.h"
#include "engine/show/show.h"

#define NO_CHANNEL SIZE_MAX

enum { MAX_IMPORTED_CHANNELS = 1 << 20, DEEPEST_PROP_GROUP = 32 };

/* A light or a string of them; or with `members`, a group of other props. */
struct prop {
    const char *name;
    const char *colors;
    size_t count;
    size_t first_channel;       /* from 0; or NO_CHANNEL */
    size_t order;               /* in which it was added */
    struct point *points;       /* one a pixel; or NULL */
    const char *tint;           /* or NULL */
    struct node *members;       /* a list of names */
    bool is_open, is_untangled; /* while, and after, its members are walked */
};

enum fate { FATE_EXACT, FATE_APPROXIMATED, FATE_LEFT_OUT, FATE_COUNT };

struct fate_count {
    enum fate fate;
    const char *what;
    size_t count;
};

struct draft_show {
    const char *path;
    const struct log_sink *log_sink;
    struct node_builder builder;
    struct node *root, *marks, *tracks; /* the last two join the root at the end */
    ARRAY_OF(struct prop *) props;
    struct names prop_names, mark_names;
    ARRAY_OF(struct fate_count) fates;
    uint64_t budget; /* of work, in frames worked out; 0 once it is overdrawn */
};

void draft_free(struct draft_show *draft);

enum { PART_COST = 100 }; /* of a cue or a key */

/* Keeps a small file from asking for a great deal. Past the budget, the builder fails. */
bool draft_spend(struct draft_show *draft, uint64_t cost);

/* These note a lack of memory in the builder, and then return NULL. */

void *draft_new(struct draft_show *draft, size_t count, size_t size);

/* A name that is taken or empty gets a number. */
struct prop *draft_add_prop(struct draft_show *draft, const char *name, const char *colors,
                            size_t count, size_t first_channel);
struct prop *draft_add_group(struct draft_show *draft, const char *name);
void draft_add_member(struct draft_show *draft, struct prop *group, const struct prop *member);

/* Returns its list of cues. A track that stays empty is dropped. `blend` may be NULL. */
struct node *draft_add_track(struct draft_show *draft, const struct prop *prop, const char *blend);
struct node *draft_add_cue(struct draft_show *draft, struct node *cues, const char *type,
                           int64_t start_us, int64_t end_us);
void draft_add_color(struct draft_show *draft, struct node *parent, const char *key,
                     struct color color);
void draft_add_mark(struct draft_show *draft, const char *name, int64_t time_us);

/* One frame for each step of the source. */
void draft_add_frame_rate(struct draft_show *draft, unsigned step_ms);

/* By the file's name alone, since its path is from another machine. One that is missing is told
 * of. */
void draft_add_audio(struct draft_show *draft, const char *foreign_path);

/* `what` is copied, and names the thing in the plural. */
void draft_count(struct draft_show *draft, enum fate fate, const char *what, size_t count);
void draft_tell_fates(const struct draft_show *draft);

size_t prop_channels(const struct prop *prop);

/* Ends the reading: mends the groups, empties the list of tracks, and returns the first of them. */
struct node *draft_take_tracks(struct draft_show *draft);

#endif
