/*
 * The inspector edits the selected object. It is driven by the field tables, so a new cue type
 * needs no code here.
 */
#include <ctype.h>
#include <string.h>

#include "editor/actions/actions.h"
#include "editor/actions/media_actions.h"
#include "editor/actions/overlay.h"
#include "editor/actions/tempo_actions.h"
#include "editor/actions/view_actions.h"
#include "editor/model/place_edits.h"
#include "editor/model/references.h"
#include "editor/model/rig_edits.h"
#include "editor/model/wiring_edits.h"
#include "editor/panels/inspector/form_row.h"
#include "editor/panels/panels.h"

enum { MAX_SECTIONS = 100 };

static void run_object(struct editor_ui *editor, SDL_Rect *rest, struct node *object);

/* Other panels show these. */
static bool is_shown_elsewhere(const struct editor_ui *editor, const struct node *object,
                               const struct field *field)
{
    if (strcmp(field->name, "curves") == 0) { /* one with an error cannot be drawn on its cue */
        return editor->session.outline.is_valid || !node_find(object, field->name);
    }
    const char *const names[] = {"cuelight", "rig",     "marks",    "patterns", "tracks",
                                 "buses",    "devices", "fixtures", "groups"};
    for (size_t i = 0; !node_is_a(object, "fixture") && i < COUNT_OF(names); i++) {
        if (strcmp(field->name, names[i]) == 0) {
            return true;
        }
    }
    return (node_is_a(object, "track") || object == editor->session.outline.open.node) &&
           field->kind == FIELD_LIST;
}

static struct short_string uppercase_title(const char *name)
{
    struct short_string text = title_of(name);
    for (char *letter = text.text; *letter; letter++) {
        *letter = (char)toupper((unsigned char)*letter);
    }
    return text;
}

/* Returns whether its button was clicked. */
static bool run_heading(struct ui *ui, SDL_Rect *rest, const void *owner, const char *text,
                        const char *button, const char *help)
{
    paint_box(ui->painter, box_centred(cut_top(rest, px(ui, 9)), rest->w, 1), COLOR_SEPARATOR);
    SDL_Rect row = box_centred(cut_top(rest, px(ui, CONTROL_POINTS)), rest->w, px(ui, 21));
    bool clicked =
        button && ui_button(ui, owner, cut_right(&row, px(ui, 62)), BUTTON_QUIET, button, help);
    ui_label(ui, row, FONT_CAPTION, COLOR_TEXT_DIM, text);
    return clicked;
}

static void add_section(struct editor_ui *editor, struct node *object, const struct field *field)
{
    struct document *document = &editor->session.document;
    struct edit_context context = session_edit_context(&editor->session);
    if (node_is_a(object, "fixture")) {
        edit_fix_places(&context); /* so that its place starts as what the stage shows */
    }
    struct node *section = edit_container(document, object, field->name);
    edit_complete(document, section);
    if (section && node_field(section, "file")) {
        document_revert_pending(document);
        (node_is_a(object, "rig") ? choose_photo : choose_audio)(editor);
    }
    session_commit(&editor->session, "Add");
}

static void run_tempo_buttons(struct editor_ui *editor, SDL_Rect *rest)
{
    struct ui *ui = &editor->ui;
    SDL_Rect row = form_label(ui, rest, "", "");
    const SDL_Rect tap = cut_left(&row, (row.w - px(ui, 6)) / 2);
    cut_left(&row, px(ui, 6));
    if (ui_button(ui, &editor->timeline.taps, tap, BUTTON_PLAIN, "Tap",
                  "Click on each beat to set the tempo, or press K")) {
        tap_tempo(editor);
    }
    if (ui_button(ui, &editor->timeline.taps, row, BUTTON_PLAIN, "Adjust…",
                  "Doubles, halves or shifts the beats, or moves the bars")) {
        actions_open_menu(editor, MENU_MUSIC, row);
    }
}

