#include "devices/transport/device_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/path.h"

bool device_file_open(struct device_file *file, const struct device_kind *kind, struct error *error)
{
    file->descriptor = open(file->path, O_RDWR | O_CLOEXEC | O_NOCTTY);
    if (file->descriptor >= 0) {
        return true;
    }
    if (errno == ENOENT || errno == ENODEV || errno == ENXIO) {
        return FAIL(error, "%s: there is no such device; %s, or correct \"path\" in the rig",
                    file->path, kind->how_to_enable);
    }
    if (errno == EACCES || errno == EPERM) {
        return FAIL(error,
                    "%s: permission denied; join its group with `sudo usermod -aG %s $USER`, "
                    "and log in again",
                    file->path, kind->group);
    }
    return FAIL_ERRNO(error, file->path, "open");
}

static struct short_string describe_process(pid_t id)
{
    struct bytes command_line = {0};
    struct error unused;
    struct short_string name =
        id > 0 ? format_text("process %d", (int)id) : format_text("another process");
    if (file_read(format_text("/proc/%d/cmdline", (int)id).text, 1 << 16, &command_line, &unused) &&
        command_line.size > 0) {
        for (size_t i = 0; i + 1 < command_line.size; i++) {
            command_line.data[i] = command_line.data[i] < ' ' ? ' ' : command_line.data[i];
        }
        format_append(&name, " (%.200s)", (const char *)command_line.data);
    }
    bytes_free(&command_line);
    return name;
}

/* Uses a POSIX record lock because, unlike flock, it can report which process holds it. */
static bool lock(const struct device_file *file, struct error *error)
{
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(file->descriptor, F_SETLK, &whole) == 0) {
        return true;
    }
    if ((errno != EACCES && errno != EAGAIN) || fcntl(file->descriptor, F_GETLK, &whole) != 0) {
        return FAIL_ERRNO(error, file->path, "lock");
    }
    return FAIL(error, "%s: this bus is held by %s; stop that process first", file->path,
                describe_process(whole.l_pid).text);
}

bool device_file_open_exclusive(struct device_file *file, const struct device_kind *kind,
                                struct error *error)
{
    if (device_file_open(file, kind, error) && lock(file, error)) {
        return true;
    }
    device_file_close(file);
    return false;
}

void device_file_close(struct device_file *file)
{
    if (file->descriptor >= 0) {
        close(file->descriptor);
        file->descriptor = -1;
    }
}

struct short_string device_file_kernel_name(const struct device_file *file)
{
    char real[PATH_MAX];
    return format_text("%s", path_name(realpath(file->path, real) ? real : file->path));
}

int device_file_ioctl(const struct device_file *file, unsigned long request, void *argument)
{
    if (file->descriptor < 0) {
        return ENODEV;
    }
    return TEMP_FAILURE_RETRY(ioctl(file->descriptor, request, argument)) < 0 ? errno : 0;
}

static bool is_still_present(const struct device_file *file)
{
    struct stat named;
    struct stat opened;
    return stat(file->path, &named) == 0 && fstat(file->descriptor, &opened) == 0 &&
           named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

enum transfer device_file_transfer_result(struct device_file *file, int code)
{
    if (code == 0) {
        return TRANSFER_DONE;
    }
    if (code == ENODEV || code == ESHUTDOWN || !is_still_present(file)) {
        device_file_close(file);
        return TRANSFER_UNPLUGGED;
    }
    /* drivers differ in how they report a NACK */
    if (code == ENXIO || code == EREMOTEIO || code == EIO) {
        return TRANSFER_NO_ANSWER;
    }
    return code == ETIMEDOUT || code == EBUSY ? TRANSFER_TIMED_OUT : TRANSFER_FAILED;
}

bool device_file_fail(const struct device_file *file, int code, const char *action,
                      struct error *error)
{
    if (code == ENOTTY) {
        return FAIL(
            error, "%s: cannot %s, since it is the wrong kind of file; correct \"path\" in the rig",
            file->path, action);
    }
    errno = code;
    return FAIL_ERRNO(error, file->path, action);
}
