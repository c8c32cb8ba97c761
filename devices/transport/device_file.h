/* A file in /dev, opened with an error that gives the cure. */
#ifndef CUELIGHT_DEVICES_TRANSPORT_DEVICE_FILE_H
#define CUELIGHT_DEVICES_TRANSPORT_DEVICE_FILE_H

#include "devices/transport/transport.h"

/* What to tell a user who cannot open one kind of device file. */
struct device_kind {
    const char *how_to_enable;
    const char *group;
};

struct device_file {
    const char *path;
    int descriptor; /* -1 while closed */
};

bool device_file_open(struct device_file *file, const struct device_kind *kind,
                      struct error *error);

/* Also keeps other players out until it is closed, or the process ends in any way. */
bool device_file_claim(struct device_file *file, const struct device_kind *kind,
                       struct error *error);

void device_file_close(struct device_file *file);

/* An ioctl, repeated if a signal cuts it short. Returns 0 or the errno. */
int device_file_call(const struct device_file *file, unsigned long request, void *argument);

/*
 * What the result of a transfer's call means. An unplugged adapter is closed at once: while it is
 * open, the kernel gives it another number when it comes back.
 */
enum transfer device_file_verdict(struct device_file *file, int code);

/* For messages about a call that returned `code`. False, like FAIL. */
bool device_file_fail(const struct device_file *file, int code, const char *action,
                      struct error *error);

#endif
