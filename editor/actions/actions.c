#include "editor/actions/actions.h"

#include "editor/actions/cue_actions.h"
#include "editor/actions/edit_actions.h"
#include "editor/actions/file_actions.h"
#include "editor/actions/import_export_actions.h"
#include "editor/actions/media_actions.h"
#include "editor/actions/overlay.h"
#include "editor/actions/rig_actions.h"
#include "editor/actions/tempo_actions.h"
#include "editor/actions/view_actions.h"
#include "editor/model/references.h"
#include "engine/show/patterns.h"

#define CTRL KMOD_CTRL
#define SHIFT KMOD_SHIFT

static const struct action actions[] = {
    {MENU_FILE, "New show", SDLK_n, CTRL, NEEDS_NOTHING, new_show, false, NULL},
    {MENU_FILE, "Open…", SDLK_o, CTRL, NEEDS_NOTHING, open_show, false, NULL},
    {MENU_FILE, "Save", SDLK_s, CTRL, NEEDS_SHOW, save_show, true, NULL},
    {MENU_FILE, "Save as…", SDLK_s, CTRL | SHIFT, NEEDS_SHOW, save_show_as, false, NULL},
    {MENU_FILE, "Import…", SDLK_i, CTRL, NEEDS_NOTHING, import_show, false, NULL},
    {MENU_FILE, "Export…", SDLK_e, CTRL, NEEDS_VALID_SHOW, export_show, false, NULL},
    {MENU_FILE, "Choose audio…", 0, 0, NEEDS_SHOW, choose_audio, true, NULL},
    {MENU_FILE, "Choose stage photo…", 0, 0, NEEDS_SHOW, choose_photo, false, NULL},
    {MENU_FILE, "Close", SDLK_w, CTRL, NEEDS_SHOW, close_show, true, NULL},
    {MENU_FILE, "Quit", SDLK_q, CTRL, NEEDS_NOTHING, quit_editor, false, NULL},

    {MENU_EDIT, "Undo", SDLK_z, CTRL, NEEDS_UNDO, undo_edit, false, NULL},
    {MENU_EDIT, "Redo", SDLK_z, CTRL | SHIFT, NEEDS_REDO, redo_edit, false, NULL},
    {MENU_EDIT, "Cut", SDLK_x, CTRL, NEEDS_CUES, cut_cues, true, NULL},
    {MENU_EDIT, "Copy", SDLK_c, CTRL, NEEDS_CUES, copy_cues, false, NULL},
    {MENU_EDIT, "Paste at playhead", SDLK_v, CTRL, NEEDS_SHOW, paste_cues, false, NULL},
    {MENU_EDIT, "Duplicate", SDLK_d, CTRL, NEEDS_COPYABLE, duplicate_selected, false, NULL},
    {MENU_EDIT, "Delete", SDLK_DELETE, 0, NEEDS_SELECTION, delete_selected, false, NULL},
    {MENU_EDIT, "Select all cues", SDLK_a, CTRL, NEEDS_SHOW, select_all_cues, true, NULL},
    {MENU_EDIT, "Show settings", SDLK_ESCAPE, 0, NEEDS_SHOW, select_nothing, false, NULL},

    {MENU_CUE, "Add cue at playhead…", SDLK_a, 0, NEEDS_SHOW, ask_for_cue, false, NULL},
    {MENU_CUE, "Split at playhead", SDLK_s, 0, NEEDS_CUES, split_cues, false, NULL},
    {MENU_CUE, "Repeat to end", SDLK_r, 0, NEEDS_CUES, repeat_to_end, false, NULL},
    {MENU_CUE, "Loop selected cues", SDLK_l, SHIFT, NEEDS_CUES, toggle_selection_loop, false,
     is_looping_selection},
    {MENU_CUE, "Bring to front", SDLK_UP, SHIFT, NEEDS_CUES, bring_to_front, true, NULL},
    {MENU_CUE, "Send to back", SDLK_DOWN, SHIFT, NEEDS_CUES, send_to_back, false, NULL},
    {MENU_CUE, "Move earlier", SDLK_LEFT, SHIFT, NEEDS_CUES, nudge_earlier, false, NULL},
    {MENU_CUE, "Move later", SDLK_RIGHT, SHIFT, NEEDS_CUES, nudge_later, false, NULL},
    {MENU_CUE, "Make pattern", SDLK_g, CTRL, NEEDS_CUES, make_pattern, true, NULL},
    {MENU_CUE, "Open pattern", 0, 0, NEEDS_PATTERN, open_pattern, false, NULL},
    {MENU_CUE, "Unpack pattern", SDLK_g, CTRL | SHIFT, NEEDS_PATTERN_CUES, unpack_patterns, false,
     NULL},
    {MENU_CUE, "Add track…", SDLK_t, 0, NEEDS_SHOW, ask_for_track, true, NULL},
    {MENU_CUE, "Put tracks in a folder", 0, 0, NEEDS_TRACKS, put_in_folder, false, NULL},
    {MENU_CUE, "Add mark at playhead", SDLK_m, 0, NEEDS_SHOW, add_mark, false, NULL},

    {MENU_MUSIC, "Find beats", 0, 0, NEEDS_AUDIO, find_beats, false, NULL},
    {MENU_MUSIC, "Find sections and accents", 0, 0, NEEDS_AUDIO, find_sections, false, NULL},
    {MENU_MUSIC, "Draft from the music", 0, 0, NEEDS_AUDIO, draft_show, false, NULL},
    {MENU_MUSIC, "Tap tempo", SDLK_k, 0, NEEDS_SHOW, tap_tempo, false, NULL},
    {MENU_MUSIC, "Double tempo", SDLK_UP, CTRL, NEEDS_TEMPO, double_tempo, true, NULL},
    {MENU_MUSIC, "Halve tempo", SDLK_DOWN, CTRL, NEEDS_TEMPO, halve_tempo, false, NULL},
    {MENU_MUSIC, "Shift ½ beat earlier", SDLK_LEFT, CTRL, NEEDS_TEMPO, shift_beats_earlier, false,
     NULL},
    {MENU_MUSIC, "Shift ½ beat later", SDLK_RIGHT, CTRL, NEEDS_TEMPO, shift_beats_later, false,
     NULL},
    {MENU_MUSIC, "A bar starts here", SDLK_b, SHIFT, NEEDS_TEMPO, start_bar_here, true, NULL},
    {MENU_MUSIC, "Align all bars to here", SDLK_b, CTRL, NEEDS_TEMPO, align_bars_here, false, NULL},
    {MENU_MUSIC, "Change metre from here…", 0, 0, NEEDS_TEMPO, ask_for_metre, false, NULL},

    {MENU_RIG, "Add lamps…", 0, 0, NEEDS_NO_ERRORS, ask_for_lamps, false, NULL},
    {MENU_RIG, "Add a strip…", 0, 0, NEEDS_NO_ERRORS, ask_for_strip, false, NULL},
    {MENU_RIG, "Add a matrix…", 0, 0, NEEDS_NO_ERRORS, ask_for_matrix, false, NULL},
    {MENU_RIG, "Pick pixels", SDLK_x, 0, NEEDS_SHOW, toggle_pixel_tool, true, has_pixel_tool},
    {MENU_RIG, "Align or distribute…", 0, 0, NEEDS_SEVERAL_LIGHTS, ask_for_arrangement, false,
     NULL},
    {MENU_RIG, "Make group", SDLK_g, 0, NEEDS_LIGHTS, make_group, false, NULL},
    {MENU_RIG, "Make track", SDLK_t, SHIFT, NEEDS_LIGHTS, make_track, false, NULL},
    {MENU_RIG, "Show its tracks", SDLK_j, 0, NEEDS_TARGET, show_its_tracks, false, NULL},
    {MENU_RIG, "Fit the stage", SDLK_f, SHIFT, NEEDS_SHOW, fit_stage, true, NULL},

    {MENU_VIEW, "Play or pause", SDLK_SPACE, 0, NEEDS_SHOW, toggle_play, false, NULL},
    {MENU_VIEW, "Go to start", SDLK_HOME, 0, NEEDS_SHOW, go_to_start, false, NULL},
    {MENU_VIEW, "Go to end", SDLK_END, 0, NEEDS_SHOW, go_to_end, false, NULL},
    {MENU_VIEW, "Previous frame", SDLK_LEFT, 0, NEEDS_SHOW, step_back, false, NULL},
    {MENU_VIEW, "Next frame", SDLK_RIGHT, 0, NEEDS_SHOW, step_forward, false, NULL},
    {MENU_VIEW, "Loop", SDLK_l, 0, NEEDS_SHOW, toggle_loop, false, is_looping},
    {MENU_VIEW, "Zoom in", SDLK_PLUS, 0, NEEDS_SHOW, zoom_in, true, NULL},
    {MENU_VIEW, "Zoom out", SDLK_MINUS, 0, NEEDS_SHOW, zoom_out, false, NULL},
    {MENU_VIEW, "Zoom to fit", SDLK_f, 0, NEEDS_SHOW, zoom_to_fit, false, NULL},
    {MENU_VIEW, "Ruler in bars", SDLK_b, 0, NEEDS_SHOW, toggle_bars, false, is_in_bars},
    {MENU_VIEW, "Compact lanes", SDLK_c, 0, NEEDS_SHOW, toggle_compact_lanes, false,
     has_compact_lanes},
    {MENU_VIEW, "Problems", SDLK_p, 0, NEEDS_SHOW, show_problems, true, NULL},
    {MENU_VIEW, "Audition layers…", SDLK_a, SHIFT, NEEDS_VALID_SHOW, show_audition, false, NULL},
    {MENU_VIEW, "Send to hardware", SDLK_h, CTRL, NEEDS_VALID_SHOW, toggle_hardware, false,
     is_sending},

    {MENU_HELP, "Keys and mouse", SDLK_F1, 0, NEEDS_NOTHING, show_help, false, NULL},
};

