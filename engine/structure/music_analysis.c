#include "engine/structure/music_analysis.h"

#include "base/file.h"

bool music_analysis_update(struct music_analysis *analysis, const char *path,
                           const atomic_bool *is_cancelled, struct error *error)
{
    const uint64_t fingerprint = file_fingerprint(path);
    if (fingerprint != 0 && fingerprint == analysis->fingerprint) {
        return true;
    }
    music_analysis_free(analysis);
    if (!audio_features_measure(path, is_cancelled, &analysis->features, error) ||
        !beats_find(&analysis->features, is_cancelled, &analysis->beats, error)) {
        music_analysis_free(analysis);
        return false;
    }
    analysis->fingerprint = fingerprint;
    return true;
}

void music_analysis_free(struct music_analysis *analysis)
{
    audio_features_free(&analysis->features);
    beats_free(&analysis->beats);
    analysis->fingerprint = 0;
}
