#include "editor/panels/inspector/form_row.h"

#include <ctype.h>
#include <string.h>

#include "editor/actions/field_popups.h"
#include "editor/actions/overlay.h"
#include "editor/model/fields.h"
#include "editor/panels/inspector/number_row.h"
#include "editor/ui/widgets/text_field.h"

enum { LABEL_POINTS = 104, GAP_POINTS = 6, SWATCH_POINTS = 22, MAX_LISTED = 64 };

SDL_Rect form_label(struct ui *ui, SDL_Rect *rest, const char *text, const char *help)
{
    SDL_Rect row = cut_top(rest, px(ui, CONTROL_POINTS));
    SDL_Rect label = cut_left(&row, px(ui, LABEL_POINTS));
    struct short_string tooltip = format_text("%s", help);
    tooltip.text[0] = (char)toupper((unsigned char)tooltip.text[0]);
    cut_top(rest, px(ui, GAP_POINTS));
    cut_right(&label, px(ui, 2));
    ui_label(ui, label, FONT_BODY, COLOR_TEXT_DIM, text);
    ui_tooltip(ui, label, tooltip.text[0] ? tooltip.text : NULL);
    return row;
}

static void paint_message(struct ui *ui, SDL_Rect *rest, const char *text, uint32_t color)
{
    ui_paragraph(ui, rest, (struct label){text, FONT_SMALL, color}, true);
    cut_top(rest, px(ui, GAP_POINTS));
}

void form_problems(struct ui *ui, const struct problems *problems, SDL_Rect *rest,
                   const struct node *node)
{
    for (size_t i = 0; node && i < problems->list.count; i++) {
        const struct problem *problem = &problems->list.items[i];
        if (problem->node_id == node->id) {
            paint_message(ui, rest, problem->message + problem->description_offset,
                          problem->is_error ? COLOR_ERROR : COLOR_ACCENT);
        }
    }
}

static void paint_swatch(struct ui *ui, SDL_Rect box, const char *text, bool is_hovered)
{
    uint32_t color;
    paint_framed_box(ui->painter, box, px(ui, 4), 1, is_hovered ? COLOR_TEXT : COLOR_BORDER,
                     color_of_text(text, &color) ? color : COLOR_FIELD);
}

/* An invalid value shows its error while it is typed, and is never written to the document. */
static void run_text(struct editor_ui *editor, SDL_Rect *rest, SDL_Rect box, struct field_ref ref,
                     int left_inset)
{
    struct ui *ui = &editor->ui;
    const struct node *node = field_ref_node(ref);
    const struct field *field = field_ref_field(ref);
    const bool is_mixed = field_ref_is_mixed(editor, ref);
    const char *value = node && node->text && !is_mixed ? node->text : "";
    struct error error;
    bool is_invalid = ui->focus.id == field_ref_id(ref) &&
                      strcmp(ui->focus.edit.text, value) != 0 &&
                      !field_ref_validate(&editor->session, ref, ui->focus.edit.text, &error);
    struct typing typing =
        ui_text_field(ui, (struct text_field){field_ref_id(ref), box, left_inset, 0, value,
                                              is_mixed             ? "mixed"
                                              : field->fallback    ? field->fallback
                                              : field->required    ? "needed"
                                              : box.w < px(ui, 80) ? "none"
                                                                   : "optional",
                                              is_invalid});
    if (typing.state == TEXT_IDLE) {
        return;
    }
    if (typing.state != TEXT_LEFT) {
        scroll_reveal(&editor->inspector_scroll, box, ui->clip);
    }
    bool is_changed = strcmp(typing.text, value) != 0;
    if (is_changed && !field_ref_validate(&editor->session, ref, typing.text, &error)) {
        paint_message(ui, rest, error.message, COLOR_ERROR);
        if (typing.state == TEXT_LEFT) {
            log_message(&editor->session.log_sink, "%s was not changed: %s",
                        title_of(ref.name).text, error.message);
        }
        return;
    }
    if (is_changed && typing.state != TEXT_TYPING) {
        field_ref_commit(editor, ref, typing.text);
    }
    if (typing.state == TEXT_ENTERED) {
        ui_blur(ui);
    }
}

