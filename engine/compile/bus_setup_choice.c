#include "engine/compile/bus_setup_choice.h"

#include "engine/encode/encoder.h"

enum { SURVEY_WINDOWS = 8, SURVEY_FRAMES = 48, SURVEY_EXTRA_FRAMES = 16 };

void bus_setup_program(struct bus_setup *setup, const struct call_groups *groups, unsigned tactics)
{
    call_groups_program(groups, setup);
    for (size_t i = 0; i < setup->chip_count; i++) {
        const struct register_map *map = setup->chips[i].chip->registers;
        setup->chips[i].roll_over =
            map && map->can_roll_over && tactic_in(tactics, TACTIC_ROLL_OVER);
    }
}

void bus_setup_choose_defaults(struct bus_setup *setup, const struct bus *bus, unsigned tactics)
{
    struct call_groups groups = {0};
    if (bus_may_broadcast(bus, tactics)) {
        call_groups_add_all_calls(&groups, bus);
    }
    bus_setup_program(setup, &groups, tactics);
    for (size_t i = 0; i < bus->mapped_count; i++) {
        const struct device *device = bus->devices.items[i];
        if (device->offset == OFFSET_AUTO && device->chip->offset_count > 0) {
            setup->chips[i].offset = (uint8_t)(device->chip->offset_count - 1);
        }
    }
}

/*
 * Encodes sample windows, each continuing from the previous one's states, and adds their size to
 * `*bytes`.
 */
static bool survey_windows(struct encoder *encoder, struct channel_source *source,
                           enum bus_type type, uint64_t *bytes, struct error *error)
{
    struct encoded_frame frame;
    encoder_start(encoder, source, FRAME_OF_SETUP, NULL);
    bool surveyed = encoder_next(encoder, &frame, error);
    int64_t spacing = MAX(SURVEY_FRAMES, source->frame_count / SURVEY_WINDOWS);
    for (int64_t first = 0; surveyed && first < source->frame_count; first += spacing) {
        encoder_start(encoder, source, first, frame.states);
        for (int64_t i = first; surveyed && i < MIN(first + SURVEY_FRAMES, source->frame_count);
             i++) {
            surveyed = encoder_next(encoder, &frame, error);
            *bytes += traffic_measure(frame.traffic, type).bytes;
        }
    }
    return surveyed;
}

bool bus_setup_choose_sub_calls(struct bus_setup *setup, const struct bus *bus,
                                struct channel_source *source, unsigned tactics,
                                struct error *error)
{
    static const struct allocations no_allocations;
    if (!bus_may_broadcast(bus, tactics) || setup->chip_count <= 2) {
        return true;
    }
    struct encoder_settings settings = {
        .bus = bus,
        .setup = setup,
        .tactics = tactics,
        .look_ahead = {SURVEY_FRAMES, SURVEY_FRAMES, SURVEY_EXTRA_FRAMES},
        .allocations = &no_allocations, /* estimating for each window is slow */
        .survey = calloc(1, sizeof(struct survey)),
    };
    struct encoder *encoder = settings.survey ? encoder_new(&settings) : NULL;
    uint64_t bytes = 0;
    bool surveyed = encoder ? survey_windows(encoder, source, setup->rules.type, &bytes, error)
                            : FAIL_NO_MEMORY(error);
    if (surveyed) {
        struct call_groups groups = call_groups_of(setup);
        uint64_t saving = call_groups_add_sub_calls(&groups, bus, settings.survey);
        if (saving * 100 > bytes * MIN_SUB_CALL_SAVING_PERCENT) {
            call_groups_program(&groups, setup);
        }
    }
    encoder_free(encoder);
    free(settings.survey);
    return surveyed;
}
