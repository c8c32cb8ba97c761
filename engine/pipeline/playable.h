/*
 * A show that is ready to play: its cues, a stream of its compiled buses, or both. A stream is only
 * a cache. A bus without compiled frames is encoded from the cues as it plays.
 */
#ifndef CUELIGHT_ENGINE_PIPELINE_PLAYABLE_H
#define CUELIGHT_ENGINE_PIPELINE_PLAYABLE_H

#include "engine/compile/compile.h"
#include "engine/render/timeline.h"

/*
 * A zeroed one is empty. Pipelines, players and simulations point to its parts and not to the
 * struct, so it may be moved. Do not call the functions below while one of those uses it.
 */
struct playable {
    struct show *show;
    struct timeline *timeline;
    struct supply_gains *gains; /* planned by `playable_compile` */
    struct stream *stream;      /* always has each bus's set-up */
    bool has_cues;              /* false for a stream file, whose show has no tracks */
    struct report report;       /* of the buses that were compiled */

    /* For encoding as it plays. */
    unsigned tactics;
    bool fit; /* the user accepts fitted frames, so they get no warning */
    bool has_sub_calls;
    bool is_heavy; /* so even the master works from the stream, and not from the cues */
};

/*
 * Takes over the show, and the stream if it came from a stream file; else pass NULL. Returns false
 * when memory runs out. Free the playable either way.
 */
bool playable_init(struct playable *playable, struct show *show, struct stream *stream);
void playable_free(struct playable *playable);

/*
 * Returns false after adding errors if the rig, though valid, would damage its chips or could not
 * work. Such a rig can still be opened, previewed and switched off. A stream file cannot be edited,
 * so it gets only warnings.
 */
bool playable_check_hardware(const struct playable *playable, struct problems *problems);

/*
 * Adopts the options, and compiles what they ask for. With COMPILE_PLANNED or COMPILE_IF_HEAVY, a
 * show that is too heavy to render while it plays is compiled whole. Any extent but COMPILE_NONE
 * includes `playable_check_hardware`. Returns false after adding errors.
 */
bool playable_compile(struct playable *playable, const struct compile_options *options,
                      struct problems *problems);

/* Chooses Sub Calls for the buses that are not compiled. Only the first call does any work. */
bool playable_choose_sub_calls(struct playable *playable, struct error *error);

static inline bool bus_is_compiled(const struct bus_stream *bus)
{
    return bus->block_ends.count > 0;
}

/* Returns false if brightness and layers must work from the stream. */
static inline bool playable_renders_cues(const struct playable *playable)
{
    return playable->has_cues && !playable->is_heavy;
}

#endif
