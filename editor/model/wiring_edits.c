#include "editor/model/wiring_edits.h"

#include "editor/model/fields.h"

static const struct node *first_item(const struct node *object, const char *list)
{
    const struct node *node = node_find(object, list);
    return node ? node->first_child : NULL;
}

void edit_wire_to_device(struct document *document, struct node *fixture, const char *device)
{
    edit_field(document, fixture, "device", device);
    edit_field(document, fixture, "devices", NULL);
    edit_field(document, fixture, "patch", NULL);
}

size_t edit_wire_to_devices(struct document *document, struct node *fixture)
{
    const struct node *entry = first_item(fixture, "patch");
    size_t added = 0;
    if (node_find(fixture, "device")) {
        added += edit_add_item(document, fixture, "devices", field_text(fixture, "device")) != NULL;
    }
    if (node_find(entry, "channel")) {
        edit_field(document, fixture, "channel", field_text(entry, "channel"));
    }
    for (; entry; entry = entry->next) {
        added += edit_add_item(document, fixture, "devices", field_text(entry, "device")) != NULL;
    }
    edit_field(document, fixture, "device", NULL);
    edit_field(document, fixture, "patch", NULL);
    return added;
}

static void add_entry(struct document *document, struct node *fixture, const char *device)
{
    struct node *entry = edit_add_item(document, fixture, "patch", NULL);
    edit_field(document, entry, "device", device);
    if (node_find(fixture, "channel")) {
        edit_field(document, entry, "channel", field_text(fixture, "channel"));
        edit_field(document, fixture, "channel", NULL);
    }
}

void edit_add_patch_entry(struct document *document, struct node *fixture)
{
    const struct node *patch = node_find(fixture, "patch");
    const struct node *listed = first_item(fixture, "devices");
    if (!listed) {
        const struct node *last = patch && patch->last_child ? patch->last_child : fixture;
        add_entry(document, fixture, field_text(last, "device"));
    }
    for (; listed; listed = listed->next) {
        add_entry(document, fixture, text_or_empty(listed->text));
    }
    edit_field(document, fixture, "device", NULL);
    edit_field(document, fixture, "devices", NULL);
}
