#include "engine/render/timeline.h"

static bool make_room_for_layers(struct timeline *timeline)
{
    const struct show *show = timeline->show;
    for (size_t i = 0; i < show->tracks.count; i++) {
        const struct target *target = show->tracks.items[i].target;
        for (size_t j = 0; j < target->fixtures.count; j++) {
            timeline->fixtures[target->fixtures.items[j]->index].layers.count++;
        }
    }
    for (size_t i = 0; i < show->rig.fixtures.count; i++) {
        struct fixture_layers *fixture = &timeline->fixtures[i];
        fixture->layers.items =
            arena_new(&timeline->arena, fixture->layers.count, sizeof(struct layer));
        fixture->layers.count = 0;
        if (!fixture->layers.items) {
            return false;
        }
    }
    return true;
}

static bool add_track(struct timeline *timeline, const struct track *track)
{
    struct cue_index *index = arena_new(&timeline->arena, 1, sizeof *index);
    if (!index || !cue_index_init(index, track, &timeline->arena)) {
        return false;
    }
    timeline->max_cues = MAX(timeline->max_cues, track->cues.count);
    struct layer layer = {.cues = index};
    for (size_t i = 0; i < track->target->fixtures.count; i++) {
        const struct fixture *fixture = track->target->fixtures.items[i];
        struct fixture_layers *own = &timeline->fixtures[fixture->index];
        layer.run = &track->target->runs.items[i];
        own->layers.items[own->layers.count++] = layer;
    }
    return true;
}

/* Fixtures with one gamma share a table. */
static const struct gamma_table *table_for(struct timeline *timeline, size_t fixture)
{
    double gamma = timeline->show->rig.fixtures.items[fixture].gamma;
    for (size_t earlier = fixture; earlier-- > 0;) {
        if (timeline->fixtures[earlier].gamma->gamma == gamma) {
            return timeline->fixtures[earlier].gamma;
        }
    }
    struct gamma_table *table = arena_new(&timeline->arena, 1, sizeof *table);
    if (table) {
        gamma_table_init(table, gamma);
    }
    return table;
}

bool timeline_init(struct timeline *timeline, const struct show *show)
{
    *timeline = (struct timeline){.show = show};
    timeline->fixtures =
        arena_new(&timeline->arena, show->rig.fixtures.count, sizeof *timeline->fixtures);
    bool ready = timeline->fixtures && make_room_for_layers(timeline);
    for (size_t i = 0; ready && i < show->tracks.count; i++) {
        ready = show->tracks.items[i].is_silenced || add_track(timeline, &show->tracks.items[i]);
    }
    for (size_t i = 0; ready && i < show->rig.fixtures.count; i++) {
        timeline->fixtures[i].gamma = table_for(timeline, i);
        ready = timeline->fixtures[i].gamma != NULL;
    }
    return ready;
}

void timeline_free(struct timeline *timeline)
{
    arena_free(&timeline->arena);
}
