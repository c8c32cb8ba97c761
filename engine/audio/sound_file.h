/* A file opened with libsndfile, and which of that library's results are reliable for it. */
#ifndef CUELIGHT_ENGINE_AUDIO_SOUND_FILE_H
#define CUELIGHT_ENGINE_AUDIO_SOUND_FILE_H

#include <sndfile.h>
#include <stdint.h>

#include "base/error.h"

enum { MAX_AUDIO_CHANNELS = 64 };

struct sound_file {
    const char *path;
    SNDFILE *handle;
    SF_INFO info;
    bool knows_length;  /* if false, `info.frames` is only an estimate */
    bool seeks_exactly; /* if false, seek by decoding from the start */
    bool is_truncated;  /* the file is shorter than its header says */

    int descriptor;
    int64_t size, claimed_size, offset; /* state of libsndfile's virtual I/O */
};

/*
 * Opens a file. libsndfile keeps a pointer to `file`, so do not move it. Call `sound_file_close`
 * even after a failure.
 */
bool sound_file_open(struct sound_file *file, const char *path, struct error *error);
void sound_file_close(struct sound_file *file);

/* Restarts decoding from the beginning. Returns false on failure. */
bool sound_file_rewind(struct sound_file *file);

/* Returns the offset of the first byte after any ID3 tags. */
uint64_t sound_file_skip_id3(const struct sound_file *file);

#endif