const struct action *action_at(size_t index)
{
    return index < COUNT_OF(actions) ? &actions[index] : NULL;
}

struct short_string action_shortcut(const struct action *action)
{
    return format_text("%s%s%s", action->modifiers & CTRL ? "Ctrl+" : "",
                       action->modifiers & SHIFT ? "Shift+" : "",
                       action->key ? SDL_GetKeyName(action->key) : "");
}

static bool has_selected_cue(struct session *session, bool of_pattern)
{
    struct edit_context context = session_edit_context(session);
    for (struct cue_iterator iterator = {0}; next_selected_cue(&context, &iterator);) {
        if (!of_pattern || pattern_name_of(iterator.cue)) {
            return true;
        }
    }
    return false;
}

static bool selection_meets(struct editor_ui *editor, enum requirement requirement)
{
    struct session *session = &editor->session;
    const struct node *primary = session->selection.primary;
    const bool is_valid = session->outline.is_valid;
    const bool is_target = reference_defined_by(primary) == REFERS_TARGET;
    const size_t picked = editor->stage.picked.list.count;
    switch (requirement) {
    case NEEDS_CUES:
    case NEEDS_PATTERN_CUES:
        return has_selected_cue(session, requirement == NEEDS_PATTERN_CUES);
    case NEEDS_PATTERN:
        return node_is_a(primary, "pattern") || has_selected_cue(session, true);
    case NEEDS_TRACKS:
        return node_is_a(primary, "track");
    case NEEDS_COPYABLE:
        return node_is_a(primary, "cue") ||
               (is_valid && (node_is_a(primary, "fixture") || node_is_a(primary, "device")));
    case NEEDS_TARGET:
        return is_target;
    case NEEDS_LIGHTS:
        return is_valid && (picked > 0 || is_target);
    case NEEDS_SEVERAL_LIGHTS:
        return is_valid && (picked > 1 ||
                            (node_is_a(primary, "fixture") && session->selection.nodes.count > 1));
    default:
        return primary;
    }
}

