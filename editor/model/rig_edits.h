/*
 * Adds objects to the rig, at the next free address. Those that take a context select
 * it.
 */
#ifndef CUELIGHT_EDITOR_MODEL_RIG_EDITS_H
#define CUELIGHT_EDITOR_MODEL_RIG_EDITS_H

#include "editor/model/cue_edits.h"

/* Appends an object to one of the rig's lists, with an unused name. Returns NULL on failure. */
struct node *edit_add_to_rig(const struct edit_context *context, const char *list,
                             enum reference kind, const char *stem);

void edit_add_bus(const struct edit_context *context, enum bus_type type);

/*
 * Adds a device to the selected bus if that is compatible, else to the first compatible bus, else
 * to a new one.
 */
void edit_add_device(const struct edit_context *context, const struct chip *chip);

/* Adds a device with the settings of another, on its bus if that has room. It is not selected. */
struct node *edit_copy_device(const struct edit_context *context, const struct device *device);

bool device_or_fixture_is_selected(const struct edit_context *context, const struct device *device);

/* Adds a supply, and the main one too if the rig has none. It is edited in the rig's settings. */
void edit_add_supply(struct document *document);

/* Adds a group of the selected fixtures and groups. */
void edit_add_group(const struct edit_context *context, const char *stem);

#endif
