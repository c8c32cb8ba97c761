#include "engine/beats/tempo_node.h"

#include <math.h>

#include "engine/beats/steady_grid.h"

struct node *build_tempo(struct node_builder *builder, const struct beats *beats, bool steady)
{
    struct node *tempo = build_object(builder, NULL, "tempo");
    if (steady) {
        struct steady_grid grid = steady_grid_fit(beats);
        build_decimal(builder, tempo, "bpm", round(60000 / grid.period_s) / 1000);
        build_decimal(builder, tempo, "first_beat", round(grid.first_s * 1000) / 1000);
        return tempo;
    }
    build_decimal(builder, tempo, "bpm", round(beats->bpm * 10) / 10);
    struct node *list = build_list(builder, tempo, "beats");
    for (size_t i = 0; i < beats->times_us.count; i++) {
        build_decimal(builder, list, NULL, (double)beats->times_us.items[i] / 1e6);
    }
    return tempo;
}
