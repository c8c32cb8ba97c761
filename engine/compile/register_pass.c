#include "engine/compile/register_pass.h"

#include "engine/compile/fit.h"
#include "engine/compile/peak_meter.h"
#include "engine/compile/planner.h"

struct register_pass {
    struct pass *pass;
    struct packer packer;
    struct fitter fitter;
    struct peak_meter meters[MOST_ADDRESSED_DEVICES];
};

static bool start_block(struct pass *pass, const struct plan *plan, struct error *error)
{
    struct chip_state states[MOST_ADDRESSED_DEVICES];
    for (size_t i = 0; i < plan->chips.count; i++) {
        layout_to_state(&plan->chips.items[i].layout, &plan->chips.items[i].held, &states[i]);
    }
    return block_writer_start(&pass->writer, states, error);
}

static const struct draft *pack_frame(struct register_pass *own, const struct plan *plan,
                                      size_t index)
{
    struct pass *pass = own->pass;
    int64_t frame = plan->first_frame + (int64_t)index;
    const struct wish *wishes[MOST_ADDRESSED_DEVICES];
    for (size_t i = 0; i < plan->chips.count; i++) {
        wishes[i] = &plan->chips.items[i].wishes[index];
    }
    const struct draft *draft = packer_pack(&own->packer, plan, wishes);

    /* The blackout is never put off, and nothing comes after it that it could delay. */
    if (pass->settings.fit && draft->bytes > 0 &&
        frame < pass->settings.timeline->show->frame_count) {
        struct traffic_cost cost =
            traffic_measure(traffic_in(&draft->packed), own->packer.rules.type);
        if ((int64_t)cost.clocks > pass_clocks_left(pass)) {
            double error;
            draft = fitter_pack(&own->fitter, &own->packer, plan, index, pass_clocks_left(pass),
                                &error);
            pass_note_fitted(pass, frame, error);
        }
    }
    return draft;
}

static bool send_frame(struct register_pass *own, struct plan *plan, size_t index,
                       struct error *error)
{
    struct pass *pass = own->pass;
    int64_t frame = plan->first_frame + (int64_t)index;
    if (frame_starts_block(frame) && !start_block(pass, plan, error)) {
        return false;
    }
    const struct draft *draft = pack_frame(own, plan, index);
    if (draft->packed.failed) {
        return FAIL_NO_MEMORY(error);
    }
    pass_send(pass, frame, traffic_in(&draft->packed));
    for (enum tactic tactic = TACTIC_ROLL_OVER; tactic < TACTIC_COUNT; tactic++) {
        pass->report.saved[tactic] += own->packer.saved[tactic];
    }
    for (size_t i = 0; i < plan->chips.count; i++) {
        struct chip_plan *chip = &plan->chips.items[i];
        if (bank_differs(&chip->held, &draft->chips[i].held)) {
            chip->held = draft->chips[i].held;
            peak_meter_add(&own->meters[i], &chip->layout, &chip->held);
        }
    }
    return true;
}

static bool send_window(struct register_pass *own, struct plan *plan, struct error *error)
{
    bool has_setup = plan->first_frame < 0;
    for (size_t i = 0; has_setup && i < plan->chips.count; i++) {
        plan->chips.items[i].held = plan->chips.items[i].wishes[0].best;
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
    call_groups_program(&pass->settings.groups, setup);
    for (size_t i = 0; i < setup->chip_count; i++) {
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
    struct planner *planner = planner_new(settings->timeline, settings->bus, settings->bookings,
                                          settings->tactics, settings->ease_peaks);
    bool sent = (own && planner) || FAIL_NO_MEMORY(error);
    if (sent) {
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
    }
    planner_free(planner);
    free(own);
    return sent;
}
