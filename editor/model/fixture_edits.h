/*
 * Adds, copies and resizes fixtures. They are wired to free channels, and chips are added if there
 * are too few. The show must have no errors. After a failure, revert the pending edits.
 */
#ifndef CUELIGHT_EDITOR_MODEL_FIXTURE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_FIXTURE_EDITS_H

#include "editor/model/cue_edits.h"

enum { MAX_ADDED_LAMPS = 200, MAX_ADDED_PIXELS = 20000 };

struct new_fixtures {
    enum { NEW_LAMPS, NEW_STRIP, NEW_MATRIX } kind;
    int count; /* of lamps, of a strip's pixels, or of a matrix's columns */
    int rows;  /* 1 unless it is a matrix */
    bool is_rgb;
};

/* Returns the selected device, or else the first of the kind that was added last, or NULL. */
const struct device *device_for_new_fixtures(const struct edit_context *context);

/* Adds the fixtures below the others, with a track for them, and selects them. */
bool edit_add_fixtures(const struct edit_context *context, struct new_fixtures wanted,
                       struct error *error);

/* Copies the selected fixtures, and the selected devices with their fixtures. Selects the copies.
 */
bool edit_duplicate_in_rig(const struct edit_context *context, struct error *error);

/*
 * Sets a field of an object in the rig, or removes it if `text` is empty. The wiring and the place
 * of a fixture follow its count and its colours. This one accepts a show with errors.
 */
bool edit_rig_field(const struct edit_context *context, struct node *object, const char *name,
                    const char *text, struct error *error);

#endif
