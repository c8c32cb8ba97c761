/* Device files in /dev, with error messages that suggest a fix. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_DEVICE_FILE_H
#define CUELIGHT_DEVICES_TRANSPORT_DEVICE_FILE_H

#include "devices/transport/transport.h"

/* Hints for a user who cannot open this kind of device file. */
struct device_kind {
    const char *how_to_enable;
    const char *group;
};

struct device_file {
    const char *path;
    int descriptor; /* -1 while closed */
};

/* Opens `file->path` for reading and writing. Release it with `device_file_close`. */
bool device_file_open(struct device_file *file, const struct device_kind *kind,
                      struct error *error);

/* Opens the file and locks it against other processes, until it is closed or this process ends. */
bool device_file_open_exclusive(struct device_file *file, const struct device_kind *kind,
                                struct error *error);

void device_file_close(struct device_file *file);

/* Returns the file's name after following symbolic links, such as "i2c-1". */
struct short_string device_file_kernel_name(const struct device_file *file);

/* Calls ioctl, retrying on EINTR. Returns 0 or the errno value. */
int device_file_ioctl(const struct device_file *file, unsigned long request, void *argument);

/*
 * Converts a transfer's errno value (or 0) to a result. If the adapter was unplugged, also closes
 * the file: while it is open, the kernel would give the adapter a new number when it returns.
 */
enum transfer device_file_transfer_result(struct device_file *file, int code);

/* Sets `error` for a call that failed with errno value `code`. Always returns false. */
bool device_file_fail(const struct device_file *file, int code, const char *action,
                      struct error *error);

#endif
