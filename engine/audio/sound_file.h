/* A file as libsndfile has it open, and how far that library can be trusted with it. */
#ifndef CUELIGHT_ENGINE_AUDIO_SOUND_FILE_H
#define CUELIGHT_ENGINE_AUDIO_SOUND_FILE_H

#include <sndfile.h>
#include <stdint.h>

#include "base/error.h"

struct sound_file {
    const char *path;
    SNDFILE *handle;
    SF_INFO info;
    bool knows_length;  /* else `info.frames` is a guess */
    bool seeks_exactly; /* else decode from the start */
    bool is_cut;        /* it is shorter than its header says */

    int descriptor;
    int64_t size, claimed_size, offset; /* libsndfile reads it through these */
};

/* It must stay where it is until it is closed. Close it either way. */
bool sound_file_open(struct sound_file *file, const char *path, struct error *error);
void sound_file_close(struct sound_file *file);

/* Starts decoding afresh. */
bool sound_file_rewind(struct sound_file *file);

#endif
