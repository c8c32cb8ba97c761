#include "editor/panels/inspector/form_row.h"

#include <ctype.h>
#include <string.h>

#include "editor/actions/overlay.h"
#include "editor/model/fields.h"
#include "editor/ui/widgets/text_field.h"

enum { LABEL_POINTS = 104, GAP_POINTS = 6, SWATCH_POINTS = 22, MAX_LISTED = 64 };

static ui_id id_of(struct slot slot)
{
    return ui_id_of(slot.object, slot.name) + 64 * slot.item;
}

SDL_Rect form_label(struct ui *ui, SDL_Rect *rest, const char *text, const char *help)
{
    SDL_Rect row = cut_top(rest, px(ui, CONTROL_POINTS));
    SDL_Rect label = cut_left(&row, px(ui, LABEL_POINTS));
    struct short_string tip = format_text("%s", help);
    tip.text[0] = (char)toupper((unsigned char)tip.text[0]);
    cut_top(rest, px(ui, GAP_POINTS));
    cut_right(&label, px(ui, 2));
    ui_label(ui, label, FONT_BODY, COLOR_TEXT_DIM, text);
    ui_tip(ui, label, tip.text[0] ? tip.text : NULL);
    return row;
}

static void explain(struct ui *ui, SDL_Rect *rest, const char *text, uint32_t color)
{
    ui_paragraph(ui, rest, (struct label){text, FONT_SMALL, color}, true);
    cut_top(rest, px(ui, GAP_POINTS));
}

void form_problems(struct ui *ui, struct session *session, SDL_Rect *rest, const struct node *node)
{
    const struct problems *problems = &session->problems;
    for (size_t i = 0; node && i < problems->list.count; i++) {
        const struct problem *problem = &problems->list.items[i];
        if (problem_node_id(problem) == node_get_id(node)) {
            explain(ui, rest, problem->message + problem->what_at,
                    problem->is_error ? COLOR_ERROR : COLOR_ACCENT);
        }
    }
}

static void paint_swatch(struct ui *ui, SDL_Rect box, const char *text, bool is_hovered)
{
    uint32_t color;
    paint_framed_box(ui->painter, box, px(ui, 4), 1, is_hovered ? COLOR_TEXT : COLOR_RIM,
                     color_of_text(text, &color) ? color : COLOR_FIELD);
}

/* A wrong value is explained while it is typed, and never reaches the document. */
static void run_text(struct editor_ui *editor, SDL_Rect *rest, SDL_Rect box, struct slot slot,
                     int indent)
{
    struct ui *ui = &editor->ui;
    const struct node *node = slot_node(slot);
    const struct field *field = slot_field(slot);
    const char *value = node && node->text ? node->text : "";
    struct error error;
    bool is_wrong = ui->focus.id == id_of(slot) &&
                    !slot_takes(&editor->session, slot, ui->focus.edit.text, &error);
    struct typing typing = ui_text_field(
        ui, (struct text_field){id_of(slot), box, indent, 0, value,
                                field->fallback ? field->fallback : "optional", is_wrong});
    if (typing.state == TEXT_IDLE) {
        return;
    }
    if (typing.state != TEXT_LEFT) {
        scroll_reveal(&editor->inspector_scroll, box, ui->clip);
    }
    bool is_changed = strcmp(typing.text, value) != 0;
    if (is_changed && !slot_takes(&editor->session, slot, typing.text, &error)) {
        explain(ui, rest, error.message, COLOR_ERROR);
        if (typing.state == TEXT_LEFT) {
            log_message(&editor->session.log_sink, "%s stays as it was: %s",
                        title_of(slot.name).text, error.message);
        }
        return;
    }
    if (is_changed && typing.state != TEXT_TYPING) {
        slot_set(&editor->session, slot, typing.text);
    }
    if (typing.state == TEXT_ENTERED) {
        ui_blur(ui);
    }
}