static void run_color(struct editor_ui *editor, SDL_Rect *rest, SDL_Rect box, struct field_ref ref)
{
    struct ui *ui = &editor->ui;
    SDL_Rect swatch = {box.x + px(ui, 5), box.y + px(ui, 5), px(ui, SWATCH_POINTS),
                       box.h - px(ui, 10)};
    struct ui_response response = ui_interact(ui, ui_id_of(ref.object, ref.name) + 2, swatch);
    run_text(editor, rest, box, ref, swatch.w + px(ui, 4));
    paint_swatch(ui, swatch, field_ref_is_mixed(editor, ref) ? "" : field_ref_text(ref).text,
                 response.hovered);
    if (response.clicked) {
        open_color_picker(&editor->overlay, ui, ref, box);
    }
}

/* Returns the value of a cue's choice field whose default depends on its other fields, or -1. */
static int implied_choice(struct session *session, struct field_ref ref)
{
    struct edit_context context = session_edit_context(session);
    for (struct cue_iterator iterator = {0}; next_selected_cue(&context, &iterator);) {
        const struct variant *type = &iterator.cue->type;
        if (iterator.cue->node == ref.object && type->schema &&
            schema_field(type->schema, NULL, ref.name) == field_ref_field(ref)) {
            return *(const int *)((const char *)type->fields + field_ref_field(ref)->offset);
        }
    }
    return -1;
}

static void run_pair(struct editor_ui *editor, SDL_Rect box, struct field_ref ref,
                     const char *const words[2], const char *const texts[2])
{
    struct short_string current = field_ref_text(ref);
    int chosen =
        strcasecmp(current.text, words[1]) == 0 ? 1
        : strcasecmp(current.text, words[0]) == 0 || field_ref_field(ref)->kind == FIELD_FLAG
            ? 0
            : implied_choice(&editor->session, ref);
    chosen = field_ref_is_mixed(editor, ref) ? -1 : chosen;
    int clicked = ui_segments(&editor->ui, field_ref_id(ref), box, texts, 2, chosen);
    if (clicked >= 0 && clicked != chosen) {
        field_ref_commit(editor, ref, words[clicked]);
    }
}

static void run_choice(struct editor_ui *editor, SDL_Rect box, struct field_ref ref)
{
    const struct field *field = field_ref_field(ref);
    struct short_string current = field_ref_text(ref);
    if (field->refers == REFERS_SUPPLY && !current.text[0]) {
        current = format_text("Default");
    }
    const bool is_mixed = field_ref_is_mixed(editor, ref);
    if (!field->refers && !field_word(field, 2)) {
        const char *const words[] = {field_word(field, 0), field_word(field, 1)};
        run_pair(editor, box, ref, words,
                 (const char *const[]){title_of(words[0]).text, title_of(words[1]).text});
    } else if (ui_dropdown(&editor->ui, field_ref_id(ref), box,
                           is_mixed        ? "mixed"
                           : field->refers ? current.text
                                           : title_of(current.text).text,
                           is_mixed ? COLOR_TEXT_FAINT : COLOR_TEXT)) {
        open_choice_menu(editor, ref, box);
    }
}

static void run_control(struct editor_ui *editor, SDL_Rect *rest, SDL_Rect box,
                        struct field_ref ref)
{
    struct ui *ui = &editor->ui;
    const struct field *field = field_ref_field(ref);
    if (field->kind == FIELD_FLAG) {
        run_pair(editor, box, ref, (const char *const[]){"false", "true"},
                 (const char *const[]){"No", "Yes"});
    } else if (field->kind == FIELD_CHOICE || field->kind == FIELD_VARIANT || field->refers) {
        run_choice(editor, box, ref);
    } else if (field->kind == FIELD_COLOR) {
        run_color(editor, rest, box, ref);
    } else {
        bool is_file = field->kind == FIELD_PATH &&
                       (strcmp(field->name, "file") == 0 || strcmp(field->name, "font") == 0);
        if (is_file &&
            ui_button(ui, ref.object, cut_right(&box, box.h), BUTTON_PLAIN, "…", "Choose a file")) {
            open_file_chooser(editor, ref);
        }
        cut_right(&box, is_file ? px(ui, 4) : 0);
        run_text(editor, rest, box, ref, 0);
    }
    form_problems(ui, &editor->session.problems, rest, field_ref_node(ref));
}

