/*
 * An MP3 without a LAME or Xing header does not state its length. libsndfile estimates it from the
 * file size and the first frame, and stops there even if more audio follows. So we report a much
 * larger size for such a file: the estimate is then too long, and decoding stops at the real end.
 */
#include "engine/audio/sound_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "base/path.h"

enum { MAX_BIT_RATE_RATIO = 64, MIN_RATE = 4000, MAX_RATE = 384000 };

static sf_count_t get_size(void *context)
{
    return ((struct sound_file *)context)->claimed_size;
}

static sf_count_t get_offset(void *context)
{
    return ((struct sound_file *)context)->offset;
}

static sf_count_t seek(sf_count_t offset, int whence, void *context)
{
    struct sound_file *file = context;
    offset += whence == SEEK_CUR ? file->offset : whence == SEEK_END ? file->claimed_size : 0;
    return offset < 0 ? -1 : (file->offset = offset);
}

/* The decoder looks for a tag at the claimed end, so reads there must succeed. */
static sf_count_t read_bytes(void *data, sf_count_t size, void *context)
{
    struct sound_file *file = context;
    sf_count_t got = TEMP_FAILURE_RETRY(pread(file->descriptor, data, (size_t)size, file->offset));
    if (file->offset > file->size && file->offset + size <= file->claimed_size) {
        memset(data, 0, (size_t)size);
        got = size;
    }
    file->offset += got > 0 ? got : 0;
    return got > 0 ? got : 0;
}

bool sound_file_rewind(struct sound_file *file)
{
    SF_VIRTUAL_IO access = {
        .get_filelen = get_size, .seek = seek, .read = read_bytes, .tell = get_offset};
    SF_INFO info = {0};
    if (file->handle) {
        sf_close(file->handle);
    }
    file->offset = 0;
    file->handle = sf_open_virtual(&access, SFM_READ, &info, file);
    if (!file->handle || info.channels > MAX_AUDIO_CHANNELS || info.samplerate < MIN_RATE ||
        info.samplerate > MAX_RATE) {
        return false;
    }
    if (file->info.channels != 0 && file->info.channels != info.channels) {
        return false; /* it was overwritten, and the decoder's downmix no longer fits */
    }
    file->info = info;
    return true;
}

static bool fail_unreadable(const struct sound_file *file, struct error *error)
{
    char start[8] = "";
    bool is_m4a =
        file_read_at(file->descriptor, 0, start, sizeof start) && memcmp(start + 4, "ftyp", 4) == 0;
    return FAIL(error, "%s: %s; %s it, as with `ffmpeg -i \"%s\" music.flac`", file->path,
                is_m4a ? "M4A and other MP4 audio cannot be read"
                       : "this is damaged, or not a WAV, FLAC, Ogg, Opus or MP3 file",
                is_m4a ? "convert" : "export it again, or convert", path_name(file->path));
}

/* An Ogg stream's last page has the end-of-stream flag. No page is longer than 64 KB. */
static bool is_truncated_ogg(const struct sound_file *file)
{
    const unsigned last_page = 0x04;
    uint8_t tail[1 << 16];
    size_t size = (size_t)MIN(file->size, (int64_t)sizeof tail);
    bool has_tail = (file->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG &&
                    file_read_at(file->descriptor, (uint64_t)file->size - size, tail, size);
    for (size_t end = size; has_tail && end >= 6; end--) {
        if (memcmp(&tail[end - 6], "OggS", 5) == 0) { /* the NUL matches the version byte */
            return !(tail[end - 1] & last_page);
        }
    }
    return false;
}

/* libsndfile accepts a truncated WAV, and mentions the truncation only in its log. */
static bool is_truncated_wav(const struct sound_file *file)
{
    char log[4096] = "";
    sf_command(file->handle, SFC_GET_LOG_INFO, log, sizeof log);
    const char *data = strstr(log, "\ndata : ");
    bool was_streamed = data && (strstr(data, " : 4294967295") || strstr(data, " : 0xFFFFFFFF"));
    return data && strstr(data, "(should be") && !was_streamed;
}

/* A tag's size is stored 7 bits to a byte. */
uint64_t sound_file_skip_id3(const struct sound_file *file)
{
    uint8_t tag[10];
    uint64_t offset = 0;
    while (file_read_at(file->descriptor, offset, tag, sizeof tag) && memcmp(tag, "ID3", 3) == 0) {
        offset += sizeof tag + (uint64_t)(tag[6] << 21 | tag[7] << 14 | tag[8] << 7 | tag[9]);
    }
    return offset;
}

/* The header is in the first frame. */
static bool has_length_header(const struct sound_file *file)
{
    uint8_t start[64];
    return file_read_at(file->descriptor, sound_file_skip_id3(file), start, sizeof start) &&
           (memmem(start, sizeof start, "Xing", 4) || memmem(start, sizeof start, "Info", 4));
}

static bool detect_quirks(struct sound_file *file)
{
    file->knows_length = file->info.frames != SF_COUNT_MAX;
    file->is_truncated = is_truncated_wav(file) || is_truncated_ogg(file);
    if ((file->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG && !has_length_header(file)) {
        file->claimed_size = file->size * MAX_BIT_RATE_RATIO;
        file->knows_length = false;
        return sound_file_rewind(file);
    }
    /* Some seeks in Ogg Vorbis give wrong samples. */
    file->seeks_exactly =
        file->knows_length && (file->info.format & SF_FORMAT_SUBMASK) != SF_FORMAT_VORBIS;
    return true;
}

bool sound_file_open(struct sound_file *file, const char *path, struct error *error)
{
    *file = (struct sound_file){.path = path,
                                .descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    struct stat status;
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0) {
        return FAIL_ERRNO(error, path, "open");
    }
    file->size = file->claimed_size = status.st_size;
    return (sound_file_rewind(file) && detect_quirks(file)) || fail_unreadable(file, error);
}

void sound_file_close(struct sound_file *file)
{
    if (file->handle) {
        sf_close(file->handle);
    }
    if (file->descriptor >= 0) {
        close(file->descriptor);
    }
    *file = (struct sound_file){.descriptor = -1};
}