static bool requirement_is_met(struct editor_ui *editor, enum requirement requirement)
{
    struct session *session = &editor->session;
    if (!session->has_show) {
        return requirement == NEEDS_NOTHING;
    }
    switch (requirement) {
    case NEEDS_VALID_SHOW:
        return session->stage.playable.show;
    case NEEDS_AUDIO:
        return session->outline.show->audio.path;
    case NEEDS_UNDO:
        return document_undo_name(&session->document);
    case NEEDS_REDO:
        return document_redo_name(&session->document);
    case NEEDS_NO_ERRORS:
        return session->outline.is_valid;
    case NEEDS_TEMPO:
        return session->outline.is_valid && session->outline.show->time_base.tempo.bpm > 0;
    default:
        return requirement < NEEDS_SELECTION || selection_meets(editor, requirement);
    }
}

bool action_is_available(struct editor_ui *editor, action_fn *run)
{
    for (size_t i = 0; i < COUNT_OF(actions); i++) {
        if (actions[i].run == run) {
            return requirement_is_met(editor, actions[i].requirement);
        }
    }
    return false;
}

static void run_chosen(struct editor_ui *editor, const struct menu_item *item)
{
    if (requirement_is_met(editor, actions[item->value].requirement)) {
        actions[item->value].run(editor);
    }
}

