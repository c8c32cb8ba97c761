/* The rig panel: a tree of buses, devices and fixtures, then the groups and patterns. */
#include "devices/chips/chip_table.h"
#include "editor/actions/actions.h"
#include "editor/actions/cue_actions.h"
#include "editor/actions/overlay.h"
#include "editor/actions/rig_actions.h"
#include "editor/model/references.h"
#include "editor/model/rig_edits.h"
#include "editor/panels/panels.h"

enum { ROW_POINTS = 24, INDENT_POINTS = 12 };

static const struct {
    const char *text, *hint;
    action_fn *run;
} additions[] = {
    {"Lamps…", "click to place each", ask_for_lamps},
    {"Strip…", "over as many chips as it needs", ask_for_strip},
    {"Matrix…", "for text and images", ask_for_matrix},
    {"Group", "of the selected fixtures", make_group},
};

/* The menu's values number the additions above, then the types of bus, and then the chips. */
enum { FIRST_BUS = COUNT_OF(additions), FIRST_CHIP = FIRST_BUS + BUS_TYPE_COUNT };

static void add_chosen(struct editor_ui *editor, const struct menu_item *item)
{
    struct edit_context context = session_edit_context(&editor->session);
    if (item->value < FIRST_BUS) {
        additions[item->value].run(editor);
        return;
    }
    if (item->value < FIRST_CHIP) {
        edit_add_bus(&context, (enum bus_type)(item->value - FIRST_BUS));
    } else {
        edit_add_device(&context, chip_at((size_t)(item->value - FIRST_CHIP)));
    }
    session_commit(&editor->session, "Add to rig");
}

static void ask_what_to_add(struct editor_ui *editor, SDL_Rect anchor)
{
    struct menu *menu = overlay_menu(&editor->overlay, &editor->ui, anchor, add_chosen);
    for (size_t i = 0; i < COUNT_OF(additions); i++) {
        struct menu_item *item = menu_add(menu, additions[i].text, (int)i);
        SDL_strlcpy(item->hint, additions[i].hint, sizeof item->hint);
        item->is_disabled =
            additions[i].run != make_group && !action_is_available(editor, additions[i].run);
    }
    for (size_t i = 0; chip_at(i); i++) {
        struct menu_item *item = menu_add(menu, chip_at(i)->label, FIRST_CHIP + (int)i);
        SDL_snprintf(item->hint, sizeof item->hint, "%u channels, %s", chip_at(i)->channels,
                     bus_type_label(chip_at(i)->bus));
        item->has_separator = i == 0;
    }
    for (enum bus_type type = 0; type < BUS_TYPE_COUNT; type++) {
        menu_add(menu, format_text("%s bus", bus_type_label(type)).text, FIRST_BUS + (int)type)
            ->has_separator = type == 0;
    }
}

static void handle_row_input(struct editor_ui *editor, const struct node *object,
                             struct ui_response response)
{
    struct edit_context context = session_edit_context(&editor->session);
    if (response.double_clicked && reference_defined_by(object) == REFERS_TARGET) {
        edit_add_track(&context, field_text(object, "name"));
        session_commit(&editor->session, "Add track");
    } else if (response.double_clicked && node_is_a(object, "pattern")) {
        open_pattern(editor);
    } else if (response.pressed && editor->ui.modifiers & (KMOD_SHIFT | KMOD_CTRL)) {
        selection_toggle(context.selection, object);
    } else if (response.pressed ||
               (response.right_clicked && !selection_has(context.selection, object))) {
        selection_set(context.selection, object);
    }
    if (response.right_clicked) {
        actions_open_context_menu(editor);
    }
}

static void run_row(struct editor_ui *editor, SDL_Rect *rest, const struct node *object, int depth,
                    struct short_string note)
{
    struct ui *ui = &editor->ui;
    SDL_Rect row = cut_top(rest, px(ui, ROW_POINTS));
    if (object == editor->scroll_target) {
        scroll_reveal(&editor->rig_scroll, row, ui->clip);
    }
    if (!SDL_HasIntersection(&row, &ui->clip)) {
        return;
    }
    struct ui_response response = ui_interact(ui, ui_id_of(object, "row"), row);
    bool is_selected = selection_has(&editor->session.selection, object);
    handle_row_input(editor, object, response);
    if (is_selected || response.hovered) {
        paint_rounded_box(ui->painter, row, px(ui, 4), is_selected ? COLOR_BORDER : COLOR_POPUP);
    }
    ui_tooltip(ui, row,
               reference_defined_by(object) == REFERS_TARGET
                   ? "Double-click to add a track for it. J shows its tracks"
               : node_is_a(object, "pattern") ? "Double-click to open it"
                                              : NULL);
    row = box_centred(row, row.w - px(ui, 16), row.h);
    cut_left(&row, depth * px(ui, INDENT_POINTS));
    struct label aside = {note.text, FONT_SMALL, COLOR_TEXT_DIM};
    struct label name = {field_text(object, "name"),
                         node_is_a(object, "bus") ? FONT_BOLD : FONT_BODY, COLOR_TEXT};
    paint_label(
        ui->fonts, aside,
        cut_right(&row, MIN(label_width(ui->fonts, aside),
                            row.w - MIN(label_width(ui->fonts, name), row.w * 2 / 3) - px(ui, 6))),
        ALIGN_RIGHT);
    paint_label(ui->fonts, name, row, ALIGN_LEFT);
}

