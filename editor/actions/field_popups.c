#include "editor/actions/field_popups.h"

#include <math.h>
#include <string.h>

#include "editor/actions/file_actions.h"
#include "editor/actions/overlay.h"
#include "formats/picture/picture_file.h"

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
    field_ref_commit(editor, editor->overlay.ref,
                     field->refers ? name : field_word(field, (size_t)item->value));
    if (field->kind == FIELD_VARIANT) {
        ask_for_content(editor);
    }
}

static void add_target_parameters(struct menu *menu, const struct show *show, const char *checked)
{
    for (size_t i = 0; i < show->parameters.count; i++) {
        const struct parameter *parameter = &show->parameters.items[i];
        if (parameter->name && parameter->value &&
            names_find(&show->rig.targets, parameter->value)) {
            struct menu_item *item = menu_add(menu, format_text("$%s", parameter->name).text, 0);
            item->is_checked = strcmp(item->text.text, checked) == 0;
        }
    }
}

void open_choice_menu(struct editor_ui *editor, struct field_ref ref, SDL_Rect anchor)
{
    const struct field *field = field_ref_field(ref);
    editor->overlay.ref = ref;
    if (field->kind == FIELD_VARIANT && node_is_a(ref.object, "cue")) {
        overlay_effects(editor, anchor, apply_choice);
        return;
    }
    struct menu *menu = overlay_menu(&editor->overlay, &editor->ui, anchor, apply_choice);
    struct short_string current = field_ref_text(ref);
    if (field->refers == REFERS_SUPPLY) {
        menu_add(menu, "Default", DEFAULT_CHOICE)->is_checked = !current.text[0];
    }
    if (field->refers) {
        menu_add_names(menu, &editor->session.document, field->refers, ref.object, current.text);
    }
    if (field->refers == REFERS_TARGET && node_is_a(ref.object, "track")) {
        add_target_parameters(menu, editor->session.outline.show, current.text);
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
    field_ref_copy_list(&editor->session, list);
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

static const char *extensions_for(struct field_ref ref)
{
    if (!node_is_a(ref.object, "cue")) {
        return node_is_a(ref.object, "audio") ? AUDIO_EXTENSIONS : PHOTO_EXTENSIONS;
    }
    return strcmp(ref.name, "font") == 0   ? FONT_EXTENSIONS
           : node_field(ref.object, "fit") ? PICTURE_EXTENSIONS
                                           : ".fseq";
}

void open_file_chooser(struct editor_ui *editor, struct field_ref ref)
{
    overlay_file_browser(
        editor, (struct file_request){"Choose a file", "Choose", extensions_for(ref), false}, "",
        on_file_chosen);
    editor->overlay.ref = ref;
}

void ask_for_content(struct editor_ui *editor)
{
    struct node *cue = editor->session.selection.primary;
    if (node_is_a(cue, "cue") && node_field(cue, "file") && !field_text(cue, "file")[0]) {
        open_file_chooser(editor, (struct field_ref){cue, "file", 0});
    } else if (node_field(cue, "text")) {
        editor->ui.wanted_focus = field_ref_id((struct field_ref){cue, "text", 0});
    }
}
