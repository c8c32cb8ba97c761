/*
 * Moves and reshapes fixtures on the stage. Shapes are recognised by the fields of their "place".
 */
#ifndef CUELIGHT_EDITOR_MODEL_PLACE_EDITS_H
#define CUELIGHT_EDITOR_MODEL_PLACE_EDITS_H

#include "editor/model/cue_edits.h"

/* Rounds a distance to a power of ten near 1/500 of the stage's size. */
double stage_rounded(const struct rig *rig, double distance);
struct point stage_rounded_point(const struct rig *rig, struct point point);

/* Gives each automatically placed fixture that place as its own, so that no edit shifts it. */
void edit_fix_places(const struct edit_context *context);

/* A block of cells in a grid whose rows have `row_length` of them. */
struct grid_cells {
    int first_column, columns, rows, row_length;
};

/* Places a new fixture in a grid that is centred below all the others. */
void edit_place_below(const struct edit_context *context, struct node *fixture,
                      struct grid_cells cells);

/* Puts a point at `first`, or a line or a grid between the two. */
void edit_place_between(const struct edit_context *context, struct node *fixture,
                        struct point first, struct point last);

/* Makes the LEDs smaller if they would touch at this spacing. */
void edit_limit_led_size(struct document *document, struct node *place, double spacing);

/* Returns how far to move copies of the selected fixtures, to put them beside the originals. */
struct point selection_copy_offset(const struct edit_context *context);

/* The first moves one fixture that has a place. The second moves the selected ones. */
void edit_move_place(const struct edit_context *context, const struct node *fixture,
                     struct point by);
void edit_move_fixtures(const struct edit_context *context, struct point by);

/* The points that reshape a fixture: its two ends or corners, or one point on a ring. */
enum handle { HANDLE_START, HANDLE_END, HANDLE_COUNT };

/* Gets a handle's position. Returns false if the fixture has no such handle. */
bool fixture_handle(const struct fixture *fixture, enum handle handle, struct point *point);
void edit_move_handle(const struct edit_context *context, const struct fixture *fixture,
                      enum handle handle, struct point by);

#endif
