/* Preloaded into the program, this passes its I2C, SPI and GPIO ioctls to the emulator. */
/* NOLINTBEGIN(clang-diagnostic-reserved-macro-identifier): the C library defines their use. */
#undef _FILE_OFFSET_BITS /* so that open and open64 stay two functions */
#undef _TIME_BITS        /* which needs _FILE_OFFSET_BITS */
/* NOLINTEND(clang-diagnostic-reserved-macro-identifier) */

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
 * GCC 12's ThreadSanitizer creates a thread's signal queue in its first blocking call, and loses
 * any signal that arrives during it. Make that call before a test can send one.
 */
__attribute__((constructor)) static void block_once(void)
{
    usleep(0);
}

static void abort_unless(bool done)
{
    if (!done) {
        perror("the emulator's preloaded library");
        abort();
    }
}

static void receive(int connection, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = TEMP_FAILURE_RETRY(recv(connection, (char *)data + done, size - done, 0));
        abort_unless(got > 0);
        done += (size_t)got;
    }
}

static int handle_replies(int connection)
{
    for (;;) {
        struct reply reply;
        receive(connection, &reply, sizeof reply);
        void *pointer = (void *)(uintptr_t)reply.address; /* NOLINT(performance-no-int-to-ptr) */
        char path[256] = "";
        switch (reply.kind) {
        case REPLY_COPY_FROM_USER:
            abort_unless(TEMP_FAILURE_RETRY(send(connection, pointer, (size_t)reply.size, 0)) ==
                         reply.size);
            break;
        case REPLY_COPY_TO_USER:
            receive(connection, pointer, (size_t)reply.size);
            break;
        case REPLY_NEW_FILE:
            receive(connection, path, (size_t)reply.size);
            *(int *)pointer = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
            break;
        default:
            return (int)reply.size;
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
    abort_unless(readlink(link, request.path, sizeof request.path - 1) > 0);
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", socket_path);
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    abort_unless(
        connection >= 0 &&
        TEMP_FAILURE_RETRY(connect(connection, (struct sockaddr *)&address, sizeof address)) == 0);
    abort_unless(TEMP_FAILURE_RETRY(send(connection, &request, sizeof request, 0)) ==
                 sizeof request);
    int result = handle_replies(connection);
    close(connection);
    errno = result < 0 ? -result : errno;
    return result < 0 ? -1 : result;
}

/* Denies a file with mode 000 even to root, so that permission tests also work as root. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int open64(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode =
        flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    const char *sysfs = getenv(SYSFS_VARIABLE);
    static const char adapters[] = "/sys/bus/i2c/devices/";
    char replaced[512];
    if (sysfs && strncmp(path, adapters, strlen(adapters)) == 0) {
        snprintf(replaced, sizeof replaced, "%s%s", sysfs, path + strlen(adapters));
        path = replaced;
    }
    struct stat status;
    if (stat(path, &status) == 0 && (status.st_mode & 0777) == 0) {
        errno = EACCES;
        return -1;
    }
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags | O_LARGEFILE, mode);
}

#if __TIMESIZE == 32
/* A 32-bit program with 64-bit time calls ioctl by this name. */
int ioctl_time64(int descriptor, unsigned long request, ...) __asm__("__ioctl_time64")
    __attribute__((alias("ioctl"), copy(ioctl)));
#endif
