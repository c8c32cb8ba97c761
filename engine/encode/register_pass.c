#include "engine/encode/register_pass.h"

#include "engine/encode/fit.h"
#include "engine/encode/level_coder.h"
#include "engine/encode/peak_meter.h"
#include "engine/encode/planner.h"
#include "engine/encode/tactics/breathers.h"

struct register_pass {
    struct pass *pass;
    struct packer packer;
    struct fitter fitter;
    struct peak_meter meters[MAX_ADDRESSED_DEVICES];

    /* What is not planned goes ahead of the packer's messages, or behind them. */
    struct level_coder *coder;
    struct breather_run breathers;
    struct bytes ahead, behind;
};

static bool start_block(struct pass *pass, const struct plan *plan, struct error *error)
{

    for (size_t i = 0; i < plan->chips.count; i++) {
        layout_to_state(&plan->chips.items[i].layout, &plan->chips.items[i].held, &pass->states[i]);
    }
    return block_writer_start(&pass->writer, pass->states, error);
}

/* Returns their clocks. */
static int64_t add_unplanned(struct register_pass *own, int64_t frame)
{
    struct pass *pass = own->pass;
    own->ahead.size = own->behind.size = 0;
    if (tactic_in(pass->settings.tactics, TACTIC_BLINKERS)) {
        breather_run_frame(&own->breathers, frame, &own->ahead, &own->behind);
    }
    struct traffic_cost ahead = traffic_measure(traffic_in(&own->ahead), BUS_I2C);
    pass->report.saved[TACTIC_BLINKERS] -=
        (int64_t)(ahead.bytes + traffic_measure(traffic_in(&own->behind), BUS_I2C).bytes);
    level_coder_add(own->coder, frame, &own->behind);
    struct traffic_cost behind = traffic_measure(traffic_in(&own->behind), BUS_I2C);
    own->packer.other_messages = ahead.messages + behind.messages;
    return (int64_t)(ahead.clocks + behind.clocks +
                     own->packer.other_messages); /* at most a STOP each */
}

static struct traffic join_frame(struct register_pass *own, const struct frame_builder *builder)
{
    if (own->packer.other_messages == 0) {
        return traffic_in(&builder->packed);
    }
    bytes_append(&own->ahead, builder->packed.data, builder->packed.size);
    bytes_append(&own->ahead, own->behind.data, own->behind.size);
    traffic_join(&own->ahead, 0, &own->packer.rules);
    return traffic_in(&own->ahead);
}

static const struct frame_builder *pack_frame(struct register_pass *own, const struct plan *plan,
                                              size_t index)
{
    struct pass *pass = own->pass;
    int64_t frame = plan->first_frame + (int64_t)index;
    const struct register_range *ranges[MAX_ADDRESSED_DEVICES];
    for (size_t i = 0; i < plan->chips.count; i++) {
        ranges[i] = &plan->chips.items[i].ranges[index];
    }
    int64_t taken = add_unplanned(own, frame);
    const struct frame_builder *builder = packer_pack(&own->packer, plan, ranges);

    /* The blackout is never put off, and nothing comes after it that it could delay. */
    if (pass->settings.fit && builder->bytes > 0 &&
        frame < pass->settings.timeline->show->frame_count) {
        struct traffic_cost cost =
            traffic_measure(traffic_in(&builder->packed), own->packer.rules.type);
        if ((int64_t)cost.clocks > pass_clocks_left(pass) - taken) {
            double error;
            builder = fitter_pack(&own->fitter, &own->packer, plan, index,
                                  pass_clocks_left(pass) - taken, &error);
            pass_note_fitted(pass, frame, error);
        }
    }
    return builder;
}

static bool send_frame(struct register_pass *own, struct plan *plan, size_t index,
                       struct error *error)
{
    struct pass *pass = own->pass;
    int64_t frame = plan->first_frame + (int64_t)index;
    if (frame_starts_block(frame) && !start_block(pass, plan, error)) {
        return false;
    }
    const struct frame_builder *builder = pack_frame(own, plan, index);
    struct traffic traffic = join_frame(own, builder);
    if (builder->packed.failed || own->ahead.failed || own->behind.failed) {
        return FAIL_NO_MEMORY(error);
    }
    pass_send(pass, frame, traffic);
    for (enum tactic tactic = TACTIC_ROLL_OVER; tactic < TACTIC_COUNT; tactic++) {
        pass->report.saved[tactic] += own->packer.saved[tactic];
    }
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        if (bank_differs(&chip->held, &builder->chips[i].held)) {
            chip->held = builder->chips[i].held;
            peak_meter_add(&own->meters[i], &chip->layout, &chip->held);
        }
    }
    return true;
}

static bool send_window(struct register_pass *own, struct plan *plan, struct error *error)
{
    bool has_setup = plan->first_frame < 0;
    for (size_t i = 0; has_setup && i < plan->chips.count; i++) {
        plan->chips.items[i].held = plan->chips.items[i].ranges[0].best;
    }
    for (size_t index = has_setup; index < plan->committed; index++) {
        if (!send_frame(own, plan, index, error)) {
            return false;
        }
    }
    return true;
}

static void complete_setup(struct register_pass *own)
{
    struct pass *pass = own->pass;
    struct bus_setup *setup = &pass->stream.setup;
    for (size_t i = 0; i < pass->settings.bus->mapped_count; i++) {
        const struct device *device = pass->settings.bus->devices.items[i];
        struct peak_meter *meter = &own->meters[i];
        unsigned best = peak_meter_finish(meter);
        bool is_given = device->offset != OFFSET_AUTO && device->chip->offset_count > 0;
        unsigned offset = is_given ? (unsigned)device->offset : best;
        setup->chips[i].offset = (uint8_t)offset;
        setup->chips[i].roll_over = chip_layout_of(device, pass->settings.tactics).rolls_over;
        pass_note_peak(pass, i, meter->peaks[offset], meter->peaks[0]);
    }
}

bool register_pass_run(struct pass *pass, struct error *error)
{
    const struct pass_settings *settings = &pass->settings;
    struct register_pass *own = calloc(1, sizeof *own);
    struct planner *planner = planner_new(settings->timeline, settings->bus, settings->allocations,
                                          settings->tactics, settings->ease_peaks);
    struct level_coder *coder = level_coder_new(pass);
    bool sent = (own && planner && coder) || FAIL_NO_MEMORY(error);
    if (sent) {
        own->coder = coder;
        own->breathers = (struct breather_run){.allocations = &settings->allocations->breaths,
                                               .setup = &pass->stream.setup,
                                               .states = pass->states};
        own->pass = pass;
        own->packer.rules = pass->stream.setup.rules;
        own->packer.groups = &settings->groups;
        own->packer.survey = settings->survey;
        for (size_t i = 0; i < settings->bus->devices.count; i++) {
            own->meters[i].offset_count =
                MAX(1, settings->bus->devices.items[i]->chip->offset_count);
        }
        for (struct plan *plan; sent && (plan = planner_next(planner, &pass->report));) {
            sent = send_window(own, plan, error);
        }
        complete_setup(own);
        packer_free(&own->packer);
        bytes_free(&own->ahead);
        bytes_free(&own->behind);
    }
    level_coder_free(coder);
    planner_free(planner);
    free(own);
    return sent;
}
