#include "formats/import/rig_mapping.h"

#include <string.h>

/* Copies a track to one target. A `frames` cue's first channel moves by `channel_offset`. */
static void add_track_copy(struct import_model *model, const struct node *track, const char *target,
                           size_t channel_offset)
{
    struct node *copy = build_copy(&model->builder, model->tracks, NULL, track);
    if (!copy) {
        return;
    }
    node_find(copy, "target")->text = arena_strndup(model->builder.arena, target, strlen(target));
    model->builder.failed = !node_find(copy, "target")->text;
    struct node *first = node_find(node_find(copy, "cues")->first_child, "first_channel");
    const struct node *moved =
        first ? build_decimal(&model->builder, NULL, NULL,
                              strtod(first->text, NULL) + (double)channel_offset)
              : NULL;
    if (moved) {
        first->text = moved->text;
    }
}

static bool map_track(struct import_model *model, const struct rig *rig, const struct node *track,
                      const struct prop *prop)
{
    bool found = names_find(&rig->targets, prop->name);
    if (found) {
        add_track_copy(model, track, prop->name, 0);
        return true;
    }
    for (const struct node *member = prop->members ? prop->members->first_child : NULL; member;
         member = member->next) {
        found |= map_track(model, rig, track, names_find(&model->prop_names, member->text));
    }
    for (size_t i = 0; prop->first_channel != NO_CHANNEL && i < rig->fixtures.count; i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        size_t offset = fixture->first_channel - prop->first_channel;
        if (fixture->first_channel >= prop->first_channel && offset < prop_channels(prop) &&
            !names_find(&model->prop_names, fixture->name)) {
            add_track_copy(model, track, fixture->name, offset);
            found = true;
        }
    }
    return found;
}

void import_map_to_rig(struct import_model *model, const struct rig *rig)
{
    for (const struct node *track = import_detach_tracks(model); track && !model->builder.failed;
         track = track->next) {
        const struct prop *prop = names_find(&model->prop_names, node_find(track, "target")->text);
        size_t cues = node_count(node_find(track, "cues"));
        if (cues > 0 && !map_track(model, rig, track, prop)) {
            import_count(model, OUTCOME_LEFT_OUT,
                         "cues (also counted above) with no fixture in the rig", cues);
        }
    }
}
