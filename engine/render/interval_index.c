#include "engine/render/interval_index.h"

#include <sys/param.h>

bool interval_index_init(struct interval_index *index, const void *items, size_t count,
                         interval_getter *get, struct arena *arena)
{
    size_t leaves = 1;
    while (leaves < count) {
        leaves *= 2;
    }
    struct interval *tree = arena_new(arena, 2 * leaves, sizeof *tree);
    if (!tree) {
        return false;
    }
    for (size_t i = 0; i < leaves; i++) {
        tree[leaves + i] = i < count ? get(items, i) : (struct interval){INT64_MAX, INT64_MIN};
    }
    for (size_t node = leaves - 1; node > 0; node--) {
        tree[node].start = MIN(tree[2 * node].start, tree[2 * node + 1].start);
        tree[node].end = MAX(tree[2 * node].end, tree[2 * node + 1].end);
    }
    *index = (struct interval_index){tree, leaves};
    return true;
}

size_t interval_index_next(const struct interval_index *index, size_t from, struct interval range)
{
    if (from >= index->leaves) {
        return NO_ITEM;
    }
    for (size_t node = from == 0 ? 1 : index->leaves + from;;) {
        if (index->tree[node].start < range.end && index->tree[node].end > range.start) {
            if (node >= index->leaves) {
                return node - index->leaves;
            }
            node *= 2;
            continue;
        }
        /* Climb out of right children, and go on with the next subtree to the right. */
        while (node % 2 == 1) {
            node /= 2;
        }
        if (node++ == 0) {
            return NO_ITEM;
        }
    }
}
