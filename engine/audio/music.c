#include "engine/audio/music.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "base/array.h"
#include "base/clock.h"
#include "engine/audio/resampler.h"

/* What plays from one `music_start` to the next. */
struct segment {
    unsigned number; /* from 1 */
    struct play_range range;
    int64_t from_us, stream_us;
};

struct chunk {
    unsigned segment;
    double stream_us;
    struct stereo samples[CHUNK_SAMPLES];
};

struct music {
    char *path;
    double sample_us;
    _Atomic int64_t end_us;
    atomic_bool is_damaged;
    struct error damage; /* written once, before `is_damaged` */

    pthread_mutex_t lock; /* protects `requested` */
    struct segment requested;

    /* Used only by the feeder. */
    struct segment feeding;
    struct loop_reader reader;
    struct resampler *resampler;
    int64_t fed_samples;

    /* Used only by the reader. */
    unsigned segment;
    size_t offset; /* into the oldest chunk */

    atomic_uint chunks_in, chunks_out; /* they wrap, so the ring's size is a power of two */
    struct chunk chunks[BUFFERED_CHUNKS];
};

static void read_track(void *reader, struct stereo *samples, size_t count)
{
    loop_reader_read(reader, samples, count);
}

static bool open_track(struct music *music, int output_rate, struct error *error)
{
    music->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    music->sample_us = 1e6 / output_rate;
    music->end_us = NEVER;
    music->reader.decoder = decoder_open(music->path, error);
    if (!music->reader.decoder) {
        return false;
    }
    music->resampler =
        resampler_new(decoder_rate(music->reader.decoder), output_rate, read_track, &music->reader);
    if (!music->resampler) {
        return FAIL_NO_MEMORY(error);
    }
    music->reader.hold_samples = resampler_reach(music->resampler);
    return true;
}

struct music *music_open(const char *path, int output_rate, struct error *error)
{
    struct music *music = calloc(1, sizeof *music);
    if (music && (music->path = strdup(path)) ? open_track(music, output_rate, error)
                                              : FAIL_NO_MEMORY(error)) {
        return music;
    }
    music_close(music);
    return NULL;
}

void music_close(struct music *music)
{
    if (music) {
        resampler_free(music->resampler);
        loop_reader_free(&music->reader);
        decoder_close(music->reader.decoder);
        free(music->path);
        free(music);
    }
}

static void apply_request(struct music *music)
{
    pthread_mutex_lock(&music->lock);
    bool is_new = music->feeding.number != music->requested.number;
    music->feeding = music->requested;
    pthread_mutex_unlock(&music->lock);
    music->reader.range = music->feeding.range;
    if (is_new) {
        loop_reader_seek(&music->reader, music->feeding.from_us);
        resampler_restart(music->resampler);
        music->fed_samples = 0;
    }
}

static void fill(struct music *music, struct chunk *chunk)
{
    chunk->segment = music->feeding.number;
    chunk->stream_us = (double)music->feeding.stream_us + music->reader.rounding_us +
                       (double)music->fed_samples * music->sample_us;
    resampler_read(music->resampler, chunk->samples, CHUNK_SAMPLES);
    music->fed_samples += CHUNK_SAMPLES;
    if (!music->is_damaged && !decoder_is_ok(music->reader.decoder, &music->damage)) {
        music->is_damaged = true;
    }
}

bool music_feed(struct music *music)
{
    apply_request(music);
    if (!decoder_catch_up(music->reader.decoder)) {
        return true;
    }
    if (music->feeding.number == 0 || music->chunks_in - music->chunks_out == BUFFERED_CHUNKS) {
        return false;
    }
    fill(music, &music->chunks[music->chunks_in % BUFFERED_CHUNKS]);
    music->chunks_in++;
    return true;
}

void music_set_range(struct music *music, struct play_range range)
{
    pthread_mutex_lock(&music->lock);
    music->requested.range = range;
    pthread_mutex_unlock(&music->lock);
}

void music_set_end(struct music *music, int64_t stream_us)
{
    music->end_us = stream_us;
}

bool music_is_ok(const struct music *music, struct error *error)
{
    return !music->is_damaged || FAIL(error, "%s", music->damage.message);
}

void music_start(struct music *music, struct play_range range, int64_t from_us, int64_t stream_us)
{
    music->chunks_out = music->chunks_in;
    music->offset = 0;
    pthread_mutex_lock(&music->lock);
    music->requested = (struct segment){++music->segment, range, from_us, stream_us};
    pthread_mutex_unlock(&music->lock);
}

/* Returns the next chunk of the current segment, discarding older ones, or NULL. */
static const struct chunk *oldest_chunk(struct music *music)
{
    for (; music->chunks_out != music->chunks_in; music->chunks_out++) {
        const struct chunk *chunk = &music->chunks[music->chunks_out % BUFFERED_CHUNKS];
        if (chunk->segment == music->segment) {
            return chunk;
        }
    }
    return NULL;
}

/* Returns the distance from the next sample to a stream time, in whole samples. */
static double samples_until(const struct music *music, const struct chunk *chunk, int64_t stream_us)
{
    return round(((double)stream_us - chunk->stream_us) / music->sample_us) - (double)music->offset;
}

enum music_state music_peek(struct music *music, int64_t *stream_us)
{
    const struct chunk *chunk = oldest_chunk(music);
    if (!chunk) {
        return MUSIC_NOT_READY;
    }
    *stream_us = llround(chunk->stream_us + (double)music->offset * music->sample_us);
    return samples_until(music, chunk, music->end_us) > 0 ? MUSIC_READY : MUSIC_ENDED;
}

/* Takes up to `count` samples from before a stream time. `samples` may be NULL. */
static size_t take(struct music *music, struct stereo *samples, size_t count, int64_t until_us)
{
    size_t done = 0;
    for (const struct chunk *chunk; (chunk = oldest_chunk(music));) {
        double wanted = samples_until(music, chunk, MIN(until_us, music->end_us));
        size_t ready = MIN(count - done, CHUNK_SAMPLES - music->offset);
        size_t taken = (size_t)fmax(0, fmin(wanted, (double)ready));
        if (samples) {
            memcpy(samples + done, chunk->samples + music->offset, taken * sizeof *samples);
        }
        done += taken;
        music->offset += taken;
        if (music->offset < CHUNK_SAMPLES) {
            break;
        }
        music->offset = 0;
        music->chunks_out++;
    }
    return done;
}

size_t music_read(struct music *music, struct stereo *samples, size_t count)
{
    return take(music, samples, count, NEVER);
}

enum music_state music_skip(struct music *music, int64_t stream_us)
{
    take(music, NULL, (size_t)BUFFERED_CHUNKS * CHUNK_SAMPLES, stream_us);
    int64_t next_us = 0;
    enum music_state state = music_peek(music, &next_us);
    bool is_elsewhere =
        fabs((double)(next_us - stream_us)) > CHUNK_SAMPLES / 8.0 * music->sample_us;
    return state == MUSIC_READY && is_elsewhere ? MUSIC_NOT_READY : state;
}
