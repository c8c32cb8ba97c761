/* Preloaded into the program, this passes its I2C, SPI and GPIO ioctls to the emulator. */
#undef _FILE_OFFSET_BITS /* so that open and open64 stay two functions */

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#include "tests/emulator/protocol.h"

/*
 * GCC 12's ThreadSanitizer sets up a thread's queue of signals in its first blocking call, and
 * loses a signal that comes meanwhile. So that call is made before any test can send one.
 */
__attribute__((constructor)) static void block_once(void)
{
    usleep(0);
}

static void must(bool done)
{
    if (!done) {
        perror("the emulator's preloaded library");
        abort();
    }
}

static void receive(int line, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = TEMP_FAILURE_RETRY(recv(line, (char *)data + done, size - done, 0));
        must(got > 0);
        done += (size_t)got;
    }
}

static int obey(int line)
{
    for (;;) {
        struct order order;
        receive(line, &order, sizeof order);
        void *place = (void *)(uintptr_t)order.address; /* NOLINT(performance-no-int-to-ptr) */
        char path[256] = "";
        switch (order.kind) {
        case ORDER_COPY_FROM_USER:
            must(TEMP_FAILURE_RETRY(send(line, place, (size_t)order.size, 0)) == order.size);
            break;
        case ORDER_COPY_TO_USER:
            receive(line, place, (size_t)order.size);
            break;
        case ORDER_NEW_FILE:
            receive(line, path, (size_t)order.size);
            *(int *)place = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
            break;
        default:
            return (int)order.size;
        }
    }
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int ioctl(int descriptor, unsigned long code, ...)
{
    va_list arguments;
    va_start(arguments, code);
    struct request request = {.code = code, .argument = (uintptr_t)va_arg(arguments, void *)};
    va_end(arguments);
    unsigned family = _IOC_TYPE(code);
    const char *socket_path = getenv(SOCKET_VARIABLE);
    if (!socket_path || (family != 0x07 && family != 'k' && family != 0xb4)) {
        return (int)syscall(SYS_ioctl, descriptor, code, request.argument);
    }
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    must(readlink(link, request.path, sizeof request.path - 1) > 0);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", socket_path);
    int line = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    must(line >= 0 &&
         TEMP_FAILURE_RETRY(connect(line, (struct sockaddr *)&address, sizeof address)) == 0);
    must(TEMP_FAILURE_RETRY(send(line, &request, sizeof request, 0)) == sizeof request);
    int result = obey(line);
    close(line);
    errno = result < 0 ? -result : errno;
    return result < 0 ? -1 : result;
}

/* A file with no permissions is refused to root too, so that the tests can run as root. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int open64(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode =
        flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    const char *sysfs = getenv(SYSFS_VARIABLE);
    if (sysfs && strncmp(path, "/sys/bus/i2c/", strlen("/sys/bus/i2c/")) == 0) {
        path = sysfs;
    }
    struct stat status;
    if (stat(path, &status) == 0 && (status.st_mode & 0777) == 0) {
        errno = EACCES;
        return -1;
    }
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_LARGEFILE, mode);
}
