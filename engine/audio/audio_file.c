#include "engine/audio/audio_file.h"

#include <math.h>
#include <sndfile.h>
#include <unistd.h>

#include "engine/show/timing.h"

bool audio_file_length(const char *path, int64_t *length_us, struct error *error)
{
    if (access(path, R_OK) != 0) {
        return FAIL_ERRNO(error, path, "open");
    }
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    if (file) {
        sf_close(file);
    }
    double exact_us = file ? (double)info.frames * 1e6 / info.samplerate : INFINITY;
    if (!(exact_us <= (double)LONGEST_TIME_US)) {
        return FAIL(error,
                    "%s: not a whole WAV, FLAC, Ogg, Opus or MP3 file; convert it to one of those",
                    path);
    }
    *length_us = llrint(exact_us);
    return true;
}
