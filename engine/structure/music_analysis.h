/* The features and the beats of one audio file. They are kept until the file changes. */
#ifndef CUELIGHT_ENGINE_STRUCTURE_MUSIC_ANALYSIS_H
#define CUELIGHT_ENGINE_STRUCTURE_MUSIC_ANALYSIS_H

#include "engine/audio/audio_features.h"
#include "engine/beats/beats.h"

/* A zeroed analysis is empty. */
struct music_analysis {
    uint64_t fingerprint; /* of the file */
    struct audio_features features;
    struct beats beats;
};

/*
 * Analyses the file, unless that has been done already. Leaves the analysis empty on failure.
 * Another thread may set `*is_cancelled`, which makes it fail soon; that pointer may be NULL.
 */
bool music_analysis_update(struct music_analysis *analysis, const char *path,
                           const atomic_bool *is_cancelled, struct error *error);
void music_analysis_free(struct music_analysis *analysis);

#endif
