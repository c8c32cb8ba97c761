/*
 * Streams a track to a sound card. Three threads use it: the owner sets the position, a feeder
 * decodes ahead into a ring buffer, and the card's callback drains that buffer and records a
 * timestamp for each chunk. The callback never blocks on the other two.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_MUSIC_H
#define CUELIGHT_ENGINE_AUDIO_MUSIC_H

#include "engine/audio/decoder.h"

enum { CHUNK_SAMPLES = 1024 };

struct music;

/* Returns a stream to release with `music_close`, or NULL. `path` must outlive it. */
struct music *music_open(const char *path, struct error *error);
void music_close(struct music *music);

int music_rate(const struct music *music);

/* Called by the owner. */

/*
 * Discards the queued audio and starts a new segment, which loops the first `loop_us` of the track,
 * beginning at `from_us`. Times in a segment keep increasing across loops.
 */
void music_start_segment(struct music *music, int64_t from_us, int64_t loop_us);

/* Pauses or resumes. From `silent_from_us` on, the position advances but the output is silent. */
void music_set_playing(struct music *music, bool playing, int64_t silent_from_us);

struct stamp {
    int64_t number;   /* sequence number of the callback */
    int64_t clock_us; /* when the callback ran */
    bool has_music;   /* false for a pause, an underrun or an earlier segment */
    int64_t time_us;  /* position of the chunk's first sample */
    unsigned segment;
};

/* Removes the oldest timestamp from the queue. Returns false if there is none. */
bool music_next_stamp(struct music *music, struct stamp *stamp);

/* Called by the feeder. Decodes a small amount, and returns true if there is more to do. */
bool music_feed(struct music *music);

/* Returns false and sets `error` if decoding has found the file damaged. */
bool music_is_ok(const struct music *music, struct error *error);

/* Called by the card's callback. Fills `samples` with the next CHUNK_SAMPLES samples. */
void music_pull(struct music *music, struct stereo *samples, int64_t clock_us);

#endif