static struct menu_item *add_action(struct editor_ui *editor, struct menu *menu,
                                    const struct action *action)
{
    const struct document *document = &editor->session.document;
    const char *step = action->requirement == NEEDS_UNDO   ? document_undo_name(document)
                       : action->requirement == NEEDS_REDO ? document_redo_name(document)
                                                           : NULL;
    struct menu_item *item =
        menu_add(menu, step ? format_text("%s: %s", action->text, step).text : action->text,
                 (int)(action - actions));
    SDL_strlcpy(item->hint, action_shortcut(action).text, sizeof item->hint);
    item->is_disabled = !requirement_is_met(editor, action->requirement);
    item->is_checked = action->is_on && !item->is_disabled && action->is_on(editor);
    return item;
}

void actions_open_menu(struct editor_ui *editor, enum bar_menu which, SDL_Rect anchor)
{
    struct menu *menu = overlay_menu(&editor->overlay, &editor->ui, anchor, run_chosen);
    for (size_t i = 0; i < COUNT_OF(actions); i++) {
        if (actions[i].menu == which) {
            add_action(editor, menu, &actions[i])->has_separator = actions[i].has_separator;
        }
    }
}

void actions_open_context_menu(struct editor_ui *editor)
{
    struct menu *menu =
        overlay_menu(&editor->overlay, &editor->ui, at_pointer(&editor->ui), run_chosen);
    for (size_t i = 0; i < COUNT_OF(actions); i++) {
        if (actions[i].requirement >= NEEDS_SELECTION &&
            requirement_is_met(editor, actions[i].requirement)) {
            add_action(editor, menu, &actions[i]);
        }
    }
}

/* Maps alternative keys, such as Ctrl+Y and the keypad's, to the keys in the action table. */
static SDL_Keycode canonical_key(SDL_Keycode key, unsigned *modifiers)
{
    if (key == SDLK_y && *modifiers == CTRL) {
        *modifiers = CTRL | SHIFT;
        return SDLK_z;
    }
    if (key == SDLK_EQUALS || key == SDLK_PLUS || key == SDLK_KP_PLUS || key == SDLK_MINUS ||
        key == SDLK_KP_MINUS) {
        *modifiers = 0;
        return key == SDLK_MINUS || key == SDLK_KP_MINUS ? SDLK_MINUS : SDLK_PLUS;
    }
    return key == SDLK_BACKSPACE ? SDLK_DELETE : key;
}

void actions_handle_key(struct editor_ui *editor)
{
    struct ui *ui = &editor->ui;
    unsigned modifiers = (ui->modifiers & CTRL ? CTRL : 0) | (ui->modifiers & SHIFT ? SHIFT : 0);
    SDL_Keycode key = canonical_key(ui->events.key, &modifiers);
    for (size_t i = 0; key && !ui->held && i < COUNT_OF(actions); i++) {
        if (actions[i].key == key && actions[i].modifiers == modifiers &&
            requirement_is_met(editor, actions[i].requirement)) {
            actions[i].run(editor);
            return;
        }
    }
}
