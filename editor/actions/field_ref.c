#include "editor/actions/field_ref.h"

#include <string.h>
#include <unistd.h>

#include "base/path.h"
#include "base/random.h"
#include "editor/actions/rig_actions.h"
#include "editor/model/curve_edits.h"
#include "editor/model/references.h"
#include "editor/model/tempo_edits.h"
#include "editor/model/wiring_edits.h"

const struct field *field_ref_field(struct field_ref ref)
{
    const struct field *field = node_field(ref.object, ref.name);
    if (field &&
        field->kind == FIELD_QUANTITY) { /* a curve's key has a value of the curve's field */
        const struct field *curved =
            node_field(node_enclosing(ref.object, "cue"),
                       field_text(node_enclosing(ref.object, "curve"), "field"));
        return curved && field_takes_curve(curved) ? curved : field;
    }
    return field && ref.item > 0 ? field->schema->fields : field;
}

struct node *field_ref_node(struct field_ref ref)
{
    struct node *node = node_find(ref.object, ref.name);
    node = node && ref.item > 0 ? node->first_child : node;
    for (size_t i = 1; node && i < ref.item; i++) {
        node = node->next;
    }
    return node;
}

struct short_string field_ref_text(struct field_ref ref)
{
    const struct node *node = field_ref_node(ref);
    if (node || node_find(ref.object, ref.name)) {
        return format_text("%s", node && node->text ? node->text : "");
    }
    const char *words = field_text(ref.object, ref.name);
    for (size_t i = 1; i < ref.item; i++) {
        words += strcspn(words, " ");
        words += *words != '\0';
    }
    return format_text("%.*s", (int)(ref.item > 0 ? strcspn(words, " ") : strlen(words)), words);
}

size_t field_ref_item_count(struct field_ref list)
{
    const struct node *node = node_find(list.object, list.name);
    list.item = 1;
    while (!node && field_ref_text(list).text[0]) {
        list.item++;
    }
    return node ? node_count(node) : list.item - 1;
}

static bool has_same_value(struct field_ref a, struct field_ref b)
{
    const struct node *own = node_find(a.object, a.name);
    const struct node *other = node_find(b.object, b.name);
    if (own && other && own->text && other->text) {
        return strcmp(own->text, other->text) == 0;
    }
    if (!own && !other && strcmp(field_text(a.object, "type"), field_text(b.object, "type")) == 0) {
        return true;
    }
    const struct field *field = node_field(b.object, b.name);
    if (!field || field->kind != FIELD_LIST) {
        return !field || strcmp(field_text(a.object, a.name), field_text(b.object, b.name)) == 0;
    }
    const size_t count = field_ref_item_count(a);
    bool is_same = count == field_ref_item_count(b);
    for (a.item = b.item = 1; is_same && a.item <= count; a.item++, b.item++) {
        is_same = strcmp(field_ref_text(a).text, field_ref_text(b).text) == 0;
    }
    return is_same;
}

/* Thousands of cues are too many to compare in every frame, so the answers are kept. */
bool field_ref_is_mixed(struct editor_ui *editor, struct field_ref ref)
{
    const struct selection *selection = &editor->session.selection;
    if (selection->nodes.count < 2 || ref.object != selection->primary || ref.item > 0) {
        return false;
    }
    const uint64_t state =
        random_mix(editor->session.document.revision) + selection_hash(selection);
    if (state != editor->comparison.state) {
        name_set_free(&editor->comparison.compared);
        name_set_free(&editor->comparison.mixed);
        editor->comparison.state = state;
    }
    if (!name_set_has(&editor->comparison.compared, ref.name)) {
        size_t same = 0;
        while (same < selection->nodes.count &&
               has_same_value(ref, (struct field_ref){selection->nodes.items[same], ref.name, 0})) {
            same++;
        }
        name_set_toggle(&editor->comparison.compared, ref.name);
        if (same < selection->nodes.count) {
            name_set_toggle(&editor->comparison.mixed, ref.name);
        }
    }
    return name_set_has(&editor->comparison.mixed, ref.name);
}