static void run_color(struct editor_ui *editor, SDL_Rect *rest, SDL_Rect box, struct slot slot)
{
    struct ui *ui = &editor->ui;
    SDL_Rect swatch = {box.x + px(ui, 5), box.y + px(ui, 5), px(ui, SWATCH_POINTS),
                       box.h - px(ui, 10)};
    struct touch touch = ui_touch(ui, ui_id_of(slot.object, slot.name) + 2, swatch);
    run_text(editor, rest, box, slot, swatch.w + px(ui, 4));
    paint_swatch(ui, swatch, slot_text(slot).text, touch.hovered);
    if (touch.clicked) {
        slot_ask_color(&editor->overlay, &editor->ui, slot, box);
    }
}

/* A cue's choice that has no fixed default follows from its other fields; -1 for any other. */
static int implied_choice(struct session *session, struct slot slot)
{
    struct editing editing = session_editing(session);
    for (struct picked picked = {0}; next_picked(&editing, &picked);) {
        const struct variant *type = &picked.cue->type;
        if (picked.cue->node == slot.object && type->schema &&
            schema_field(type->schema, NULL, slot.name) == slot_field(slot)) {
            return *(const int *)((const char *)type->fields + slot_field(slot)->offset);
        }
    }
    return -1;
}

static void run_pair(struct ui *ui, struct session *session, SDL_Rect box, struct slot slot,
                     const char *const words[2], const char *const texts[2])
{
    struct short_string present = slot_text(slot);
    int chosen = strcasecmp(present.text, words[1]) == 0 ? 1
                 : strcasecmp(present.text, words[0]) == 0 || slot_field(slot)->kind == FIELD_FLAG
                     ? 0
                     : implied_choice(session, slot);
    int clicked = ui_segments(ui, id_of(slot), box, texts, 2, chosen);
    if (clicked >= 0 && clicked != chosen) {
        slot_set(session, slot, words[clicked]);
    }
}

static void run_choice(struct editor_ui *editor, SDL_Rect box, struct slot slot)
{
    const struct field *field = slot_field(slot);
    struct short_string present = slot_text(slot);
    if (!field->refers && !field_word(field, 2)) {
        const char *const words[] = {field_word(field, 0), field_word(field, 1)};
        run_pair(&editor->ui, &editor->session, box, slot, words,
                 (const char *const[]){title_of(words[0]).text, title_of(words[1]).text});
    } else if (ui_dropdown(&editor->ui, id_of(slot), box,
                           field->refers ? present.text : title_of(present.text).text,
                           COLOR_TEXT)) {
        slot_ask_choice(editor, slot, box);
    }
}

static void run_control(struct editor_ui *editor, SDL_Rect *rest, SDL_Rect box, struct slot slot)
{
    struct ui *ui = &editor->ui;
    const struct field *field = slot_field(slot);
    if (field->kind == FIELD_FLAG) {
        run_pair(&editor->ui, &editor->session, box, slot, (const char *const[]){"false", "true"},
                 (const char *const[]){"No", "Yes"});
    } else if (field->kind == FIELD_CHOICE || field->kind == FIELD_VARIANT || field->refers) {
        run_choice(editor, box, slot);
    } else if (field->kind == FIELD_COLOR) {
        run_color(editor, rest, box, slot);
    } else {
        bool is_file = field->kind == FIELD_PATH && strcmp(field->name, "file") == 0;
        if (is_file && ui_button(ui, slot.object, cut_right(&box, box.h), BUTTON_PLAIN, "…",
                                 "Choose a file")) {
            slot_ask_file(editor, slot);
        }
        cut_right(&box, is_file ? px(ui, 4) : 0);
        run_text(editor, rest, box, slot, 0);
    }
    form_problems(&editor->ui, &editor->session, rest, slot_node(slot));
}

void form_scalar(struct editor_ui *editor, SDL_Rect *rest, struct slot slot)
{
    bool is_moment = strcmp(slot.name, "at") == 0 && !node_field(slot.object, "for");
    run_control(editor, rest,
                form_label(&editor->ui, rest, is_moment ? "Time" : title_of(slot.name).text,
                           slot_field(slot)->help),
                slot);
}

