#include "editor/actions/field_ref.h"

#include <math.h>
#include <string.h>

#include "editor/actions/file_actions.h"
#include "editor/actions/overlay.h"
#include "editor/model/references.h"
#include "editor/model/rig_edits.h"
#include "editor/model/wiring_edits.h"

static const char *const palettes[][2] = {
    {"Fire", "#ffe060 #ff8000 #ff2000"},
    {"Ice", "white #80d0ff #2060ff"},
    {"Ocean", "#00e0c0 #00a0ff #2030d0"},
    {"Forest", "#c0ff40 #20c040 #006020"},
    {"Sunset", "#ffb000 #ff4060 #8020c0"},
    {"Neon", "#ff2080 #00d0ff #ffd000 #40ff70"},
    {"Holiday", "#ff2018 #20c040 #ffd040 white"},
    {"Rainbow", "red yellow lime cyan blue magenta"},
    {"White", "white"},
};

const struct field *field_ref_field(struct field_ref ref)
{
    const struct field *field = node_field(ref.object, ref.name);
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

static bool is_own_name(struct field_ref ref)
{
    return strcmp(ref.name, "name") == 0 && reference_defined_by(ref.object) != REFERS_NOTHING;
}

bool field_ref_validate(const struct session *session, struct field_ref ref, const char *text,
                        struct error *error)
{
    const struct field *field = field_ref_field(ref);
    if (!text[0] && ref.item == 0) {
        return !field->required || FAIL(error, "this cannot be empty; write %s", field->help);
    }
    const struct node *same_name =
        is_own_name(ref) ? find_named(&session->document, reference_defined_by(ref.object), text)
                         : NULL;
    if (same_name && same_name != ref.object) {
        return FAIL(error, "the name \"%s\" is already used; choose another", text);
    }
    return field_validate(field, text, session->outline.show, error);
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

static void put_field(struct session *session, struct node *object, const char *name,
                      const char *text)
{
    struct document *document = &session->document;
    struct edit_context context = session_edit_context(session);
    if (node_enclosing(object, "rig")) {
        edit_rig_field(&context, object, name, text);
    } else if (node_field(object, name)->kind == FIELD_VARIANT) {
        edit_variant(document, object, name, text);
    } else {
        edit_field(document, object, name, text[0] ? text : NULL);
    }
}

void field_ref_edit(struct session *session, struct field_ref ref, const char *text)
{
    struct document *document = &session->document;
    const struct selection *selection = &session->selection;
    const struct field *field = field_ref_field(ref);
    if (node_is_a(ref.object, "fixture") && strcmp(ref.name, "devices") == 0 && text[0]) {
        ref.item += edit_wire_to_devices(document, ref.object);
    }
    if (ref.item > 0) {
        put_item(document, ref, text);
    } else if (is_own_name(ref)) {
        edit_rename(document, ref.object, text);
    } else if (ref.object != selection->primary) {
        put_field(session, ref.object, ref.name, text);
    } else {
        for (size_t i = 0; i < selection->nodes.count; i++) {
            const struct field *own = node_field(selection->nodes.items[i], ref.name);
            if (own && own->kind == field->kind && (text[0] || !own->required)) {
                put_field(session, selection->nodes.items[i], ref.name, text);
            }
        }
    }
}

void field_ref_commit(struct session *session, struct field_ref ref, const char *text)
{
    field_ref_edit(session, ref, text);
    session_commit(session, is_own_name(ref) ? "Rename" : "Change");
}

bool color_of_text(const char *text, uint32_t *color)
{
    struct color levels;
    struct error error;
    bool is_color = color_parse(text, &levels, &error);
    *color = 0;
    for (int part = 0; is_color && part < COLOR_LEVELS; part++) {
        *color = *color << 8 | (uint32_t)lround(levels.level[part] * 255);
    }
    return is_color;
}

enum { DEFAULT_CHOICE = -1 };

static void apply_choice(struct editor_ui *editor, const struct menu_item *item)
{
    const struct field *field = field_ref_field(editor->overlay.ref);
    const char *name = item->value == DEFAULT_CHOICE ? "" : item->text.text;
    field_ref_commit(&editor->session, editor->overlay.ref,
                     field->refers ? name : field_word(field, (size_t)item->value));
}

void open_choice_menu(struct editor_ui *editor, struct field_ref ref, SDL_Rect anchor)
{
    const struct field *field = field_ref_field(ref);
    struct menu *menu = overlay_menu(&editor->overlay, &editor->ui, anchor, apply_choice);
    struct short_string current = field_ref_text(ref);
    editor->overlay.ref = ref;
    if (field->refers == REFERS_SUPPLY) {
        menu_add(menu, "Default", DEFAULT_CHOICE)->is_checked = !current.text[0];
    }
    if (field->refers) {
        menu_add_names(menu, &editor->session.document, field->refers, ref.object, current.text);
    }
    for (size_t i = 0; !field->refers && field_word(field, i); i++) {
        menu_add(menu, title_of(field_word(field, i)).text, (int)i)->is_checked =
            strcasecmp(field_word(field, i), current.text) == 0;
    }
}

void open_color_picker(struct overlay *overlay, struct ui *ui, struct field_ref ref,
                       SDL_Rect anchor)
{
    uint32_t color;
    overlay_open(overlay, ui, OVERLAY_COLOR_PICKER);
    overlay->ref = ref;
    overlay->picker =
        color_picker_of(color_of_text(field_ref_text(ref).text, &color) ? color : 0xffffff, anchor);
}

static void apply_palette(struct editor_ui *editor, const struct menu_item *item)
{
    struct document *document = &editor->session.document;
    struct field_ref list = editor->overlay.ref;
    const struct node *words =
        node_list_of_words(&document->arena, palettes[item->value][1], list.object);
    struct node *colors = edit_container(document, list.object, list.name);
    while (colors && colors->first_child && !document->builder.failed) {
        document_remove(document, colors->first_child);
    }
    for (const struct node *word = words ? words->first_child : NULL; word; word = word->next) {
        edit_add_item(document, list.object, list.name, word->text);
    }
    document->builder.failed |= !words;
    session_commit(&editor->session, "Change palette");
}

void open_palette_menu(struct overlay *overlay, struct ui *ui, struct field_ref list,
                       SDL_Rect anchor)
{
    struct menu *menu = overlay_menu(overlay, ui, anchor, apply_palette);
    overlay->ref = list;
    for (size_t i = 0; i < COUNT_OF(palettes); i++) {
        menu_add(menu, palettes[i][0], (int)i);
    }
}

static void on_file_chosen(struct editor_ui *editor, const char *path)
{
    edit_path(&editor->session.document, editor->overlay.ref.object, editor->overlay.ref.name,
              path);
    session_commit(&editor->session, "Choose file");
}

void open_file_chooser(struct editor_ui *editor, struct field_ref ref)
{
    const char *extensions = node_is_a(ref.object, "audio")   ? AUDIO_EXTENSIONS
                             : node_is_a(ref.object, "photo") ? PHOTO_EXTENSIONS
                                                              : ".fseq";
    overlay_file_browser(editor,
                         (struct file_request){"Choose a file", "Choose", extensions, false}, "",
                         on_file_chosen);
    editor->overlay.ref = ref;
}
