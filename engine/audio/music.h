/*
 * A track on its way to a sound card. Three threads meet here: the owner says where to play from, a
 * feeder decodes ahead into a ring, and the card's callback empties the ring and leaves a stamp of
 * what it took and when. The callback never waits for the other two.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_MUSIC_H
#define CUELIGHT_ENGINE_AUDIO_MUSIC_H

#include "engine/audio/decoder.h"

enum { CHUNK_SAMPLES = 1024 };

struct music;

/* `path` must outlive it. NULL on failure. */
struct music *music_open(const char *path, struct error *error);
void music_close(struct music *music);

int music_rate(const struct music *music);

/* For the owner. */

/*
 * Drops what is queued and starts a take: the track's first `lap_us`, over and over, from `from_us`
 * on. A take's times count on through the laps.
 */
void music_start_take(struct music *music, int64_t from_us, int64_t lap_us);

/* While paused, the take stands still. From `silent_from_us` on, it runs in silence. */
void music_allow(struct music *music, bool playing, int64_t silent_from_us);

struct stamp {
    int64_t number;   /* of the callback */
    int64_t clock_us; /* when it came */
    bool has_music;   /* of the present take; else it was a pause or an underrun */
    int64_t time_us;  /* of the chunk's first sample */
    unsigned take;
};

bool music_next_stamp(struct music *music, struct stamp *stamp);

/* For the feeder. Does a little work, and returns whether there is more. */
bool music_feed(struct music *music);

/* False where decoding has met damage. */
bool music_is_ok(const struct music *music, struct error *error);

/* For the card: its next CHUNK_SAMPLES. */
void music_pull(struct music *music, struct stereo *samples, int64_t clock_us);

#endif
