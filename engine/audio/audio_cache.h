/*
 * Caches the length and loudness of one audio file, so that rebuilding a show does not decode it.
 */
#ifndef CUELIGHT_ENGINE_AUDIO_AUDIO_CACHE_H
#define CUELIGHT_ENGINE_AUDIO_AUDIO_CACHE_H

#include "engine/audio/loudness.h"

/* A zeroed cache is empty. */
struct audio_cache {
    uint64_t fingerprint;
    bool has_length, has_loudness;
    int64_t length_us;
    struct loudness loudness;
};

void audio_cache_free(struct audio_cache *cache);

/*
 * Like `audio_file_length` and `loudness_measure`, but they reuse the result until the file
 * changes. `cache` may be NULL, in which case they read the file every time.
 */
bool audio_cache_length(struct audio_cache *cache, const char *path, int64_t *length_us,
                        struct error *error);
bool audio_cache_loudness(struct audio_cache *cache, const char *path, struct loudness *loudness,
                          struct error *error);

#endif
