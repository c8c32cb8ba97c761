#include "engine/output/wire_finder.h"

#include <string.h>

#include "engine/rig/pin_check.h"

static bool have_same_controller(const struct link *a, const struct link *b)
{
    const char *controller = a->transport->controller.text;
    return controller[0] && strcmp(controller, b->transport->controller.text) == 0;
}

static bool is_declared(const struct link *a, const struct link *b)
{
    return a->bus->first_on_wire == b->bus->first_on_wire;
}

static bool check_neighbour(const struct link *link, const struct link *other, struct error *error)
{
    const struct transport *transport = link->transport;
    if (link->bus->type == BUS_SPI && !link->bus->latch.node) {
        return FAIL(error, "%s: bus \"%s\" " SHARED_CHIP_SELECT_FAULT, transport->name,
                    link->bus->name, other->bus->name);
    }
    if (!transport->is_branch && other->transport->is_branch) {
        log_message(transport->log_sink,
                    "%s: the chips of bus \"%s\" also receive what is sent to bus \"%s\", which is "
                    "behind a multiplexer on it; move them to a branch of their own",
                    transport->name, link->bus->name, other->bus->name);
    }
    return true;
}

static void log_undeclared(const struct link *first, const struct link *link)
{
    log_message(link->transport->log_sink,
                "%s: bus \"%s\" shares %s with bus \"%s\", so frames may not fit; give both the "
                "same \"wire\" in the rig, and run `cuelight check`",
                link->transport->name, link->bus->name, link->transport->controller.text,
                first->bus->name);
}

/* Joins `links[0]` and the later links on its wire. `users` has room for all of them. */
static bool share_wire(struct link *const *links, size_t count, struct wire_user **users,
                       struct error *error)
{
    const struct link *first = links[0];
    size_t user_count = 0;
    users[user_count++] = &links[0]->wire;
    for (size_t i = 1; i < count; i++) {
        struct link *link = links[i];
        if (link->wire.wire || !(is_declared(first, link) || have_same_controller(first, link))) {
            continue;
        }
        if (!check_neighbour(link, first, error) ||
            (user_count == 1 && !check_neighbour(first, link, error))) {
            return false;
        }
        if (!is_declared(first, link)) {
            log_undeclared(first, link);
        }
        users[user_count++] = &link->wire;
    }
    return user_count == 1 || shared_wire_create(users, user_count) || FAIL_NO_MEMORY(error);
}

bool links_share_wires(struct link *const *links, size_t count, struct error *error)
{
    struct wire_user **users = array_new(count, sizeof(void *));
    bool shared = users || FAIL_NO_MEMORY(error);
    for (size_t i = 0; shared && i < count; i++) {
        shared = links[i]->wire.wire || share_wire(&links[i], count - i, users, error);
    }
    free(users);
    return shared;
}
