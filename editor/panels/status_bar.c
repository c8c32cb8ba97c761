/*
 * The status bar, and the problem list that it opens. The file name and notices are on the left;
 * problems, bytes and peak current are on the right.
 */
#include "base/path.h"
#include "editor/actions/view_actions.h"
#include "editor/model/references.h"
#include "editor/panels/panels.h"
#include "engine/rig/supply_lookup.h"

enum { LIST_POINTS = 560, PROGRESS_DELAY_US = 300000 };

static struct short_string describe_problems(const struct problems *problems)
{
    struct short_string errors =
        format_text("%zu error%s", problems->errors, plural(problems->errors));
    struct short_string warnings =
        format_text("%zu warning%s", problems->warnings, plural(problems->warnings));
    if (problems->errors > 0) {
        return problems->warnings > 0 ? format_text("%s, %s", errors.text, warnings.text) : errors;
    }
    return problems->warnings > 0 ? warnings : format_text("no problems");
}

static struct short_string describe_cost(const struct playable *playable)
{
    const struct report *report = &playable->report;
    double peak_ma = report->power.total.current_ma;
    for (size_t i = 0; !report->power.chips && i < playable->show->rig.devices.count; i++) {
        const struct device *device = &playable->show->rig.devices.items[i];
        peak_ma += report->buses.items[device->bus->index]
                       .devices[device->index_on_bus]
                       .with_offset.peak_ma;
    }
    const struct rig *rig = &playable->show->rig;
    double limit_ma = rig_supply_count(rig) == 1 ? rig->power.limit_ma : 0;
    return format_text(" · %s bus bytes · peak %s%s%s",
                       format_count(report_total(report).bytes).text, format_current(peak_ma).text,
                       limit_ma > 0 ? " of " : "",
                       limit_ma > 0 ? format_current(limit_ma).text : "");
}

/* A compile that ends at once shows no progress, which would only flicker. */
static struct short_string describe_compile(const struct session *session)
{
    const struct stage_show *stage = &session->stage;
    if (stage->is_compiling &&
        (!stage->compiled.loads || session->now_us - session->staged_us > PROGRESS_DELAY_US)) {
        return format_text(" · compiling %d %%", stage->percent_done);
    }
    return stage->compiled.loads ? describe_cost(&stage->compiled.playable)
                                 : (struct short_string){0};
}

static void run_right_side(struct editor_ui *editor, SDL_Rect *rest)
{
    struct ui *ui = &editor->ui;
    const struct session *session = &editor->session;
    const struct problems *problems = &session->problems;
    struct short_string cost = describe_compile(session);
    struct short_string count = describe_problems(problems);
    ui_label(ui, cut_right(rest, label_width(ui->fonts, (struct label){cost.text, FONT_SMALL, 0})),
             FONT_SMALL, COLOR_TEXT_DIM, cost.text);
    SDL_Rect box =
        cut_right(rest, label_width(ui->fonts, (struct label){count.text, FONT_SMALL, 0}));
    struct ui_response response = ui_interact(ui, ui_id_of(problems, "count"), box);
    ui_label(ui, box, FONT_SMALL,
             problems->errors > 0     ? COLOR_ERROR
             : problems->warnings > 0 ? COLOR_ACCENT
             : response.hovered       ? COLOR_TEXT
                                      : COLOR_TEXT_DIM,
             count.text);
    ui_tooltip(ui, box, "List the problems (P)");
    if (response.clicked) {
        show_problems(editor);
    }
    cut_right(rest, px(ui, MARGIN_POINTS));
}

void status_bar_run(struct editor_ui *editor, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    const struct session *session = &editor->session;
    const struct origin *origin = &session->origin;
    paint_box(ui->painter, box, COLOR_STAGE);
    SDL_Rect rest = box_centred(box, box.w - 2 * px(ui, MARGIN_POINTS), box.h);
    run_right_side(editor, &rest);
    const char *state = storage_has_changes(&session->document, origin) ? "edited"
                        : origin->path                                  ? "saved"
                                                                        : "not saved yet";
    struct short_string file =
        format_text("%s · %s", origin->path ? path_name(origin->path) : "untitled", state);
    ui_label(ui,
             cut_left(&rest,
                      MIN(rest.w, label_width(ui->fonts, (struct label){file.text, FONT_SMALL, 0}) +
                                      px(ui, 24))),
             FONT_SMALL, COLOR_TEXT_DIM, file.text);
    if (session->now_us < session->notice_until_us) {
        ui_label(ui, rest, FONT_SMALL, COLOR_ACCENT, session->notice);
        ui_tooltip(ui, rest, session->notice);
    }
}