ui_id field_ref_id(struct field_ref ref)
{
    return ui_id_of(ref.object, ref.name) + 64 * ref.item;
}

static bool is_own_name(struct field_ref ref)
{
    return strcmp(ref.name, "name") == 0 && reference_defined_by(ref.object) != REFERS_NOTHING;
}

static bool keeps_key_order(const struct show *show, const struct node *key, const char *text)
{
    const char *const texts[] = {field_text(node_before(key), "at"), text,
                                 field_text(key->next, "at")};
    struct length times[] = {{.us = 0}, {.us = 0}, {.us = INT64_MAX}};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct length parsed;
        struct error error;
        times[i] =
            length_parse(texts[i], &show->time_base.tempo, &parsed, &error) ? parsed : times[i];
    }
    return times[0].us <= times[1].us && times[1].us <= times[2].us;
}

bool field_ref_validate(const struct session *session, struct field_ref ref, const char *text,
                        struct error *error)
{
    const struct field *field = field_ref_field(ref);
    if (!text[0] && ref.item == 0) {
        return !node_field(ref.object, ref.name)->required ||
               FAIL(error, "this cannot be empty; write %s", field->help);
    }
    const struct node *same_name =
        is_own_name(ref) ? find_named(&session->document, reference_defined_by(ref.object), text)
                         : NULL;
    if (same_name && same_name != ref.object) {
        return FAIL(error, "the name \"%s\" is already used; choose another", text);
    }
    return field_validate(field, text, session->outline.show, error) &&
           (!node_is_a(ref.object, "key") || strcmp(ref.name, "at") != 0 ||
            keeps_key_order(session->outline.show, ref.object, text) ||
            FAIL(error, "this would pass another key; give a time between its neighbours"));
}

static void put_item(struct document *document, struct field_ref ref, const char *text)
{
    struct node *list = edit_container(document, ref.object, ref.name);
    struct node *item = field_ref_node(ref);
    if (!text[0]) {
        document_remove(document, item);
    } else if (item && item->text) {
        edit_item(document, item, text);
    } else {
        edit_add_item(document, ref.object, ref.name, text);
    }
    if (list && !list->first_child && !node_field(ref.object, ref.name)->required) {
        document_remove(document, list);
    }
}

static void abandon_edit(struct session *session, const struct error *error)
{
    document_revert_pending(&session->document);
    log_message(&session->log_sink, "Nothing was changed: %s", error->message);
}

/* A typed path that leads nowhere from the old file's folder is relative to the show's. */
static void anchor_path(struct document *document, struct node *node)
{
    char *path = node ? path_find(node->file, node->text) : NULL;
    if (path && access(path, F_OK) != 0) {
        document_set_value(document, node, node->kind, node->text, document->builder.file);
    }
    free(path);
}

static void put_field(struct session *session, struct node *object, const char *name,
                      const char *text)
{
    struct document *document = &session->document;
    struct error error;
    if (node_enclosing(object, "rig")) {
        struct outline current = {0}; /* an earlier fixture of this edit may have taken channels */
        const bool is_stale = document->pending.count > 0 &&
                              (strcmp(name, "count") == 0 || strcmp(name, "colors") == 0);
        const struct outline *outline =
            is_stale && outline_update(&current, document) ? &current : &session->outline;
        if (!edit_rig_field(
                &(struct edit_context){document, outline->show, &session->selection, outline},
                object, name, text, &error)) {
            abandon_edit(session, &error);
        }
        outline_free(&current);
    } else if (node_field(object, name)->kind == FIELD_VARIANT) {
        edit_variant(document, object, name, text);
        edit_prune_curves(document, object);
    } else {
        edit_field(document, object, name, text[0] ? text : NULL);
    }
    if (node_field(object, name)->kind == FIELD_PATH && !node_enclosing(object, "rig")) {
        anchor_path(document, node_find(object, name));
    }
}

