#include "editor/actions/rig_actions.h"

#include "devices/chips/chip_table.h"
#include "editor/actions/overlay.h"
#include "editor/model/align_edits.h"
#include "editor/model/references.h"
#include "editor/model/rig_edits.h"

static void accept_chips(struct editor_ui *editor)
{
    session_commit(&editor->session, editor->overlay.step_name);
}

static void refuse_chips(struct editor_ui *editor)
{
    editor->stage.wants_fit = !editor->stage.is_zoomed;
    document_revert_pending(&editor->session.document);
}

void commit_or_offer_chips(struct editor_ui *editor, const char *name)
{
    const struct rig *rig = &editor->session.outline.show->rig;
    const struct node *devices = node_find(rig->node, "devices");
    if (!devices || node_count(devices) <= rig->devices.count ||
        !editor->session.outline.is_valid) {
        session_commit(&editor->session, name);
        return;
    }
    const struct node *last = devices->last_child;
    const size_t added = node_count(devices) - rig->devices.count;
    struct dialog dialog = {.buttons = {{"Add", accept_chips}, {"Cancel", refuse_chips}}};
    SDL_snprintf(dialog.title, sizeof dialog.title, "Add %zu chip%s?", added, plural(added));
    SDL_snprintf(
        dialog.text, sizeof dialog.text,
        "The rig has too few free channels. Each new chip is a %s with the same settings.",
        chip_at((size_t)field_find_word(node_field(last, "chip"), field_text(last, "chip")))
            ->label);
    overlay_dialog(&editor->overlay, &editor->ui, &dialog);
    editor->overlay.step_name = name;
}

static void ask_for_fixtures(struct editor_ui *editor, struct new_fixtures suggested)
{
    overlay_open(&editor->overlay, &editor->ui, OVERLAY_NEW_FIXTURES);
    editor->overlay.new_fixtures = suggested;
    editor->overlay.error.message[0] = '\0';
    editor->ui.wanted_focus = ui_id_of(&editor->overlay.new_fixtures.count, "number");
}

void ask_for_lamps(struct editor_ui *editor)
{
    ask_for_fixtures(editor, (struct new_fixtures){NEW_LAMPS, 1, 1, false});
}

void ask_for_strip(struct editor_ui *editor)
{
    ask_for_fixtures(editor, (struct new_fixtures){NEW_STRIP, 10, 1, true});
}

void ask_for_matrix(struct editor_ui *editor)
{
    ask_for_fixtures(editor, (struct new_fixtures){NEW_MATRIX, 16, 8, true});
}

bool add_new_fixtures(struct editor_ui *editor, struct error *error)
{
    struct session *session = &editor->session;
    struct stage_panel *stage = &editor->stage;
    struct edit_context context = session_edit_context(session);
    if (!edit_add_fixtures(&context, editor->overlay.new_fixtures, error)) {
        document_revert_pending(&session->document);
        return false;
    }
    stage->to_place.count = stage->placed_count = 0;
    for (struct node *node = NULL; (node = next_named(&session->document, REFERS_TARGET, node));) {
        if (selection_has(&session->selection, node) && !ARRAY_PUSH(&stage->to_place, node)) {
            break; /* the rest stay where they are */
        }
    }
    stage->wants_fit = true;
    overlay_close(&editor->overlay);
    commit_or_offer_chips(editor, "Add fixtures");
    return true;
}

void duplicate_in_rig(struct editor_ui *editor)
{
    struct session *session = &editor->session;
    struct edit_context context = session_edit_context(session);
    const bool is_device = node_is_a(session->selection.primary, "device");
    struct error error;
    editor->stage.wants_reveal = true;
    if (!edit_duplicate_in_rig(&context, &error)) {
        document_revert_pending(&session->document);
        log_message(&session->log_sink, "%s", error.message);
    } else if (is_device) {
        session_commit(session, "Duplicate");
    } else {
        commit_or_offer_chips(editor, "Duplicate");
    }
}

static const struct {
    const char *text;
    struct arrangement arrangement;
} arrangements[] = {
    {"Align left edges", {ARRANGE_START, false}},
    {"Align centres in a column", {ARRANGE_CENTRE, false}},
    {"Align right edges", {ARRANGE_END, false}},
    {"Distribute across", {ARRANGE_EVENLY, false}},
    {"Align top edges", {ARRANGE_START, true}},
    {"Align centres in a row", {ARRANGE_CENTRE, true}},
    {"Align bottom edges", {ARRANGE_END, true}},
    {"Distribute down", {ARRANGE_EVENLY, true}},
};

static void arrange(struct editor_ui *editor, const struct menu_item *item)
{
    struct edit_context context = session_edit_context(&editor->session);
    picked_pixels_prune(&editor->stage.picked, &context.show->rig);
    edit_arrange(&context, &editor->stage.picked, arrangements[item->value].arrangement);
    session_commit(&editor->session, arrangements[item->value].text);
}

void ask_for_arrangement(struct editor_ui *editor)
{
    struct menu *menu =
        overlay_menu(&editor->overlay, &editor->ui, at_pointer(&editor->ui), arrange);
    for (size_t i = 0; i < COUNT_OF(arrangements); i++) {
        menu_add(menu, arrangements[i].text, (int)i)->has_separator =
            i == COUNT_OF(arrangements) / 2;
    }
}

void toggle_pixel_tool(struct editor_ui *editor)
{
    editor->stage.picks_pixels = !editor->stage.picks_pixels;
    editor->stage.picked.list.count = 0;
}

bool has_pixel_tool(const struct editor_ui *editor)
{
    return editor->stage.picks_pixels;
}

void make_group(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    if (editor->stage.picked.list.count > 0) {
        edit_group_pixels(&context, &editor->stage.picked);
    } else {
        edit_add_group(&context, "group");
    }
    editor->stage.picked.list.count = 0;
    session_commit(&editor->session, "Make group");
}

void make_track(struct editor_ui *editor)
{
    struct edit_context context = session_edit_context(&editor->session);
    if (editor->stage.picked.list.count > 0) {
        edit_track_pixels(&context, &editor->stage.picked);
    } else {
        if (context.selection->nodes.count > 1) {
            edit_add_group(&context, "group");
        }
        edit_add_track(&context, field_text(context.selection->primary, "name"));
    }
    editor->stage.picked.list.count = 0;
    session_commit(&editor->session, "Make track");
}

void show_its_tracks(struct editor_ui *editor)
{
    editor->timeline.filter =
        format_text("%s", field_text(editor->session.selection.primary, "name"));
    editor->timeline.lane_scroll.offset = 0;
}

void fit_stage(struct editor_ui *editor)
{
    editor->stage.wants_fit = true;
}
