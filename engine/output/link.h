/*
 * The chips of one bus, and what they should be showing. A fault never stops a link: it goes on
 * with the chips that answer, and `link_service` brings the others back.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_LINK_H
#define CUELIGHT_ENGINE_OUTPUT_LINK_H

#include "engine/output/connect.h"

/* What fails and is restored as one: an addressed chip, or a whole chain. */
struct unit {
    size_t first, count;
    bool lost;
    bool named;             /* the user has been told of this outage */
    int64_t quiet_until_us; /* a unit that comes and goes is not named each time */
    int64_t due_us;         /* for its next check, refresh or retry */
    int64_t visit_us;       /* the bus time that one takes */
};

struct link {
    const struct bus *bus;
    struct bus_setup setup;
    struct arena arena; /* for that and the transport's paths, which outlast a change of show */
    struct transport *transport;
    struct chip_state *states;
    LIST_OF(struct unit) units;
    bool unplugged;
    int64_t next_reopen_us;
    int64_t next_intrusion_us; /* when a routine visit may next make a frame late */
    uint64_t errors;
    struct bytes packed;
};

/* Takes the bus, and leaves the light as it is. It must stay where it is. Close it either way. */
bool link_open(struct link *link, const struct bus *bus, const struct bus_setup *setup,
               const struct connection *connection, struct error *error);
void link_close(struct link *link);

/* From any state to `states`, which are dark. It fails only for a pin. */
bool link_set_up(struct link *link, const struct chip_state *states, struct error *error);

/* Goes over to another show's version of the same bus, and leaves the light as it is. */
bool link_adopt(struct link *link, const struct bus *bus, const struct bus_setup *setup,
                struct error *error);

/* `traffic` takes the chips from the link's states to the new ones. */
void link_send(struct link *link, struct traffic traffic, const struct chip_state *states);

/* The same, with traffic worked out here. False when memory runs out. */
bool link_change(struct link *link, const struct chip_state *states);

/* Every output off, whatever came before. False where some may still be lit. */
bool link_blackout(struct link *link, struct error *error);

bool link_reaches(const struct link *link, size_t chip);
size_t link_lost_chips(const struct link *link);

#endif