static bool changes_tempo(struct field_ref ref)
{
    return strcmp(ref.name, "tempo") == 0 ||
           (node_is_a(ref.object, "tempo") &&
            (strcmp(ref.name, "bpm") == 0 || strcmp(ref.name, "beats") == 0));
}

/* Only "bpm" gets a value here. The other cases remove the list of beats, or the whole tempo. */
static void put_tempo(struct session *session, struct field_ref ref, const char *text)
{
    struct edit_context context = session_edit_context(session);
    const bool has_list = node_find(ref.object, "beats");
    struct error error;
    if (text[0] || strcmp(ref.name, "beats") == 0) {
        edit_steady_tempo(
            &context, text[0] ? text : format_text("%.6g", context.show->time_base.tempo.bpm).text);
        if (has_list) {
            log_message(&session->log_sink,
                        "A steady tempo has replaced the list of beats. Ctrl+Z restores it");
        }
    } else if (has_list) {
        edit_field(context.document, ref.object, ref.name, NULL);
    } else if (!edit_remove_tempo(&context, &error)) {
        abandon_edit(session, &error);
    }
}

/* Moves the selected cues together, so that the earliest starts at `text`. */
static void move_cues_to(struct session *session, const char *text)
{
    struct edit_context context = session_edit_context(session);
    const struct time_base *base = &context.show->time_base;
    struct shift shift = {.from_us = selected_span(&context).start_us};
    struct length offset;
    struct error error;
    if (context.outline->open.placer && length_parse(text, &base->tempo, &offset, &error)) {
        shift.to_us = tempo_after(&base->tempo, context.outline->open.start_us, offset, 1);
    } else if (!time_base_position(base, text, &shift.to_us, &error)) {
        return;
    }
    edit_shift_cues(&context, &shift);
}

void field_ref_copy_list(struct session *session, struct field_ref list)
{
    struct document *document = &session->document;
    const struct selection *selection = &session->selection;
    const struct node *own = node_find(list.object, list.name);
    const bool is_shared =
        own && list.object == selection->primary && node_is_a(list.object, "cue");
    for (size_t i = 0; is_shared && i < selection->nodes.count; i++) {
        struct node *other = selection->nodes.items[i];
        if (other != list.object && node_field(other, list.name)) {
            edit_field(document, other, list.name, NULL);
            document_append(document, other, build_copy(&document->builder, NULL, list.name, own));
        }
    }
}

void field_ref_edit(struct session *session, struct field_ref ref, const char *text)
{
    struct document *document = &session->document;
    const struct selection *selection = &session->selection;
    const struct field *field = node_field(ref.object, ref.name);
    if (node_is_a(ref.object, "fixture") && strcmp(ref.name, "devices") == 0 && text[0]) {
        ref.item += edit_wire_to_devices(document, ref.object);
    }
    if (ref.item > 0) {
        put_item(document, ref, text);
        field_ref_copy_list(session, ref);
    } else if (is_own_name(ref)) {
        edit_rename(document, ref.object, text);
    } else if (changes_tempo(ref)) {
        put_tempo(session, ref, text);
    } else if (ref.object != selection->primary) {
        put_field(session, ref.object, ref.name, text);
    } else if (selection->nodes.count > 1 && node_is_a(ref.object, "cue") &&
               strcmp(ref.name, "at") == 0) {
        move_cues_to(session, text);
    } else {
        for (size_t i = 0; i < selection->nodes.count; i++) {
            const struct field *own = node_field(selection->nodes.items[i], ref.name);
            if (own && own->kind == field->kind && (text[0] || !own->required)) {
                put_field(session, selection->nodes.items[i], ref.name, text);
            }
        }
    }
}

void field_ref_commit(struct editor_ui *editor, struct field_ref ref, const char *text)
{
    field_ref_edit(&editor->session, ref, text);
    editor->stage.wants_reveal |= node_enclosing(ref.object, "rig") != NULL;
    commit_or_offer_chips(editor, is_own_name(ref) ? "Rename" : "Change");
}
