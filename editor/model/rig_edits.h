/*
 * Adds objects to the rig, at the next free address or channel. Those that take a context select
 * it.
 */
#ifndef CUELIGHT_EDITOR_MODEL_RIG_EDITS_H
#define CUELIGHT_EDITOR_MODEL_RIG_EDITS_H

#include "editor/model/cue_edits.h"

void edit_add_bus(const struct edit_context *context, enum bus_type type);

/*
 * Adds a device to the selected bus if that is compatible, else to the first compatible bus, else
 * to a new one.
 */
void edit_add_device(const struct edit_context *context, const struct chip *chip);

/*
 * Adds a fixture and a track for it. Uses the selected device, or else the first one with free
 * channels. Returns false if no device has any.
 */
bool edit_add_fixture(const struct edit_context *context);

/* Adds a supply, and the main one too if the rig has none. It is edited in the rig's settings. */
void edit_add_supply(struct document *document);

/* Adds a group of the selected fixtures and groups. */
void edit_add_group(const struct edit_context *context);

/* Sets a field of an object in the rig, or removes it if `text` is empty. */
void edit_rig_field(const struct edit_context *context, struct node *object, const char *name,
                    const char *text);

#endif
