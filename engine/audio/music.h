/*
 * Streams a track at a sound card's rate. A feeder thread decodes ahead into a ring buffer, and the
 * reader never waits for it.
 *
 * The samples are stamped with a stream time, which keeps increasing as the track repeats.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_MUSIC_H
#define CUELIGHT_ENGINE_AUDIO_MUSIC_H

#include "engine/audio/loop_reader.h"

enum { CHUNK_SAMPLES = 1024, BUFFERED_CHUNKS = 64 };

struct music;

/* Returns a stream to release with `music_close`, or NULL. It is silent until `music_start`. */
struct music *music_open(const char *path, int output_rate, struct error *error);

/* Accepts NULL. */
void music_close(struct music *music);

/* Called by the feeder. Decodes a small amount, and returns true if there is more to do. */
bool music_feed(struct music *music);

/* Called by the owner. */

/* Changes the range of what has not been decoded yet. */
void music_set_range(struct music *music, struct play_range range);

/* Ends the stream at this stream time, or NEVER. It applies to what is decoded already, too. */
void music_set_end(struct music *music, int64_t stream_us);

/* Returns false and sets `error` if decoding has found the file damaged. */
bool music_is_ok(const struct music *music, struct error *error);

/* The rest take from the buffer, so only one thread at a time may call them. */

/* Empties the buffer, and goes to `from_us` in the track, whose stream time is `stream_us`. */
void music_start(struct music *music, struct play_range range, int64_t from_us, int64_t stream_us);

enum music_state { MUSIC_READY, MUSIC_NOT_READY, MUSIC_ENDED };

/* Unless it is not ready, also sets the stream time of the next sample. */
enum music_state music_peek(struct music *music, int64_t *stream_us);

/* Returns the number of samples read, which is less than `count` if no more are ready. */
size_t music_read(struct music *music, struct stereo *samples, size_t count);

/* Discards what is buffered before `stream_us`. It is ready only if it is then at that time. */
enum music_state music_skip(struct music *music, int64_t stream_us);

#endif
