#include "editor/ui/widgets/text_field.h"

#include <string.h>
#include <sys/param.h>

enum { PAD_POINTS = 9 };

void ui_blur(struct ui *ui)
{
    ui->focus.id = 0;
}

static int width_before(const struct ui *ui, size_t position)
{
    struct text_edit start = ui->focus.edit;
    start.text[position] = '\0';
    return label_width(ui->fonts, (struct label){start.text, FONT_BODY, 0});
}

/* Returns the x of the text's start. Long text scrolls left to keep the caret visible. */
static int origin_of(const struct ui *ui, SDL_Rect inner)
{
    return inner.x - MAX(0, width_before(ui, ui->focus.edit.caret) - inner.w + 2);
}

static size_t position_at(const struct ui *ui, int x)
{
    const struct text_edit *edit = &ui->focus.edit;
    size_t position = 0;
    while (edit->text[position]) {
        size_t next = text_edit_neighbour(edit, position, true, false);
        if (2 * x < width_before(ui, position) + width_before(ui, next)) {
            break;
        }
        position = next;
    }
    return position;
}

static void use_clipboard(struct text_edit *edit, SDL_Keycode key)
{
    char selected[sizeof edit->text];
    text_edit_selected(edit, selected);
    if (key == SDLK_v) {
        char *text = SDL_GetClipboardText();
        text_edit_insert(edit, text ? text : "");
        SDL_free(text);
    } else if (selected[0] && SDL_SetClipboardText(selected) == 0 && key == SDLK_x) {
        text_edit_insert(edit, "");
    }
}

static void move_caret(struct text_edit *edit, bool forward, unsigned modifiers)
{
    bool selecting = modifiers & KMOD_SHIFT;
    size_t edge = forward ? MAX(edit->caret, edit->anchor) : MIN(edit->caret, edit->anchor);
    bool collapses = !selecting && edit->caret != edit->anchor;
    text_edit_move_caret(
        edit,
        collapses ? edge : text_edit_neighbour(edit, edit->caret, forward, modifiers & KMOD_CTRL),
        selecting);
}

/*
 * Returns whether the field consumed the key. Ctrl+Z goes to the editor if there is no typing to
 * undo.
 */
static bool handle_key(struct ui *ui, const char *value)
{
    struct text_edit *edit = &ui->focus.edit;
    SDL_Keycode key = ui->events.key;
    bool control = ui->modifiers & KMOD_CTRL;
    if (key == SDLK_LEFT || key == SDLK_RIGHT) {
        move_caret(edit, key == SDLK_RIGHT, ui->modifiers);
    } else if (key == SDLK_HOME || key == SDLK_END) {
        text_edit_move_caret(edit, key == SDLK_END ? strlen(edit->text) : 0,
                             ui->modifiers & KMOD_SHIFT);
    } else if (key == SDLK_BACKSPACE || key == SDLK_DELETE) {
        text_edit_erase(edit, key == SDLK_DELETE, control);
    } else if (control && key == SDLK_a) {
        edit->anchor = 0;
        edit->caret = strlen(edit->text);
    } else if (control && (key == SDLK_c || key == SDLK_x || key == SDLK_v)) {
        use_clipboard(edit, key);
    } else if (control && key == SDLK_z && strcmp(edit->text, value) != 0) {
        text_edit_start(edit, value);
    } else if (key == SDLK_ESCAPE || (control && key == SDLK_z)) {
        ui_blur(ui);
        return key == SDLK_ESCAPE;
    }
    return true;
}

