#include "base/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"

enum { MEMORY_LIMIT = 256 * 1024 };

/* Prefers /var/tmp, since /tmp is in RAM on many small boards. */
static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    if (folder && *folder) {
        return folder;
    }
    return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

/* Takes ownership of `descriptor`, which may be -1 from a failed call. */
static bool attach_file(struct spool *spool, int descriptor, const char *mode)
{
    spool->file = descriptor >= 0 ? fdopen(descriptor, mode) : NULL;
    if (!spool->file && descriptor >= 0) {
        close(descriptor);
    }
    return spool->file != NULL;
}

static bool create_file(struct spool *spool, struct error *error)
{
    char *name;
    if (asprintf(&name, "%s/cuelight-XXXXXX", temporary_folder()) < 0) {
        return FAIL_NO_MEMORY(error);
    }
    int descriptor = mkostemp(name, O_CLOEXEC);
    bool created = attach_file(spool, descriptor, "w+b") ||
                   FAIL_ERRNO(error, temporary_folder(), "make a temporary file (see TMPDIR)");
    if (descriptor >= 0) {
        unlink(name);
    }
    free(name);
    return created;
}

static bool write_file(struct spool *spool, const void *data, size_t size, struct error *error)
{
    if (size > 0 && (fwrite(data, 1, size, spool->file) != size || fflush(spool->file) != 0)) {
        return FAIL_ERRNO(error, temporary_folder(), "write a temporary file (see TMPDIR)");
    }
    return true;
}

bool spool_append(struct spool *spool, const void *data, size_t size, struct error *error)
{
    if (!spool->file && spool->size + size > MEMORY_LIMIT) {
        if (!create_file(spool, error) ||
            !write_file(spool, spool->memory.data, spool->memory.size, error)) {
            return false;
        }
        bytes_free(&spool->memory);
    }
    spool->size += size;
    if (spool->file) {
        return write_file(spool, data, size, error);
    }
    bytes_append(&spool->memory, data, size);
    return !spool->memory.failed || FAIL_NO_MEMORY(error);
}

bool spool_open_part(struct spool *spool, const char *path, int descriptor, uint64_t origin,
                     uint64_t size, struct error *error)
{
    *spool = (struct spool){.path = strdup(path), .origin = origin, .size = size};
    if (!spool->path) {
        return FAIL_NO_MEMORY(error);
    }
    return attach_file(spool, fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "rb") ||
           FAIL_ERRNO(error, path, "keep the file open");
}

bool spool_read(const struct spool *spool, uint64_t offset, void *data, size_t size,
                struct error *error)
{
    const char *path = spool->path ? spool->path : "a temporary file";
    if (offset > spool->size || size > spool->size - offset) {
        return FAIL(error, "%s: cannot read past its end", path);
    }
    if (spool->file) {
        return file_read_at(fileno(spool->file), spool->origin + offset, data, size) ||
               (errno == ENODATA ? FAIL(error,
                                        "%s: cannot read it, since it is cut short or was "
                                        "overwritten while in use; write it again",
                                        path)
                                 : FAIL_ERRNO(error, path, "read"));
    }
    if (size > 0) {
        memcpy(data, spool->memory.data + offset, size);
    }
    return true;
}

void spool_free(struct spool *spool)
{
    if (spool->file) {
        fclose(spool->file);
    }
    bytes_free(&spool->memory);
    free(spool->path);
    *spool = (struct spool){0};
}