/* Returns the object to select so that the inspector shows `node`. */
static struct node *owner_of(struct node *node)
{
    const char *const kinds[] = {"pattern", "cue",    "track", "mark", "fixture",
                                 "group",   "device", "bus",   "rig"};
    struct node *owner = NULL;
    for (size_t i = 0; !owner && i < COUNT_OF(kinds); i++) {
        owner = node_enclosing(node, kinds[i]);
    }
    return owner;
}

static struct short_string describe_owner(const struct node *owner)
{
    if (!owner) {
        return format_text("The show");
    }
    const char *kind = node_schema(owner)->name;
    if (node_is_a(owner, "cue")) {
        return format_text("%s cue on \"%s\", at %s", field_text(owner, "type"),
                           field_text(node_enclosing(owner, "track"), "target"),
                           field_text(owner, "at"));
    }
    return node_is_a(owner, "rig")
               ? format_text("The rig")
               : format_text("%s \"%s\"", kind,
                             field_text(owner, node_is_a(owner, "track") ? "target" : "name"));
}

static void go_to_cause(struct timeline_state *timeline, const struct problem *problem,
                        struct node *owner)
{
    struct session *session = timeline->session;
    const struct report *report = &session->stage.compiled.playable.report;
    selection_set(&session->selection, owner);
    for (size_t i = 0; problem->is_error && i < report->buses.count; i++) {
        const struct show *show = session->stage.compiled.playable.show;
        if (owner && show->rig.buses.items[i].node->id == owner->id &&
            report->buses.items[i].load.overloaded_frames > 0) {
            playhead_seek(&session->playhead,
                          frame_time_us(show->rate, report->buses.items[i].load.peak_frame));
            view_reveal(&timeline->view, session->playhead.time_us);
        }
    }
}

/*
 * Returns whether the row was clicked. Finding a node walks the tree, so hidden rows are skipped.
 */
static bool run_problem(struct timeline_state *timeline, const struct problem *problem,
                        SDL_Rect *rest)
{
    struct ui *ui = timeline->ui;
    int pad = px(ui, 8);
    struct label what = {problem->message + problem->description_offset, FONT_BODY, COLOR_TEXT};
    int line = font_line_height(ui->fonts, FONT_BOLD);
    SDL_Rect row = cut_top(rest, line + ui_paragraph_height(ui, rest->w - 2 * pad, what) + 2 * pad);
    if (!SDL_HasIntersection(&row, &ui->clip)) {
        return false;
    }
    struct node *owner = owner_of(document_find(&timeline->session->document, problem->node_id));
    struct ui_response response = ui_interact(ui, ui_id_of(problem, "row"), row);
    if (response.hovered) {
        paint_rounded_box(ui->painter, row, px(ui, 5), COLOR_CONTROL);
    }
    row = box_inset(row, pad);
    ui_label(ui, cut_top(&row, line), FONT_BOLD, problem->is_error ? COLOR_ERROR : COLOR_ACCENT,
             describe_owner(owner).text);
    ui_paragraph(ui, &row, what, true);
    if (response.clicked) {
        go_to_cause(timeline, problem, owner);
    }
    return response.clicked;
}

bool problem_list_run(struct editor_ui *editor)
{
    struct ui *ui = &editor->ui;
    const struct problems *problems = &editor->session.problems;
    struct scroll *scroll = &editor->overlay.scroll;
    int pad = px(ui, 6);
    SDL_Rect corner = {ui->window.w, ui->window.h - px(ui, CONTROL_POINTS), 0,
                       px(ui, CONTROL_POINTS)};
    SDL_Rect box = ui_popup_place(ui, corner, px(ui, LIST_POINTS),
                                  MIN(MAX(scroll->length, px(ui, 36)) + 2 * pad, ui->window.h / 2));
    bool is_done = ui->events.key == SDLK_ESCAPE || ui->events.key == SDLK_p ||
                   (ui->events.clicks > 0 && !ui_points_at(ui, box));
    ui_popup_paint(ui, box);
    box = box_inset(box, pad);
    ui_scroll(ui, scroll, box);
    SDL_Rect before = ui_clip(ui, box);
    SDL_Rect rest = {box.x, box.y - scroll->offset, box.w, 0};
    for (size_t i = 0; i < problems->list.count; i++) {
        is_done |= run_problem(&editor->timeline, &problems->list.items[i], &rest);
    }
    if (problems->list.count == 0) {
        paint_label(ui->fonts,
                    (struct label){"The show has no problems", FONT_BODY, COLOR_TEXT_DIM}, box,
                    ALIGN_CENTRE);
    }
    ui->wants_frame |= scroll->length != -rest.h;
    scroll->length = -rest.h;
    ui_scroll_paint(ui, scroll, box);
    ui_unclip(ui, before);
    return !is_done;
}
