/*
 * The inspector's card of compile results: where a blink runs, a chip's current, or a bus's load.
 */
#include <ctype.h>
#include <math.h>

#include "editor/model/fields.h"
#include "editor/panels/panels.h"

struct card {
    const char *title;
    bool is_good;
    struct short_string lines[2];
};

static struct short_string as_sentence(const char *text)
{
    struct short_string sentence = format_text("%s", text);
    sentence.text[0] = (char)toupper((unsigned char)sentence.text[0]);
    return sentence;
}

static struct card describe_blink(const struct report *report, node_id id)
{
    const struct blink_report *on_chip = NULL;
    const struct blink_report *streamed = NULL;
    int64_t saving = 0;
    for (size_t i = 0; i < report->blinks.list.count; i++) {
        const struct blink_report *blink = &report->blinks.list.items[i];
        if (blink->cue->node->id == id) {
            *(blink->verdict == BLINK_ON_CHIP ? &on_chip : &streamed) = blink;
            saving += blink->verdict == BLINK_ON_CHIP ? blink->saving : 0;
        }
    }
    struct card card = {on_chip    ? (streamed ? "Runs on some of its chips" : "Runs on the chip")
                        : streamed ? "Sent frame by frame"
                                   : NULL,
                        on_chip,
                        {{""}, {""}}};
    if (on_chip) {
        card.lines[0] = format_text("%s blinker %u, period %.3f s. It saves about %s bytes.",
                                    on_chip->device->chip->label, on_chip->blinker,
                                    on_chip->period_s, format_count((uint64_t)saving).text);
    }
    if (streamed) {
        const char *reason = blink_verdict_reason(streamed->verdict);
        card.lines[1] = on_chip ? format_text("Not on \"%s\": %s.", streamed->device->name, reason)
                                : format_text("%s.", as_sentence(reason).text);
    }
    if (streamed && streamed->verdict == BLINK_NO_SUCH_RATE) {
        format_append(&card.lines[1], " Try %.3f s.", streamed->period_s);
    }
    return card;
}

static struct card describe_device(const struct playable *playable, const struct device *device)
{
    const struct report *report = &playable->report;
    struct card card = {.title = "Peak current"};
    card.lines[0] =
        format_text("It draws %s.", format_current(report->buses.items[device->bus->index]
                                                       .devices[device->index_on_bus]
                                                       .with_offset.peak_ma)
                                        .text);
    const struct chip_heat *heat =
        report->power.chips ? &report->power.chips[device - playable->show->rig.devices.items]
                            : NULL;
    if (heat && !isnan(heat->junction_c)) {
        format_append(&card.lines[0], " Its junction reaches %.0f °C.", heat->junction_c);
    }
    return card;
}

static struct card describe_bus(const struct bus_report *report)
{
    return (struct card){
        "Bus traffic",
        false,
        {format_text("%s bytes, instead of %s.", format_count(report->bytes).text,
                     format_count(report->baselines.best_delta).text),
         format_text("Load is %.1f %% on average, %.0f %% at peak.",
                     load_summary_mean(&report->load) * 100, ceil(report->load.peak * 100))}};
}

static struct card card_for(const struct playable *playable, const struct node *object)
{
    const struct rig *rig = &playable->show->rig;
    for (size_t i = 0; i < rig->devices.count; i++) {
        if (rig->devices.items[i].node->id == object->id) {
            return describe_device(playable, &rig->devices.items[i]);
        }
    }
    for (size_t i = 0; i < rig->buses.count; i++) {
        if (rig->buses.items[i].node->id == object->id) {
            return describe_bus(&playable->report.buses.items[i]);
        }
    }
    return describe_blink(&playable->report, object->id);
}

void report_card_run(struct ui *ui, const struct compile_result *compiled,
                     const struct node *object, SDL_Rect *rest)
{
    struct card card = compiled->loads ? card_for(&compiled->playable, object) : (struct card){0};
    if (!card.title) {
        return;
    }
    int pad = px(ui, 9);
    int height = font_line_height(ui->fonts, FONT_BOLD) + 2 * pad;
    for (size_t i = 0; i < COUNT_OF(card.lines); i++) {
        height += ui_paragraph_height(ui, rest->w - 2 * pad,
                                      (struct label){card.lines[i].text, FONT_SMALL, 0});
    }
    SDL_Rect box = cut_top(rest, height);
    cut_top(rest, pad);
    paint_framed_box(ui->painter, box, px(ui, 6), 1,
                     card.is_good ? COLOR_GOOD_DIM : COLOR_SEPARATOR,
                     card.is_good ? COLOR_GOOD_PANEL : COLOR_GRID);
    box = box_inset(box, pad);
    ui_paragraph(ui, &box,
                 (struct label){card.title, FONT_BOLD, card.is_good ? COLOR_GOOD : COLOR_TEXT},
                 true);
    for (size_t i = 0; i < COUNT_OF(card.lines); i++) {
        ui_paragraph(ui, &box, (struct label){card.lines[i].text, FONT_SMALL, COLOR_TEXT_DIM},
                     true);
    }
}
