#include "editor/actions/field_ref.h"

#include <math.h>
#include <string.h>

#include "editor/actions/file_actions.h"
#include "editor/actions/overlay.h"
#include "editor/model/references.h"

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

const struct field *slot_field(struct slot slot)
{
    const struct field *field = node_field(slot.object, slot.name);
    return field && slot.item > 0 ? field->schema->fields : field;
}

struct node *slot_node(struct slot slot)
{
    struct node *node = node_find(slot.object, slot.name);
    node = node && slot.item > 0 ? node->first_child : node;
    for (size_t i = 1; node && i < slot.item; i++) {
        node = node->next;
    }
    return node;
}

struct short_string slot_text(struct slot slot)
{
    const struct node *node = slot_node(slot);
    if (node || node_find(slot.object, slot.name)) {
        return format_text("%s", node && node->text ? node->text : "");
    }
    const char *words = field_text(slot.object, slot.name);
    for (size_t i = 1; i < slot.item; i++) {
        words += strcspn(words, " ");
        words += *words != '\0';
    }
    return format_text("%.*s", (int)(slot.item > 0 ? strcspn(words, " ") : strlen(words)), words);
}

size_t slot_item_count(struct slot list)
{
    const struct node *node = node_find(list.object, list.name);
    list.item = 1;
    while (!node && slot_text(list).text[0]) {
        list.item++;
    }
    return node ? node_count(node) : list.item - 1;
}

static bool is_own_name(struct slot slot)
{
    return strcmp(slot.name, "name") == 0 && reference_defined_by(slot.object) != REFERS_NOTHING;
}

bool slot_takes(const struct session *session, struct slot slot, const char *text,
                struct error *error)
{
    const struct field *field = slot_field(slot);
    if (!text[0] && slot.item == 0) {
        return !field->required || FAIL(error, "this cannot be empty; write %s", field->help);
    }
    const struct node *namesake =
        is_own_name(slot) ? find_named(&session->document, reference_defined_by(slot.object), text)
                          : NULL;
    if (namesake && namesake != slot.object) {
        return FAIL(error, "the name \"%s\" is taken; choose another", text);
    }
    return field_takes(field, text, session->outline.show, error);
}

static void put_item(struct document *document, struct slot slot, const char *text)
{
    struct node *list = edit_container(document, slot.object, slot.name);
    struct node *item = slot_node(slot);
    if (!text[0]) {
        document_remove(document, item);
    } else if (item && item->text) {
        edit_item(document, item, text);
    } else {
        edit_add_item(document, slot.object, slot.name, text);
    }
    if (list && !list->first_child && !node_field(slot.object, slot.name)->required) {
        document_remove(document, list);
    }
}

static void put_field(struct document *document, struct node *object, const char *name,
                      const char *text)
{
    if (node_field(object, name)->kind == FIELD_VARIANT) {
        edit_variant(document, object, name, text);
    } else {
        edit_field(document, object, name, text[0] ? text : NULL);
    }
}

void slot_put(struct session *session, struct slot slot, const char *text)
{
    struct document *document = &session->document;
    const struct selection *selection = &session->selection;
    const struct field *field = slot_field(slot);
    if (slot.item > 0) {
        put_item(document, slot, text);
    } else if (is_own_name(slot)) {
        edit_rename(document, slot.object, text);
    } else if (slot.object != selection->main) {
        put_field(document, slot.object, slot.name, text);
    } else {
        for (size_t i = 0; i < selection->nodes.count; i++) {
            const struct field *own = node_field(selection->nodes.items[i], slot.name);
            if (own && own->kind == field->kind && (text[0] || !own->required)) {
                put_field(document, selection->nodes.items[i], slot.name, text);
            }
        }
    }
}

void slot_set(struct session *session, struct slot slot, const char *text)
{
    slot_put(session, slot, text);
    session_commit(session, is_own_name(slot) ? "Rename" : "Change");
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

static void take_choice(struct editor_ui *editor, const struct menu_item *item)
{
    const struct field *field = slot_field(editor->overlay.slot);
    slot_set(&editor->session, editor->overlay.slot,
             field->refers ? item->text.text : field_word(field, (size_t)item->value));
}

void slot_ask_choice(struct editor_ui *editor, struct slot slot, SDL_Rect anchor)
{
    const struct field *field = slot_field(slot);
    struct menu *menu = overlay_menu(&editor->overlay, &editor->ui, anchor, take_choice);
    struct short_string present = slot_text(slot);
    editor->overlay.slot = slot;
    if (field->refers) {
        menu_add_names(menu, &editor->session.document, field->refers, slot.object, present.text);
    }
    for (size_t i = 0; !field->refers && field_word(field, i); i++) {
        menu_add(menu, title_of(field_word(field, i)).text, (int)i)->is_checked =
            strcasecmp(field_word(field, i), present.text) == 0;
    }
}

void slot_ask_color(struct overlay *overlay, struct ui *ui, struct slot slot, SDL_Rect anchor)
{
    uint32_t color;
    overlay_open(overlay, ui, OVER_PICKER);
    overlay->slot = slot;
    overlay->picker =
        color_picker_of(color_of_text(slot_text(slot).text, &color) ? color : 0xffffff, anchor);
}

static void take_palette(struct editor_ui *editor, const struct menu_item *item)
{
    struct document *document = &editor->session.document;
    struct slot list = editor->overlay.slot;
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

void slot_ask_palette(struct overlay *overlay, struct ui *ui, struct slot list, SDL_Rect anchor)
{
    struct menu *menu = overlay_menu(overlay, ui, anchor, take_palette);
    overlay->slot = list;
    for (size_t i = 0; i < COUNT_OF(palettes); i++) {
        menu_add(menu, palettes[i][0], (int)i);
    }
}

static void take_file(struct editor_ui *editor, const char *path)
{
    edit_path(&editor->session.document, editor->overlay.slot.object, editor->overlay.slot.name,
              path);
    session_commit(&editor->session, "Choose file");
}

void slot_ask_file(struct editor_ui *editor, struct slot slot)
{
    const char *extensions = node_is_a(slot.object, "audio")   ? AUDIO_EXTENSIONS
                             : node_is_a(slot.object, "photo") ? PHOTO_EXTENSIONS
                                                               : ".fseq";
    overlay_files(editor, (struct file_request){"Choose a file", "Choose", extensions, false}, "",
                  take_file);
    editor->overlay.slot = slot;
}
