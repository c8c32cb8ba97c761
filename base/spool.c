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
static bool attach_file(struct spool *spool, int descriptor)
{
    spool->file = descriptor >= 0 ? fdopen(descriptor, "w+b") : NULL;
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
    bool created = attach_file(spool, descriptor) ||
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
    if (!spool->file && spool->size + size > MEMORY_LIMIT &&
        (!spool->may_stay_in_memory || access(temporary_folder(), W_OK) == 0)) {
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

bool spool_read(const struct spool *spool, uint64_t offset, void *data, size_t size,
                struct error *error)
{
    if (offset > spool->size || size > spool->size - offset) {
        return FAIL(error, "a temporary file: cannot read past its end");
    }
    if (spool->file) {
        return file_read_at(fileno(spool->file), offset, data, size) ||
               FAIL_ERRNO(error, "a temporary file", "read");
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
    *spool = (struct spool){0};
}
