#include "engine/mix/layer.h"

const struct fixture *layer_fixture(const struct mix_layer *layer, const struct fixture *fixture)
{
    const struct rig *rig = &layer->timeline->show->rig;
    if (fixture->index < rig->fixtures.count && &rig->fixtures.items[fixture->index] == fixture) {
        return fixture;
    }
    const struct target *target = names_find(&rig->targets, fixture->name);
    return target && !target->group ? target->runs.items[0].fixture : NULL;
}
