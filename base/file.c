#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/path.h"
#include "base/random.h"
#include "base/text.h"

enum { TEMPORARY_NAME_TRIES = 100 };

bool file_read(const char *path, size_t size_limit, struct bytes *contents, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return FAIL_ERRNO(error, path, "open");
    }
    uint8_t buffer[16384];
    size_t size;
    struct stat status;
    uint64_t file_size =
        fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    if (file_size <= size_limit &&
        bytes_extend(contents, (size_t)file_size + 1)) { /* reserve space in one step */
        contents->size -= (size_t)file_size + 1;
    }
    while (file_size <= size_limit && contents->size <= size_limit && !contents->failed &&
           (size = fread(buffer, 1, sizeof buffer, file)) > 0) {
        bytes_append(contents, buffer, size);
    }
    bool read = !ferror(file) || FAIL_ERRNO(error, path, "read");
    fclose(file);
    if (!read) {
        return false;
    }
    if (MAX(file_size, contents->size) > size_limit) {
        return FAIL(error, "%s: larger than the limit of %zu MB; split it", path, size_limit >> 20);
    }
    bytes_append(contents, "", 1);
    if (contents->failed) {
        return FAIL_NO_MEMORY(error);
    }
    contents->size--;
    return true;
}

uint64_t file_fingerprint(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        return 0;
    }
    uint64_t hash = random_mix(status.st_ino + 1) + (uint64_t)status.st_size;
    return random_mix(random_mix(hash) + (uint64_t)status.st_ctim.tv_sec) +
           (uint64_t)status.st_ctim.tv_nsec;
}

bool file_read_at(int descriptor, uint64_t offset, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(descriptor, (char *)data + done, size - done, (off_t)(offset + done));
        if (got == 0) {
            errno = ENODATA;
            return false;
        }
        if (got < 0 && errno != EINTR) {
            return false;
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

struct write_request {
    const char *path; /* as the user wrote it */
    file_writer *writer;
    const void *context;
};

static bool write_and_close(FILE *file, const struct write_request *request, struct error *error)
{
    bool written = request->writer(file, request->context, error);
    /* fsync fails with EINVAL on a pipe or a terminal, which is harmless. */
    if (written &&
        (fflush(file) != 0 || ferror(file) || (fsync(fileno(file)) != 0 && errno != EINVAL))) {
        written = FAIL_ERRNO(error, request->path, "write");
    }
    if (fclose(file) != 0 && written) {
        written = FAIL_ERRNO(error, request->path, "write");
    }
    return written;
}

/*
 * The file that replaces another. Where the file system allows, it has no name until it is
 * complete, so that a killed process leaves nothing behind.
 */
struct temporary {
    int descriptor;
    char *name; /* NULL while it has none */
};

static struct short_string path_of_descriptor(int descriptor)
{
    return format_text("/proc/self/fd/%d", descriptor);
}

/* Links an open temporary to an unused name, or else creates it there. mkstemp ignores the umask.
 */
static bool name_temporary(struct temporary *temporary, const char *target)
{
    for (int try = 0; try < TEMPORARY_NAME_TRIES; try++) {
        char *name;
        if (asprintf(&name, "%s.%d-%d.tmp", target, (int)getpid(), try) < 0) {
            return false;
        }
        if (temporary->descriptor >= 0
                ? linkat(AT_FDCWD, path_of_descriptor(temporary->descriptor).text, AT_FDCWD, name,
                         AT_SYMLINK_FOLLOW) == 0
                : (temporary->descriptor =
                       open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE)) >= 0) {
            temporary->name = name;
            return true;
        }
        free(name);
        if (errno != EEXIST) {
            return false;
        }
    }
    return false;
}

/* Returns a stream on a copy of the temporary's descriptor, or NULL with `errno` set. */
static FILE *open_temporary(struct temporary *temporary, const char *target)
{
    char *folder = path_beside(target, ".");
    if (folder && access("/proc/self/fd", X_OK) == 0) {
        temporary->descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, DEFFILEMODE);
    }
    free(folder);
    if (temporary->descriptor < 0 && !name_temporary(temporary, target)) {
        return NULL;
    }
    int copy = fcntl(temporary->descriptor, F_DUPFD_CLOEXEC, 0);
    FILE *file = copy >= 0 ? fdopen(copy, "wb") : NULL;
    if (!file && copy >= 0) {
        close(copy);
    }
    return file;
}

/* Makes the rename durable. Some file systems cannot, but the file is intact either way. */
static void sync_folder_of(const char *target)
{
    char *folder = path_beside(target, ".");
    int descriptor = folder ? open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (descriptor >= 0) {
        (void)fsync(descriptor);
        close(descriptor);
    }
    free(folder);
}

static bool replace(const char *target, const struct stat *old, const struct write_request *request,
                    struct error *error)
{
    struct temporary temporary = {.descriptor = -1};
    FILE *file = open_temporary(&temporary, target);
    if (file && old) {
        (void)fchmod(fileno(file), old->st_mode & ACCESSPERMS); /* fails on FAT, harmlessly */
    }
    bool replaced = (file || FAIL_ERRNO(error, request->path, "create")) &&
                    write_and_close(file, request, error) &&
                    (((temporary.name || name_temporary(&temporary, target)) &&
                      rename(temporary.name, target) == 0) ||
                     FAIL_ERRNO(error, request->path, "replace"));
    if (replaced) {
        sync_folder_of(target);
    } else if (temporary.name) {
        unlink(temporary.name);
    }
    if (temporary.descriptor >= 0) {
        close(temporary.descriptor);
    }
    free(temporary.name);
    return replaced;
}

bool file_replace(const char *path, file_writer *writer, const void *context, struct error *error)
{
    struct write_request request = {path, writer, context};
    struct stat old;
    if (stat(path, &old) != 0) {
        return replace(path, NULL, &request, error);
    }
    if (!S_ISREG(old.st_mode)) { /* never rename over /dev/null or a pipe */
        FILE *file = fopen(path, "wbe");
        return file ? write_and_close(file, &request, error) : FAIL_ERRNO(error, path, "open");
    }
    char *target = realpath(path, NULL); /* replace a link's target, not the link */
    if (!target) {
        return FAIL_ERRNO(error, path, "find");
    }
    bool replaced = replace(target, &old, &request, error);
    free(target);
    return replaced;
}

static bool write_bytes(FILE *file, const void *context, struct error *error)
{
    const struct bytes *contents = context;
    if (contents->failed) {
        return FAIL_NO_MEMORY(error);
    }
    if (contents->size > 0) {
        fwrite(contents->data, 1, contents->size, file);
    }
    return true;
}

bool file_replace_with(const char *path, const struct bytes *contents, struct error *error)
{
    return file_replace(path, write_bytes, contents, error);
}

bool file_reserve_standard_descriptors(struct error *error)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        /* The lowest free number is this one, since those below it are open by now. */
        if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDONLY | O_CLOEXEC) < 0) {
            return FAIL_ERRNO(error, "/dev/null", "open");
        }
    }
    return true;
}
