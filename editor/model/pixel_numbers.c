#include "editor/model/pixel_numbers.h"

#include "editor/model/references.h"
#include "engine/rig/pixel_range.h"
#include "engine/rig/target.h"

void edit_pixel_numbers(struct document *document, struct node *object, const size_t *numbers,
                        size_t count)
{
    struct bytes text = {0};
    for (size_t first = 0, last; first < count; first = last + 1) {
        const bool goes_down = first + 1 < count && numbers[first + 1] < numbers[first];
        for (last = first;
             last + 1 < count &&
             numbers[last + 1] == (goes_down ? numbers[last] - 1 : numbers[last] + 1);) {
            last++;
        }
        bytes_append_text(&text, format_text("%s%zu", first > 0 ? ", " : "", numbers[first]).text);
        bytes_append_text(&text, last > first ? format_text("-%zu", numbers[last]).text : "");
    }
    bytes_append(&text, "", 1);
    document->builder.failed |= text.failed;
    edit_field(document, object, "pixels", text.failed ? NULL : (const char *)text.data);
    bytes_free(&text);
}

/* Returns a pixel's number in `whole`, or 0 if it is not there. The search starts at run `*hint`.
 */
static size_t find_number(const struct target *whole, const struct node *fixture, int pixel,
                          size_t *hint)
{
    for (size_t i = 0; i < whole->runs.count; i++, *hint = (*hint + 1) % whole->runs.count) {
        const struct pixel_run *run = &whole->runs.items[*hint];
        const int index = (pixel - run->first) / run->step;
        if (run->fixture->node == fixture && index >= 0 && index < run->count &&
            run_pixel(run, index) == pixel) {
            return run->target_pixel + (size_t)index + 1;
        }
    }
    return 0;
}

/* Returns whether `text` gives exactly these numbers, so that it can stay as it was written. */
static bool gives_numbers(const char *text, size_t pixel_count, const size_t *numbers, size_t count)
{
    struct pixel_range range;
    struct error error;
    size_t matched = 0;
    while (text && pixel_range_parse(&text, pixel_count, &range, &error)) {
        for (int i = 0; i < range.count; i++) {
            if (matched == count ||
                numbers[matched++] != (size_t)range.first + (size_t)(i * range.step) + 1) {
                return false;
            }
        }
    }
    return !text && matched == count;
}

/* `picked` and `text` are what the object had before. `whole` is what it picks from now, or NULL.
 */
static void renumber(struct document *document, struct node *object, const char *text,
                     const struct target *picked, const struct target *whole)
{
    size_t *numbers = array_new(picked->pixel_count, sizeof *numbers);
    size_t count = 0;
    size_t hint = 0;
    for (size_t i = 0; numbers && whole && i < picked->runs.count; i++) {
        const struct pixel_run *run = &picked->runs.items[i];
        for (int j = 0; j < run->count; j++) {
            numbers[count] = find_number(whole, run->fixture->node, run_pixel(run, j), &hint);
            count += numbers[count] > 0;
        }
    }
    if (!numbers || !whole) {
        document->builder.failed = true;
    } else if (count == 0 && !whole->is_faulty) {
        edit_delete(document, object);
    } else if (whole->is_faulty || gives_numbers(text, whole->pixel_count, numbers, count)) {
        edit_field(document, object, "pixels", text);
    } else {
        edit_pixel_numbers(document, object, numbers, count);
    }
    free(numbers);
}

enum change_state { UNVISITED, UNCHANGED, CHANGED };

/* Renumbers the groups within a target, innermost first. Returns whether its pixels have changed.
 */
static bool update_target(const struct edit_context *context, const struct target *target,
                          enum change_state *states)
{
    const struct rig *rig = &context->show->rig;
    const struct group *group = target->group;
    if (!group) {
        const struct fixture *fixture = target->runs.items[0].fixture;
        return !document_contains(context->document, fixture->node) ||
               (int)field_number(fixture->node, "count") != fixture->count;
    }
    enum change_state *state = &states[group - rig->groups.items];
    if (*state != UNVISITED) {
        return *state == CHANGED;
    }
    bool has_changed = !document_contains(context->document, group->node);
    for (size_t i = 0; i < group->members.count; i++) {
        has_changed |=
            update_target(context, names_find(&rig->targets, group->members.items[i].name), states);
    }
    *state = has_changed ? CHANGED : UNCHANGED;
    if (has_changed && group->pixels && document_contains(context->document, group->node)) {
        edit_field(context->document, editable(group->node), "pixels", NULL);
        struct show *now = outline_build_rig(rig->node);
        renumber(context->document, editable(group->node), group->pixels, target,
                 now ? names_find(&now->rig.targets, group->name) : NULL);
        show_free(now);
    }
    return has_changed;
}

void edit_renumber_pixels(const struct edit_context *context)
{
    const struct show *show = context->show;
    if (!context->outline->is_valid) {
        return; /* it is not known which LEDs were meant */
    }
    enum change_state *states = array_new(show->rig.groups.count, sizeof *states);
    context->document->builder.failed |= !states;
    for (size_t i = 0; states && i < show->rig.groups.count; i++) {
        update_target(context, &show->rig.groups.items[i].target, states);
    }
    struct show *now = NULL;
    for (size_t i = 0; states && i < show->tracks.count; i++) {
        const struct track *track = &show->tracks.items[i];
        if (track->pixels && document_contains(context->document, track->node) &&
            update_target(context, names_find(&show->rig.targets, track->target_name), states)) {
            now = now ? now : outline_build_rig(show->rig.node);
            renumber(context->document, editable(track->node), track->pixels, track->target,
                     now ? names_find(&now->rig.targets, track->target_name) : NULL);
        }
    }
    show_free(now);
    free(states);
}