static void run_palette(struct editor_ui *editor, SDL_Rect box, struct slot list)
{
    struct ui *ui = &editor->ui;
    size_t count = MIN(slot_item_count(list), MAX_LISTED);
    SDL_Rect presets = cut_right(&box, px(ui, SWATCH_POINTS));
    if (ui_button(ui, list.object, presets, BUTTON_QUIET, "", "Ready-made palettes")) {
        slot_ask_palette(&editor->overlay, &editor->ui, list, presets);
    }
    paint_sprite(ui->painter, SPRITE_ARROW_DOWN, box_centre(presets), 2 * px(ui, 4), COLOR_TEXT_DIM,
                 1);
    if (ui_button(ui, list.object, cut_right(&box, px(ui, SWATCH_POINTS)), BUTTON_QUIET, "+",
                  "Add a colour")) {
        slot_set(&editor->session, (struct slot){list.object, list.name, slot_item_count(list) + 1},
                 "white");
    }
    int pitch = MIN(px(ui, CONTROL_POINTS), box.w / (int)MAX(1, count));
    for (list.item = 1; list.item <= count; list.item++) {
        SDL_Rect swatch = box_inset(cut_left(&box, pitch), px(ui, 1));
        struct touch touch = ui_touch(ui, id_of(list), swatch);
        paint_swatch(ui, swatch, slot_text(list).text, touch.hovered);
        ui_tip(ui, swatch, "Click to change it; right-click to remove it");
        if (touch.clicked) {
            slot_ask_color(&editor->overlay, &editor->ui, list, swatch);
        } else if (touch.asked_menu && count > 1) {
            slot_set(&editor->session, list, "");
        }
    }
}

static void run_add_button(struct editor_ui *editor, SDL_Rect box, struct slot list)
{
    list.item = slot_item_count(list) + 1;
    const struct field *field = slot_field(list);
    if (!ui_button(&editor->ui, node_field(list.object, list.name), box, BUTTON_PLAIN, "Add",
                   NULL)) {
        return;
    }
    if (field->refers) {
        slot_ask_choice(editor, list, box);
    } else {
        slot_set(&editor->session, list,
                 field->sample ? field->sample : format_decimal(field->min).text);
    }
}

void form_list(struct editor_ui *editor, SDL_Rect *rest, struct slot list)
{
    struct ui *ui = &editor->ui;
    const struct field *field = slot_field(list);
    size_t count = slot_item_count(list);
    SDL_Rect box = form_label(&editor->ui, rest, title_of(list.name).text, field->help);
    if (field->schema->fields->kind == FIELD_COLOR) {
        run_palette(editor, box, list);
    } else if (count > MAX_LISTED || field->schema->fields->kind == FIELD_POSITION) {
        if (count > 0 &&
            ui_button(ui, field, cut_right(&box, px(ui, 64)), BUTTON_PLAIN, "Clear", NULL)) {
            slot_set(&editor->session, list, "");
        }
        ui_label(ui, box, FONT_BODY, count > 0 ? COLOR_TEXT : COLOR_TEXT_FAINT,
                 count > 0 ? format_text("%zu listed", count).text : "none");
    } else {
        for (struct slot item = {list.object, list.name, 1};
             item.item <= MIN(count, slot_item_count(list)); item.item++) {
            bool removes = ui_button(ui, slot_node(item), cut_right(&box, px(ui, SWATCH_POINTS)),
                                     BUTTON_QUIET, "×", "Remove");
            run_control(editor, rest, box, item);
            if (removes) {
                slot_set(&editor->session, item, "");
            }
            box = form_label(&editor->ui, rest, "", "");
        }
        run_add_button(editor, box, list);
    }
    form_problems(&editor->ui, &editor->session, rest, slot_node(list));
}