static void run_section(struct editor_ui *editor, SDL_Rect *rest, struct node *object,
                        const struct field *field)
{
    struct node *section = node_find(object, field->name);
    if (run_heading(&editor->ui, rest, field, uppercase_title(field->name).text,
                    section ? "Remove" : "Add", section ? NULL : field->help)) {
        if (section) {
            field_ref_commit(editor, (struct field_ref){object, field->name, 0}, "");
        } else {
            add_section(editor, object, field);
        }
    } else if (section && section->kind == NODE_OBJECT) {
        if (node_is_a(section, "tempo")) {
            run_tempo_buttons(editor, rest);
        }
        run_object(editor, rest, section);
    }
}

/* A new item starts as a copy of the last. */
static void add_item(struct session *session, struct node *object, const struct field *field)
{
    struct document *document = &session->document;
    struct node *list = node_find(object, field->name);
    if (node_is_a(object, "fixture") && strcmp(field->name, "patch") == 0) {
        edit_add_patch_entry(document, object);
    } else if (strcmp(field->name, "supplies") == 0) {
        edit_add_supply(document);
    } else if (strcmp(field->name, "parameters") == 0) {
        struct node *parameter = edit_add_item(document, object, field->name, NULL);
        edit_field(document, parameter, "name",
                   list ? format_text("color%zu", node_count(list)).text : "color");
        edit_complete(document, parameter);
    } else if (list && list->last_child) {
        document_append(document, list,
                        build_copy(&document->builder, NULL, NULL, list->last_child));
    } else {
        edit_complete(document, edit_add_item(document, object, field->name, NULL));
    }
    session_commit(session, "Add");
}

static void run_items(struct editor_ui *editor, SDL_Rect *rest, struct node *object,
                      const struct field *field)
{
    struct ui *ui = &editor->ui;
    const struct node *list = node_find(object, field->name);
    struct short_string kind = uppercase_title(field->schema->name);
    struct node *item = list ? list->first_child : NULL;
    if (!item && strcmp(field->name, "parameters") == 0) {
        if (run_heading(ui, rest, field, "PARAMETERS", "Add", field->help)) {
            add_item(&editor->session, object, field);
        }
        return;
    }
    for (size_t number = 1; item && number <= MAX_SECTIONS; number++, item = item->next) {
        bool is_needed = number == 1 && !item->next && !node_is_a(item, "supply") &&
                         !node_is_a(item, "parameter");
        if (run_heading(ui, rest, item, format_text("%s %zu", kind.text, number).text,
                        is_needed ? NULL : "Remove", NULL)) {
            edit_delete(&editor->session.document, item);
            session_commit(&editor->session, "Remove");
            return;
        }
        if (item->kind == NODE_OBJECT) {
            run_object(editor, rest, item);
        }
    }
    form_problems(ui, &editor->session.problems, rest, list);
    if (ui_button(ui, field, form_label(ui, rest, item ? "and more" : "", ""), BUTTON_PLAIN,
                  format_text("Add a %s", field->schema->name).text, NULL)) {
        add_item(&editor->session, object, field);
    }
}

enum pass { PASS_REQUIRED, PASS_OPTIONAL, PASS_SECTIONS };

static enum pass pass_of(const struct field *field, bool is_variant_field)
{
    bool is_section =
        field->kind == FIELD_OBJECT ||
        (field->kind == FIELD_LIST && !field->schema->is_scalar && !form_only_counts(field));
    /* A long list of devices would push these two out of view. */
    bool is_size = strcmp(field->name, "count") == 0 || strcmp(field->name, "colors") == 0;
    return is_section                                       ? PASS_SECTIONS
           : field->required || is_variant_field || is_size ? PASS_REQUIRED
                                                            : PASS_OPTIONAL;
}

static bool is_useful(const struct editor_ui *editor, const struct node *object,
                      const struct field *field)
{
    const bool is_set_by_edits = strcmp(field->name, "skip") == 0 ||
                                 strcmp(field->name, "whole") == 0 ||
                                 strcmp(field->name, "part") == 0;
    return field_applies(field, object) && !is_set_by_edits &&
           (field->refers != REFERS_SUPPLY ||
            next_named(&editor->session.document, REFERS_SUPPLY, NULL));
}

