#include "engine/audio/audio_cache.h"

#include "base/file.h"
#include "engine/audio/decoder.h"

void audio_cache_free(struct audio_cache *cache)
{
    loudness_free(&cache->loudness);
    *cache = (struct audio_cache){0};
}

static void invalidate_if_changed(struct audio_cache *cache, const char *path)
{
    uint64_t fingerprint = file_fingerprint(path);
    if (fingerprint != cache->fingerprint) {
        audio_cache_free(cache);
        cache->fingerprint = fingerprint;
    }
}

bool audio_cache_length(struct audio_cache *cache, const char *path, int64_t *length_us,
                        struct error *error)
{
    if (!cache) {
        return audio_file_length(path, length_us, error);
    }
    invalidate_if_changed(cache, path);
    cache->has_length = cache->has_length || audio_file_length(path, &cache->length_us, error);
    *length_us = cache->length_us;
    return cache->has_length;
}

bool audio_cache_loudness(struct audio_cache *cache, const char *path, struct loudness *loudness,
                          struct error *error)
{
    if (!cache) {
        return loudness_measure(path, loudness, error);
    }
    invalidate_if_changed(cache, path);
    if (!cache->has_loudness) {
        loudness_free(&cache->loudness);
        cache->has_loudness = loudness_measure(path, &cache->loudness, error);
    }
    return cache->has_loudness &&
           (loudness_copy(loudness, &cache->loudness) || FAIL_NO_MEMORY(error));
}
