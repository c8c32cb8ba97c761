#include "formats/import/draft_mapping.h"

#include <string.h>

/* A copy for each further target. A recording's channel moves along with the fixture. */
static void aim_copy(struct draft_show *draft, const struct node *track, const char *target,
                     size_t channel_offset)
{
    struct node *copy = build_copy(&draft->builder, draft->tracks, NULL, track);
    if (!copy) {
        return;
    }
    node_find(copy, "target")->text = arena_text(draft->builder.arena, target, strlen(target));
    draft->builder.failed = !node_find(copy, "target")->text;
    struct node *first = node_find(node_find(copy, "cues")->first_child, "first_channel");
    const struct node *moved =
        first ? build_decimal(&draft->builder, NULL, NULL,
                              strtod(first->text, NULL) + (double)channel_offset)
              : NULL;
    if (moved) {
        first->text = moved->text;
    }
}

static bool aim(struct draft_show *draft, const struct rig *rig, const struct node *track,
                const struct prop *prop)
{
    bool has_found = names_find(&rig->targets, prop->name);
    if (has_found) {
        aim_copy(draft, track, prop->name, 0);
        return true;
    }
    for (const struct node *member = prop->members ? prop->members->first_child : NULL; member;
         member = member->next) {
        has_found |= aim(draft, rig, track, names_find(&draft->prop_names, member->text));
    }
    for (size_t i = 0, channel = 0; prop->first_channel != NO_CHANNEL && i < rig->fixtures.count;
         i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        if (channel - prop->first_channel < prop_channels(prop) &&
            !names_find(&draft->prop_names, fixture->name)) {
            aim_copy(draft, track, fixture->name, channel - prop->first_channel);
            has_found = true;
        }
        channel += fixture->target.channel_count;
    }
    return has_found;
}

void draft_map_onto(struct draft_show *draft, const struct rig *rig)
{
    for (const struct node *track = draft_take_tracks(draft); track && !draft->builder.failed;
         track = track->next) {
        const struct prop *prop = names_find(&draft->prop_names, node_find(track, "target")->text);
        size_t cues = node_count(node_find(track, "cues"));
        if (cues > 0 && !aim(draft, rig, track, prop)) {
            draft_count(draft, FATE_LEFT_OUT, "cues of those above, with no fixture in the rig",
                        cues);
        }
    }
}