static void follow_focus(struct ui *ui, const struct text_field *field, struct ui_response response,
                         SDL_Rect inner)
{
    bool is_tabbed_to =
        !ui->is_covered && (ui->tab == TAB_TO_NEXT || ui->wanted_focus == field->id);
    struct text_edit *edit = &ui->focus.edit;
    if (ui->focus.id != field->id && (response.pressed || is_tabbed_to)) {
        ui->focus.id = field->id;
        ui->tab = TAB_NONE;
        ui->wanted_focus = 0;
        text_edit_start(edit, field->value);
    } else if (ui->focus.id == field->id && response.double_clicked) {
        edit->anchor = 0;
        edit->caret = strlen(edit->text);
    } else if (ui->focus.id == field->id && (response.pressed || response.dragging)) {
        int origin = origin_of(ui, inner);
        if (!(ui->modifiers & KMOD_SHIFT)) {
            edit->anchor = position_at(ui, ui->pressed_at.x - origin);
        }
        edit->caret = position_at(ui, ui->pointer.x - origin);
    }
    ui->tab = ui->tab == TAB_AFTER_LEAVING && ui->leaving.id == field->id ? TAB_TO_NEXT : ui->tab;
}

static void paint_typing(struct ui *ui, SDL_Rect inner)
{
    const struct text_edit *edit = &ui->focus.edit;
    int origin = origin_of(ui, inner);
    int caret = origin + width_before(ui, edit->caret);
    int anchor = origin + width_before(ui, edit->anchor);
    SDL_Rect line = box_centred(inner, inner.w, px(ui, 17));
    SDL_Rect before = ui_clip(ui, inner);
    paint_box(ui->painter, (SDL_Rect){MIN(caret, anchor), line.y, abs(caret - anchor), line.h},
              COLOR_HIGHLIGHT);
    ui_label(ui, (SDL_Rect){origin, inner.y, INT16_MAX, inner.h}, FONT_BODY, COLOR_TEXT,
             edit->text);
    paint_box(ui->painter, (SDL_Rect){caret, line.y, MAX(1, px(ui, 1)), line.h}, COLOR_ACCENT);
    ui_unclip(ui, before);
}

static struct typing handle_input(struct ui *ui, const struct text_field *field)
{
    bool entered = ui->events.key == SDLK_RETURN || ui->events.key == SDLK_KP_ENTER;
    ui->focus.previous = ui->last_field ? ui->last_field : field->id;
    ui->focus.box = field->box;
    ui->focus.was_drawn = true;
    if (ui->events.typed[0]) {
        text_edit_insert(&ui->focus.edit, ui->events.typed);
    }
    ui->events.key = handle_key(ui, field->value) ? 0 : ui->events.key;
    return (struct typing){!ui->focus.id ? TEXT_IDLE
                           : entered     ? TEXT_ENTERED
                                         : TEXT_TYPING,
                           ui->focus.edit.text};
}

struct typing ui_text_field(struct ui *ui, struct text_field field)
{
    SDL_Rect inner = field.box;
    cut_left(&inner, px(ui, PAD_POINTS) + field.left_inset);
    cut_right(&inner, px(ui, PAD_POINTS) + field.right_inset);
    struct ui_response response = ui_interact(ui, field.id, field.box);
    follow_focus(ui, &field, response, inner);
    struct typing typing = {TEXT_IDLE, field.value};
    if (ui->focus.id == field.id) {
        typing = handle_input(ui, &field);
    }
    if (ui->leaving.id == field.id) {
        typing = (struct typing){TEXT_LEFT, ui->leaving.edit.text};
    }
    ui->last_field = ui->is_covered ? ui->last_field : field.id;
    ui->cursor = response.hovered ? SDL_SYSTEM_CURSOR_IBEAM : ui->cursor;

    bool has_focus = ui->focus.id == field.id;
    paint_framed_box(ui->painter, field.box, px(ui, 5), 1,
                     field.is_invalid   ? COLOR_ERROR
                     : has_focus        ? COLOR_ACCENT
                     : response.hovered ? COLOR_SELECTED
                                        : COLOR_CONTROL,
                     COLOR_FIELD);
    if (has_focus) {
        paint_typing(ui, inner);
    } else {
        ui_label(ui, inner, FONT_BODY, field.value[0] ? COLOR_TEXT : COLOR_TEXT_FAINT,
                 field.value[0] ? field.value : field.placeholder);
    }
    return typing;
}