static struct short_string describe_fixture(const struct fixture *fixture)
{
    return fixture->count > 1 ? format_text("%d %s", fixture->count, fixture->colors)
                              : format_text("%s", fixture->colors);
}

/* A fixture has its row under the device that it starts on, and only a note under the others. */
static void paint_continued_fixture(struct ui *ui, SDL_Rect *rest, const struct patch_span *span)
{
    const struct fixture *fixture = span->fixture;
    SDL_Rect row = cut_top(rest, px(ui, ROW_POINTS));
    if (SDL_HasIntersection(&row, &ui->clip)) {
        cut_left(&row, px(ui, 8) + 2 * px(ui, INDENT_POINTS));
        ui_label(ui, row, FONT_SMALL, COLOR_TEXT_DIM,
                 format_text("%s, from pixel %zu", field_text(fixture->node, "name"),
                             span->fixture_channel / fixture->width + 1)
                     .text);
    }
}

static void run_device(struct editor_ui *editor, SDL_Rect *rest, const struct device *device)
{
    const char *chip = device->chip ? device->chip->label : "?";
    run_row(editor, rest, device->node, 1,
            node_find(device->node, "address")
                ? format_text("%s %02Xh", chip, (unsigned)device->address)
                : format_text("%s", chip));
    for (size_t i = 0; i < device->spans.count; i++) {
        const struct patch_span *span = &device->spans.items[i];
        if (span->fixture_channel == 0) {
            run_row(editor, rest, span->fixture->node, 2, describe_fixture(span->fixture));
        } else {
            paint_continued_fixture(&editor->ui, rest, span);
        }
    }
}

static void run_tree(struct editor_ui *editor, SDL_Rect *rest)
{
    const struct rig *rig = &editor->session.outline.show->rig;
    for (size_t i = 0; i < rig->buses.count; i++) {
        const struct bus *bus = &rig->buses.items[i];
        run_row(editor, rest, bus->node, 0,
                format_text("%s %s", bus_type_label((enum bus_type)bus->type),
                            format_hertz(bus->clock_hz).text));
        for (size_t j = 0; j < bus->devices.count; j++) {
            run_device(editor, rest, bus->devices.items[j]);
        }
    }
    for (size_t i = 0; i < rig->devices.count; i++) {
        if (!rig->devices.items[i].bus) {
            run_device(editor, rest, &rig->devices.items[i]);
        }
    }
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        if (rig->fixtures.items[i].spans.count == 0) {
            run_row(editor, rest, rig->fixtures.items[i].node, 0, format_text("not patched"));
        }
    }
}

static void paint_heading(struct ui *ui, SDL_Rect *rest, const char *text, size_t count)
{
    if (count > 0) {
        cut_top(rest, px(ui, 12));
        ui_label(ui,
                 box_centred(cut_top(rest, px(ui, ROW_POINTS)), rest->w - px(ui, 16),
                             px(ui, ROW_POINTS)),
                 FONT_CAPTION, COLOR_TEXT_DIM, text);
    }
}

static void run_lists(struct editor_ui *editor, SDL_Rect *rest)
{
    const struct show *show = editor->session.outline.show;
    paint_heading(&editor->ui, rest, "GROUPS", show->rig.groups.count);
    for (size_t i = 0; i < show->rig.groups.count; i++) {
        size_t pixels = show->rig.groups.items[i].target.pixel_count;
        run_row(editor, rest, show->rig.groups.items[i].node, 0,
                format_text("%zu pixel%s", pixels, plural(pixels)));
    }
    paint_heading(&editor->ui, rest, "PATTERNS", show->patterns.count);
    for (size_t i = 0; i < show->patterns.count; i++) {
        run_row(editor, rest, show->patterns.items[i].node, 0,
                format_text("%s", field_text(show->patterns.items[i].node, "for")));
    }
}

void rig_panel_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    paint_box(ui->painter, cut_right(&box, 1), COLOR_SEPARATOR);
    paint_box(ui->painter, box, COLOR_PANEL);
    SDL_Rect header = box_centred(cut_top(&box, px(ui, 40)), box.w - px(ui, 16), px(ui, 22));
    SDL_Rect add = cut_right(&header, px(ui, 56));
    if (ui_button(ui, &editor->rig_scroll, add, BUTTON_PLAIN, "+ Add",
                  "A fixture, a group, a chip or a bus")) {
        ask_what_to_add(editor, add);
    }
    if (ui_button(ui, &editor->rig_scroll, cut_right(&header, px(ui, 72)), BUTTON_QUIET, "Settings",
                  "Gamma, power, the photo and the sound output")) {
        selection_set(&editor->session.selection, editor->session.outline.show->rig.node);
    }
    cut_left(&header, px(ui, 8));
    ui_label(ui, header, FONT_CAPTION, COLOR_TEXT_DIM, "RIG");

    ui_scroll(ui, &editor->rig_scroll, box);
    SDL_Rect before = ui_clip(ui, box);
    SDL_Rect rest = {box.x + px(ui, 8), box.y - editor->rig_scroll.offset, box.w - px(ui, 18), 0};
    run_tree(editor, &rest);
    run_lists(editor, &rest);
    editor->rig_scroll.length = px(ui, 8) - rest.h;
    ui_scroll_paint(ui, &editor->rig_scroll, box);
    ui_unclip(ui, before);
}