void form_scalar(struct editor_ui *editor, SDL_Rect *rest, struct field_ref ref)
{
    bool is_moment = strcmp(ref.name, "at") == 0 && !node_field(ref.object, "for");
    SDL_Rect label = {rest->x, rest->y, px(&editor->ui, LABEL_POINTS),
                      px(&editor->ui, CONTROL_POINTS)};
    SDL_Rect box = form_label(&editor->ui, rest, is_moment ? "Time" : title_of(ref.name).text,
                              field_ref_field(ref)->help);
    if (number_row_run(editor, ref, label, &box)) {
        run_control(editor, rest, box, ref);
    }
}

static void run_palette(struct editor_ui *editor, SDL_Rect box, struct field_ref list)
{
    struct ui *ui = &editor->ui;
    size_t count = MIN(field_ref_item_count(list), MAX_LISTED);
    SDL_Rect presets = cut_right(&box, px(ui, SWATCH_POINTS));
    if (ui_button(ui, list.object, presets, BUTTON_QUIET, "", "Preset palettes")) {
        open_palette_menu(&editor->overlay, ui, list, presets);
    }
    paint_sprite(ui->painter, SPRITE_ARROW_DOWN, box_centre(presets), 2 * px(ui, 4), COLOR_TEXT_DIM,
                 1);
    if (ui_button(ui, list.object, cut_right(&box, px(ui, SWATCH_POINTS)), BUTTON_QUIET, "+",
                  "Add a colour")) {
        field_ref_commit(editor,
                         (struct field_ref){list.object, list.name, field_ref_item_count(list) + 1},
                         "white");
    }
    int pitch = MIN(px(ui, CONTROL_POINTS), box.w / (int)MAX(1, count));
    for (list.item = 1; list.item <= count; list.item++) {
        SDL_Rect swatch = box_inset(cut_left(&box, pitch), px(ui, 1));
        struct ui_response response = ui_interact(ui, field_ref_id(list), swatch);
        paint_swatch(ui, swatch, field_ref_text(list).text, response.hovered);
        ui_tooltip(ui, swatch, "Click to change it; right-click to remove it");
        if (response.clicked) {
            open_color_picker(&editor->overlay, ui, list, swatch);
        } else if (response.right_clicked && count > 1) {
            field_ref_commit(editor, list, "");
        }
    }
}

static void run_add_button(struct editor_ui *editor, SDL_Rect box, struct field_ref list)
{
    list.item = field_ref_item_count(list) + 1;
    const struct field *field = field_ref_field(list);
    if (!ui_button(&editor->ui, node_field(list.object, list.name), box, BUTTON_PLAIN, "Add",
                   NULL)) {
        return;
    }
    if (field->refers) {
        open_choice_menu(editor, list, box);
    } else {
        field_ref_commit(editor, list,
                         field->sample ? field->sample : format_decimal(field->min).text);
    }
}

bool form_only_counts(const struct field *list)
{
    return list == schema_field(&tempo_schema, NULL, list->name);
}

void form_list(struct editor_ui *editor, SDL_Rect *rest, struct field_ref list)
{
    struct ui *ui = &editor->ui;
    const struct field *field = field_ref_field(list);
    size_t count = field_ref_item_count(list);
    SDL_Rect box = form_label(ui, rest,
                              format_text("%s%s", title_of(list.name).text,
                                          field_ref_is_mixed(editor, list) ? " (mixed)" : "")
                                  .text,
                              field->help);
    if (field->schema->fields->kind == FIELD_COLOR) {
        run_palette(editor, box, list);
    } else if (count > MAX_LISTED || form_only_counts(field)) {
        if (count > 0 &&
            ui_button(ui, field, cut_right(&box, px(ui, 64)), BUTTON_PLAIN, "Clear", NULL)) {
            field_ref_commit(editor, list, "");
        }
        ui_label(ui, box, FONT_BODY, count > 0 ? COLOR_TEXT : COLOR_TEXT_FAINT,
                 count > 0 ? format_text("%zu listed", count).text : "none");
    } else {
        for (struct field_ref item = {list.object, list.name, 1};
             item.item <= MIN(count, field_ref_item_count(list)); item.item++) {
            bool removes =
                ui_button(ui, field_ref_node(item), cut_right(&box, px(ui, SWATCH_POINTS)),
                          BUTTON_QUIET, "×", "Remove");
            run_control(editor, rest, box, item);
            if (removes) {
                field_ref_commit(editor, item, "");
            }
            box = form_label(ui, rest, "", "");
        }
        run_add_button(editor, box, list);
    }
    form_problems(ui, &editor->session.problems, rest, field_ref_node(list));
}
