/*
 * A fixture is wired by exactly one of "device", "devices" and "patch". These edits change it from
 * one form to another, and keep what the new form can express.
 */
#ifndef CUELIGHT_EDITOR_MODEL_WIRING_EDITS_H
#define CUELIGHT_EDITOR_MODEL_WIRING_EDITS_H

#include "editor/model/document.h"

/* Sets "device", and removes the other two forms. */
void edit_wire_to_device(struct document *document, struct node *fixture, const char *device);

/* Moves the fixture's devices into the list "devices". Returns how many items that added. */
size_t edit_wire_to_devices(struct document *document, struct node *fixture);

/* Turns the fixture's wiring into a "patch", or appends an entry if it is one already. */
void edit_add_patch_entry(struct document *document, struct node *fixture);

#endif
