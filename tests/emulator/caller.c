#include "tests/emulator/caller.h"

#include <string.h>
#include <sys/socket.h>

/* Tests kill the program, so a broken line is no failure. */
static void give(const struct caller *caller, struct order order, const void *data)
{
    (void)send(caller->line, &order, sizeof order, MSG_NOSIGNAL);
    if (data) {
        (void)send(caller->line, data, (size_t)order.size, MSG_NOSIGNAL);
    }
}

void copy_from_user(const struct caller *caller, void *data, uint64_t address, size_t size)
{
    give(caller, (struct order){ORDER_COPY_FROM_USER, address, (int64_t)size}, NULL);
    if (recv(caller->line, data, size, MSG_WAITALL) != (ssize_t)size) {
        memset(data, 0, size);
    }
}

void copy_to_user(const struct caller *caller, uint64_t address, const void *data, size_t size)
{
    give(caller, (struct order){ORDER_COPY_TO_USER, address, (int64_t)size}, data);
}

void give_new_file(const struct caller *caller, uint64_t address, const char *path)
{
    give(caller, (struct order){ORDER_NEW_FILE, address, (int64_t)strlen(path)}, path);
}

void give_result(const struct caller *caller, int result)
{
    give(caller, (struct order){ORDER_RETURN, 0, result}, NULL);
}
