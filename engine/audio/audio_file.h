/* Audio files, through libsndfile. */
#ifndef CUELIGHT_ENGINE_AUDIO_AUDIO_FILE_H
#define CUELIGHT_ENGINE_AUDIO_AUDIO_FILE_H

#include <stdint.h>

#include "devices/base/error.h"

bool audio_file_length(const char *path, int64_t *length_us, struct error *error);

#endif
