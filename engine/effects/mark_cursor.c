#include "engine/effects/mark_cursor.h"

#include <string.h>

#include "base/random.h"

static size_t first_mark_from(const struct show_context *show, int64_t time_us)
{
    size_t low = 0;
    for (size_t high = show->mark_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (show->marks[middle].time_us < time_us) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool matches(const struct mark *mark, const char *prefix)
{
    return !prefix || (mark->name && strncmp(mark->name, prefix, strlen(prefix)) == 0);
}

const struct mark_cursor *mark_cursor_seek(struct mark_cursors *cursors,
                                           const struct show_context *show, const struct cue *cue,
                                           const char *prefix, int64_t time_us)
{
    struct mark_cursor *cursor =
        &cursors->slots[random_mix((uintptr_t)cue) % COUNT_OF(cursors->slots)];
    if (cursor->cue != cue) {
        *cursor = (struct mark_cursor){.cue = cue, .next = first_mark_from(show, cue->origin_us)};
    }
    while (cursor->next > 0 && show->marks[cursor->next - 1].time_us > time_us) {
        cursor->passed -= matches(&show->marks[--cursor->next], prefix);
    }
    while (cursor->passed > 0 &&
           (cursor->latest >= cursor->next || !matches(&show->marks[cursor->latest], prefix))) {
        cursor->latest--;
    }
    for (; cursor->next < show->mark_count && show->marks[cursor->next].time_us <= time_us;
         cursor->next++) {
        if (matches(&show->marks[cursor->next], prefix)) {
            cursor->passed++;
            cursor->latest = cursor->next;
        }
    }
    return cursor;
}
