#include "tests/emulator/caller.h"

#include <string.h>
#include <sys/socket.h>

/* Tests kill the program, so a broken connection is not an error. */
static void send_reply(const struct caller *caller, struct reply reply, const void *data)
{
    (void)send(caller->connection, &reply, sizeof reply, MSG_NOSIGNAL);
    if (data) {
        (void)send(caller->connection, data, (size_t)reply.size, MSG_NOSIGNAL);
    }
}

void copy_from_user(const struct caller *caller, void *data, uint64_t address, size_t size)
{
    send_reply(caller, (struct reply){REPLY_COPY_FROM_USER, address, (int64_t)size}, NULL);
    if (recv(caller->connection, data, size, MSG_WAITALL) != (ssize_t)size) {
        memset(data, 0, size);
    }
}

void copy_to_user(const struct caller *caller, uint64_t address, const void *data, size_t size)
{
    send_reply(caller, (struct reply){REPLY_COPY_TO_USER, address, (int64_t)size}, data);
}

void return_new_file(const struct caller *caller, uint64_t address, const char *path)
{
    send_reply(caller, (struct reply){REPLY_NEW_FILE, address, (int64_t)strlen(path)}, path);
}

void return_result(const struct caller *caller, int result)
{
    send_reply(caller, (struct reply){REPLY_RETURN, 0, result}, NULL);
}
