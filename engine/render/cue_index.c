#include "engine/render/cue_index.h"

struct cue_span {
    int64_t start_us, end_us;
};

bool cue_index_init(struct cue_index *index, const struct track *track, struct arena *arena)
{
    *index = (struct cue_index){.track = track, .leaves = 1};
    while (index->leaves < track->cues.count) {
        index->leaves *= 2;
    }
    struct cue_span *tree = index->tree = arena_new(arena, 2 * index->leaves, sizeof *tree);
    if (!tree) {
        return false;
    }
    for (size_t i = 0; i < index->leaves; i++) {
        const struct cue *cue = i < track->cues.count ? &track->cues.items[i] : NULL;
        tree[index->leaves + i] = cue ? (struct cue_span){cue->start_us, cue_end_us(cue)}
                                      : (struct cue_span){INT64_MAX, INT64_MIN};
    }
    for (size_t node = index->leaves - 1; node > 0; node--) {
        tree[node].start_us = MIN(tree[2 * node].start_us, tree[2 * node + 1].start_us);
        tree[node].end_us = MAX(tree[2 * node].end_us, tree[2 * node + 1].end_us);
    }
    return true;
}

static size_t find_under(const struct cue_index *index, size_t node, int64_t first_us,
                         int64_t last_us, const struct cue **found)
{
    if (index->tree[node].start_us > last_us || index->tree[node].end_us <= first_us) {
        return 0;
    }
    if (node >= index->leaves) {
        *found = &index->track->cues.items[node - index->leaves];
        return 1;
    }
    size_t count = find_under(index, 2 * node, first_us, last_us, found);
    return count + find_under(index, 2 * node + 1, first_us, last_us, found + count);
}

size_t cue_index_find(const struct cue_index *index, int64_t first_us, int64_t last_us,
                      const struct cue **found)
{
    return find_under(index, 1, first_us, last_us, found);
}
