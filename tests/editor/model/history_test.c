/* Random edits to random shows. */
#include "base/random.h"
#include "devices/chips/chip_table.h"
#include "editor/model/fixture_edits.h"
#include "editor/model/pattern_edits.h"
#include "editor/model/place_edits.h"
#include "editor/model/references.h"
#include "editor/model/rig_edits.h"
#include "editor/model/shift_edits.h"
#include "editor/model/trim_edits.h"
#include "engine/effects/effect.h"
#include "tests/support/edit_harness.h"
#include "tests/support/random_show.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

enum { SEEDS = 25, EDITS = 80 };

static size_t below(uint64_t *seed, size_t limit)
{
    return (size_t)(random_next(seed) % limit);
}

static struct node *any_named(struct document *document, uint64_t *seed)
{
    enum reference kind = (enum reference)(REFERS_BUS + below(seed, REFERS_MARK));
    struct node *object = next_named(document, kind, NULL);
    for (size_t steps = below(seed, 6); object && steps > 0 && next_named(document, kind, object);
         steps--) {
        object = next_named(document, kind, object);
    }
    return object;
}

static void edit_cues(const struct edit_context *context, uint64_t *seed)
{
    const struct track *track =
        &context->show->tracks.items[below(seed, context->show->tracks.count)];
    int64_t time_us = (int64_t)below(seed, 4000000);
    for (size_t i = 0; i < track->written.count; i++) {
        selection_add(context->selection, below(seed, 2) ? track->written.items[i].node : NULL);
    }
    switch (below(seed, 9)) {
    case 0:
        edit_add_cue(context, (size_t)(track - context->show->tracks.items),
                     effect_schema_at(below(seed, 15))->name,
                     (struct span){time_us, time_us + 700000}, below(seed, 2));
        break;
    case 1:
        edit_split_cues(context, time_us);
        break;
    case 2:
        edit_duplicate_cues(context, context->show->tempo.node);
        break;
    case 3:
        edit_delete(context->document, context->selection->primary);
        break;
    case 4:
        edit_move_track(context, (size_t)(track - context->show->tracks.items),
                        below(seed, context->show->tracks.count + 1));
        break;
    case 5:
        edit_make_pattern(context, context->show->tempo.node);
        break;
    case 6:
        require(edit_unpack_patterns(context, &(struct error){""}));
        break;
    default:
        edit_shift_cues(context, &(struct shift){(int)below(seed, 3), 2000000, time_us,
                                                 (int)below(seed, 3) - 1, below(seed, 2), false});
    }
}

static void edit_rig(const struct edit_context *context, uint64_t *seed)
{
    struct node *named = any_named(context->document, seed);
    selection_add(context->selection, named);
    switch (below(seed, 8)) {
    case 0:
        edit_add_device(context, chip_at(below(seed, 6)));
        break;
    case 1:
        if (!edit_add_fixtures(context,
                               (struct new_fixtures){NEW_LAMPS, 1 + (int)below(seed, 9), 1, false},
                               &(struct error){""})) {
            document_revert_pending(context->document);
        }
        break;
    case 2:
        edit_add_group(context, "group");
        break;
    case 3:
        edit_add_mark(context, (int64_t)below(seed, 4000000), below(seed, 2));
        break;
    case 4:
        edit_move_fixtures(context, (struct point){random_unit(seed), -1});
        break;
    case 5:
        edit_delete(context->document, named);
        break;
    default:
        if (named) {
            edit_rename(context->document, named, format_text("é\"%zu", below(seed, 1000000)).text);
        }
    }
}

static char *copy_of(const char *text)
{
    char *copy = strdup(text);
    require(copy);
    return copy;
}

static void check_saving(struct edit_harness *harness, const char *last)
{
    struct edit_harness loaded;
    struct error error;
    struct short_string path = scratch_path("saved.json");
    require_that(storage_save(&harness->document, &harness->origin, path.text, &error), "%s",
                 error.message);
    edit_harness_open(&loaded, path.text);
    assert_string_equal(edit_harness_text(&loaded), last);
    edit_harness_close(&loaded);
}

TEST(random_edits_survive_undo_redo_and_saving)
{
    for (uint64_t number = 0; number < SEEDS; number++) {
        struct edit_harness harness;
        uint64_t seed = number;
        edit_harness_open(&harness, random_show_write(number).text);
        char *first = copy_of(edit_harness_text(&harness));
        for (int count = 0; count < EDITS; count++) {
            selection_clear(&harness.selection);
            if (below(&seed, 10) == 0) {
                document_undo(&harness.document);
            } else {
                (harness.context.show->tracks.count > 0 && below(&seed, 3) > 0
                     ? edit_cues
                     : edit_rig)(&harness.context, &seed);
            }
            edit_harness_step(&harness);
            require_that(harness.outline.is_valid, "seed %u, edit %d: %s", (unsigned)number, count,
                         problems_of_text(edit_harness_text(&harness)));
        }
        size_t steps = harness.document.steps_done;
        char *last = copy_of(edit_harness_text(&harness));
        while (document_undo_name(&harness.document)) {
            document_undo(&harness.document);
        }
        assert_string_equal(edit_harness_text(&harness), first);
        require_that(steps > EDITS / 8, "seed %u has only %zu steps", (unsigned)number, steps);
        require(!storage_has_changes(&harness.document, &harness.origin));
        while (harness.document.steps_done < steps) {
            document_redo(&harness.document);
        }
        assert_string_equal(edit_harness_text(&harness), last);
        check_saving(&harness, last);
        free(first);
        free(last);
        edit_harness_close(&harness);
    }
}

RUN_TESTS(CASE(random_edits_survive_undo_redo_and_saving))
