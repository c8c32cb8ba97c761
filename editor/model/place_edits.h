/*
 * Moves and reshapes fixtures on the stage. Shapes are recognised by the fields of their "place".
 */
#ifndef CUELIGHT_EDITOR_MODEL_PLACE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_PLACE_EDITS_H

#include "editor/model/cue_edits.h"

/* Places a new fixture below all the others. */
void edit_place_below(const struct edit_context *context, struct node *fixture, unsigned count);

/*
 * Moves the selected fixtures. Automatically placed fixtures first get an explicit place, so that
 * they do not shift.
 */
void edit_move_fixtures(const struct edit_context *context, struct point by);

/* The points that reshape a fixture: its two ends or corners, or one point on a ring. */
enum handle { HANDLE_START, HANDLE_END, HANDLE_COUNT };

/* Gets a handle's position. Returns false if the fixture has no such handle. */
bool fixture_handle(const struct fixture *fixture, enum handle handle, struct point *point);
void edit_move_handle(const struct edit_context *context, const struct fixture *fixture,
                      enum handle handle, struct point by);

#endif