static void run_fields(struct editor_ui *editor, SDL_Rect *rest, struct node *object,
                       const struct schema *schema, enum pass pass)
{
    for (const struct field *field = schema ? schema->fields : NULL; field && field->name;
         field++) {
        /* An edit earlier in this frame may have changed the variant. */
        if (pass_of(field, schema != node_schema(object)) != pass ||
            (!is_useful(editor, object, field) && !node_find(object, field->name)) ||
            is_shown_elsewhere(editor, object, field) || node_field(object, field->name) != field) {
            continue;
        }
        if (pass == PASS_SECTIONS) {
            (field->kind == FIELD_OBJECT ? run_section : run_items)(editor, rest, object, field);
        } else {
            (field->kind == FIELD_LIST ? form_list : form_scalar)(
                editor, rest, (struct field_ref){object, field->name, 0});
        }
    }
}

static void run_unknown_fields(struct ui *ui, struct session *session, SDL_Rect *rest,
                               struct node *object)
{
    for (struct node *child = object->first_child; child; child = child->next) {
        if (node_field(object, child->key) && node_find(object, child->key) == child) {
            continue;
        }
        if (ui_button(ui, child, form_label(ui, rest, child->key, ""), BUTTON_PLAIN, "Remove",
                      NULL)) {
            document_remove(&session->document, child);
            session_commit(session, "Remove");
            return;
        }
        form_problems(ui, &session->problems, rest, child);
    }
}

static void run_object(struct editor_ui *editor, SDL_Rect *rest, struct node *object)
{
    const struct schema *schema = node_schema(object);
    const struct schema *variant = schema_variant(schema, object);
    form_problems(&editor->ui, &editor->session.problems, rest, object);
    run_unknown_fields(&editor->ui, &editor->session, rest, object);
    for (enum pass pass = PASS_REQUIRED; pass <= PASS_SECTIONS; pass++) {
        run_fields(editor, rest, object, schema, pass);
        run_fields(editor, rest, object, variant, pass);
        if (pass == PASS_REQUIRED && object == editor->inspected) {
            report_card_run(&editor->ui, &editor->session.stage.compiled, object, rest);
        }
    }
}

void inspector_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    struct selection *selection = &editor->session.selection;
    struct node *object = selection->primary && node_schema(selection->primary)
                              ? selection->primary
                              : editor->session.document.root;
    struct scroll *scroll = &editor->inspector_scroll;
    scroll->offset = object == editor->inspected ? scroll->offset : 0;
    editor->inspected = object;
    paint_box(ui->painter, cut_left(&box, 1), COLOR_SEPARATOR);
    paint_box(ui->painter, box, COLOR_PANEL);

    int margin = px(ui, MARGIN_POINTS);
    SDL_Rect header = box_centred(cut_top(&box, px(ui, 40)), box.w - 2 * margin, px(ui, 22));
    ui_label(ui, header, FONT_CAPTION, COLOR_TEXT_DIM,
             uppercase_title(node_is_a(object, "cue") ? field_text(object, "type")
                                                      : node_schema(object)->name)
                 .text);
    if (node_enclosing(object, "cue") &&
        (node_is_a(object, "cue") || is_looping_selection(editor)) &&
        ui_button(ui, selection, cut_right(&header, px(ui, 76)),
                  is_looping_selection(editor) ? BUTTON_ACCENT : BUTTON_PLAIN, "Loop cue",
                  "Plays the selected cues over and over on the stage (Shift+L)")) {
        toggle_selection_loop(editor);
    }
    cut_right(&header, px(ui, 8));
    if (selection->nodes.count > 1) {
        paint_label(ui->fonts,
                    (struct label){format_text("and %zu more", selection->nodes.count - 1).text,
                                   FONT_SMALL, COLOR_ACCENT},
                    header, ALIGN_RIGHT);
    }
    ui_scroll(ui, scroll, box);
    SDL_Rect before = ui_clip(ui, box);
    SDL_Rect rest = {box.x + margin, box.y - scroll->offset, box.w - 2 * margin, 0};
    run_object(editor, &rest, object);
    scroll->length = px(ui, 6) - rest.h;
    ui_scroll_paint(ui, scroll, box);
    ui_unclip(ui, before);
}
