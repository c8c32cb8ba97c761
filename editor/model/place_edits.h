/* Moving and reshaping fixtures on the stage. They go by the names of a place's fields. */
#ifndef CUELIGHT_EDITOR_MODEL_PLACE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_PLACE_EDITS_H

#include "editor/model/cue_edits.h"

/* Gives a new fixture a place under all others. */
void edit_place_beneath(const struct editing *editing, struct node *fixture, unsigned count);

/* Fixtures without a place first get the one where they stand, so that they stay there. */
void edit_move_fixtures(const struct editing *editing, struct point by);

/* The points by which a fixture is reshaped: its two ends or corners, or one point of a ring. */
enum handle { HANDLE_START, HANDLE_END, HANDLE_COUNT };

/* False where it has no such handle. */
bool fixture_handle(const struct fixture *fixture, enum handle handle, struct point *point);
void edit_move_handle(const struct editing *editing, const struct fixture *fixture,
                      enum handle handle, struct point by);

#endif
