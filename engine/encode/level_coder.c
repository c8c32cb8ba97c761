#include "engine/encode/level_coder.h"

#include <math.h>

#include "devices/state_levels.h"
#include "engine/render/sampler.h"

struct level_chip {
    const struct chip_setup *setup;
    size_t place;
    float *duties; /* a strip of frames */
    uint16_t *nearest, *held;
    struct chip_state plain; /* what a plain player would have sent */
    unsigned max_on, max_lit;

    /* In the frame in hand. */
    unsigned moved; /* nearest levels */
    bool is_due;
    struct bytes messages; /* of a chip that takes changes, with no address yet */
};

struct level_coder {
    struct pass *pass;
    struct sampler *sampler;
    LIST_OF(struct level_chip) chips;
    bool is_chain;
    uint64_t whole_bytes; /* of one frame with every level in it */
    struct bytes scratch;
    struct arena arena;
};

static int64_t bytes_of(const struct level_coder *coder, const struct bytes *packed)
{
    return (int64_t)traffic_measure(traffic_in(packed), coder->pass->stream.setup.rules.type).bytes;
}

struct level_coder *level_coder_new(struct pass *pass)
{
    const struct bus *bus = pass->settings.bus;
    struct level_coder *coder = calloc(1, sizeof *coder);
    if (!coder) {
        return NULL;
    }
    *coder = (struct level_coder){.pass = pass,
                                  .sampler = sampler_new(pass->settings.timeline),
                                  .is_chain = bus->type == BUS_SPI};
    coder->chips.items =
        arena_new(&coder->arena, bus->devices.count - bus->mapped_count, sizeof(struct level_chip));
    bool ready = coder->sampler && coder->chips.items;
    for (size_t place = bus->mapped_count; ready && place < bus->devices.count; place++) {
        struct level_chip *chip = &coder->chips.items[coder->chips.count++];
        size_t channels = bus->devices.items[place]->chip->channels;
        *chip = (struct level_chip){
            &pass->stream.setup.chips[place],
            place,
            arena_new(&coder->arena, channels * SAMPLE_BLOCK_FRAMES, sizeof(float)),
            arena_new(&coder->arena, channels, sizeof(uint16_t)),
            arena_new(&coder->arena, channels, sizeof(uint16_t)),
            .plain = pass->states[place]};
        ready = chip->duties && chip->nearest && chip->held;
    }
    bus_setup_step(&pass->stream.setup, SETUP_STATE, pass->states, bus->mapped_count,
                   coder->chips.count, &coder->scratch);
    coder->whole_bytes = (uint64_t)bytes_of(coder, &coder->scratch);
    if (!ready || coder->scratch.failed) {
        level_coder_free(coder);
        return NULL;
    }
    return coder;
}

void level_coder_free(struct level_coder *coder)
{
    if (!coder) {
        return;
    }
    for (size_t i = 0; i < coder->chips.count; i++) {
        bytes_free(&coder->chips.items[i].messages);
    }
    sampler_free(coder->sampler);
    bytes_free(&coder->scratch);
    arena_free(&coder->arena);
    free(coder);
}

static bool has_strayed(const struct level_map *map, float duty, uint16_t nearest, uint16_t held,
                        bool is_tolerant)
{
    float steps = duty * (float)map->steps;
    return (nearest != held) &
           (!is_tolerant | (fabsf(steps - (float)held) > (steps > 0 ? map->margin : 0)));
}

/* Returns the worst difference in duty from what the chip holds. */
static float take_frame(struct level_chip *chip, size_t index, bool is_tolerant)
{
    const struct level_map map = *chip->setup->chip->levels;
    size_t channels = chip->setup->chip->channels;
    const float *duties = &chip->duties[index * channels];
    unsigned moved = 0;
    unsigned strayed = 0;
    float worst = 0;
    for (size_t channel = 0; channel < channels; channel++) {
        uint16_t level = level_nearest(&map, duties[channel]);
        float error = fabsf(duties[channel] * (float)map.steps - (float)chip->held[channel]);
        moved += level != chip->nearest[channel];
        strayed |= has_strayed(&map, duties[channel], level, chip->held[channel], is_tolerant);
        worst = MAX(worst, error);
        chip->nearest[channel] = level;
    }
    chip->moved = moved;
    chip->is_due = strayed != 0;
    return worst / (float)map.steps;
}

/* Returns the best delta. */
static int64_t count_baselines(struct level_coder *coder)
{
    enum { CHANNEL_MESSAGE_BYTES = 6 };
    struct baselines *baselines = &coder->pass->report.baselines;
    uint64_t whole = 0;
    coder->scratch.size = 0;
    for (struct level_chip *chip = coder->chips.items;
         chip < coder->chips.items + coder->chips.count; chip++) {
        const struct level_map *map = chip->setup->chip->levels;
        if (chip->moved > 0 && map->encode_change) {
            struct chip_state before = chip->plain;
            map->put(&chip->plain, chip->nearest);
            map->encode_change(0, &before, &chip->plain, 0, &coder->scratch);
            baselines->changes += CHANNEL_MESSAGE_BYTES * chip->moved;
        } else if (chip->moved > 0) {
            whole = coder->is_chain ? coder->whole_bytes
                                    : whole + coder->whole_bytes / coder->chips.count;
        }
    }
    int64_t best = (int64_t)whole + bytes_of(coder, &coder->scratch);
    baselines->full_frames += coder->whole_bytes;
    baselines->changes += whole;
    baselines->best_delta += (uint64_t)best;
    return best;
}

/* A chip that takes its whole state gets every level at its nearest, since that costs no more. */
static void move_levels(struct level_coder *coder, struct level_chip *chip, size_t index,
                        bool is_tolerant)
{
    const struct level_map *map = chip->setup->chip->levels;
    size_t channels = chip->setup->chip->channels;
    struct chip_state *state = &coder->pass->states[chip->place];
    unsigned lit = 0;
    for (size_t channel = 0; channel < channels; channel++) {
        if (!map->encode_change ||
            has_strayed(map, chip->duties[index * channels + channel], chip->nearest[channel],
                        chip->held[channel], is_tolerant)) {
            chip->held[channel] = chip->nearest[channel];
        }
        lit += chip->held[channel] > 0;
    }
    map->put(state, chip->held);
    unsigned on = map->max_on && lit > chip->max_on ? map->max_on(state) : lit;
    chip->max_on = MAX(chip->max_on, on);
    chip->max_lit = MAX(chip->max_lit, lit);
    pass_note_peak(coder->pass, chip->place, chip->max_on, chip->max_lit);
}

/* Returns its bytes without a write to all channels. */
static int64_t encode_change(struct level_coder *coder, struct level_chip *chip,
                             const struct chip_state *before)
{
    struct pass *pass = coder->pass;
    const struct level_map *map = chip->setup->chip->levels;
    chip->messages.size = 0;
    map->encode_change(0, before, &pass->states[chip->place], 0, &chip->messages);
    int64_t bytes = bytes_of(coder, &chip->messages);
    if (tactic_in(pass->settings.tactics, TACTIC_WRITE_ALL)) {
        chip->messages.size = 0;
        map->encode_change(0, before, &pass->states[chip->place], tactic_note(TACTIC_WRITE_ALL),
                           &chip->messages);
        pass->report.saved[TACTIC_WRITE_ALL] += bytes - bytes_of(coder, &chip->messages);
    }
    return bytes;
}

static void send_to(uint8_t address, uint8_t note, const struct bytes *messages,
                    struct bytes *packed)
{
    struct traffic traffic = traffic_in(messages);
    packed->failed |= messages->failed;
    for (struct message message; traffic_next(&traffic, &message);) {
        uint8_t *data = traffic_add(packed, address, message.notes | note, message.size);
        if (data) {
            memcpy(data, message.data, message.size);
        }
    }
}

/* The chips that are due the same messages as this one, which are then no longer due. */
static uint64_t take_kin(struct level_coder *coder, struct level_chip *chip)
{
    uint64_t members = 0;
    for (struct level_chip *other = chip; other < coder->chips.items + coder->chips.count;
         other++) {
        if (other->is_due && chips_are_compatible(other->setup->chip, chip->setup->chip) &&
            other->messages.size == chip->messages.size &&
            memcmp(other->messages.data, chip->messages.data, chip->messages.size) == 0) {
            other->is_due = false;
            members |= BIT(other->place);
        }
    }
    return members;
}

static void send_changes(struct level_coder *coder, struct level_chip *chip, struct bytes *packed)
{
    const struct pass_settings *settings = &coder->pass->settings;
    int64_t bytes = bytes_of(coder, &chip->messages);
    uint64_t members = take_kin(coder, chip);
    if (settings->survey && bits_count(members) > 1) {
        survey_note(settings->survey, members, (unsigned)bytes);
    }
    for (const struct call_group *group;
         (group = call_groups_largest_within(&settings->groups, members));
         members &= ~group->members) {
        send_to(group->address, tactic_note(TACTIC_BROADCAST), &chip->messages, packed);
        coder->pass->report.saved[TACTIC_BROADCAST] += bytes * (bits_count(group->members) - 1);
    }
    while (members) {
        send_to(coder->pass->stream.setup.chips[bits_pop(&members)].address, 0, &chip->messages,
                packed);
    }
}

/* Returns the bytes that it takes with each chip addressed on its own, and in plain runs. */
static int64_t send_due(struct level_coder *coder, size_t index, struct bytes *packed)
{
    struct pass *pass = coder->pass;
    struct level_chip *end = coder->chips.items + coder->chips.count;
    int64_t bytes = coder->is_chain ? (int64_t)coder->whole_bytes : 0;
    for (struct level_chip *chip = coder->chips.items; chip < end; chip++) {
        if (!chip->is_due && !coder->is_chain) {
            continue;
        }
        struct chip_state before = pass->states[chip->place];
        move_levels(coder, chip, index, tactic_in(pass->settings.tactics, TACTIC_TOLERANCE));
        if (chip->setup->chip->levels->encode_change) {
            bytes += encode_change(coder, chip, &before);
        } else if (!coder->is_chain) {
            bus_setup_step(&pass->stream.setup, SETUP_STATE, pass->states, chip->place, 1, packed);
            bytes += (int64_t)(coder->whole_bytes / coder->chips.count);
        }
    }
    for (struct level_chip *chip = coder->chips.items; chip < end; chip++) {
        if (chip->is_due && chip->messages.size > 0) {
            send_changes(coder, chip, packed);
        }
        packed->failed |= chip->messages.failed;
    }
    if (coder->is_chain) {
        bus_setup_step(&pass->stream.setup, SETUP_STATE, pass->states, 0, coder->chips.count,
                       packed);
    }
    return bytes;
}

void level_coder_add(struct level_coder *coder, int64_t frame, struct bytes *packed)
{
    struct pass *pass = coder->pass;
    size_t index = (size_t)(frame % SAMPLE_BLOCK_FRAMES);
    bool is_due = false;
    float worst = 0;
    if (coder->chips.count == 0) {
        return;
    }
    for (struct level_chip *chip = coder->chips.items;
         chip < coder->chips.items + coder->chips.count; chip++) {
        const struct device *device = pass->settings.bus->devices.items[chip->place];
        if (index == 0) {
            sampler_run(coder->sampler,
                        &(struct sample_request){
                            .device = device, .first_frame = frame, .count = SAMPLE_BLOCK_FRAMES},
                        chip->duties, device->chip->channels);
        }
        worst = fmaxf(worst,
                      take_frame(chip, index, tactic_in(pass->settings.tactics, TACTIC_TOLERANCE)));
        is_due |= chip->is_due;
    }
    int64_t saved = count_baselines(coder);
    packed->failed |= coder->scratch.failed;
    if (is_due && pass->overrun > 0 && frame < pass->settings.timeline->show->frame_count) {
        pass_note_fitted(pass, frame, worst); /* the last frame is still on its way */
    } else {
        pass->report.saved[TACTIC_TOLERANCE] +=
            saved - (is_due ? send_due(coder, index, packed) : 0);
    }
}

bool level_pass_run(struct pass *pass, struct error *error)
{
    struct level_coder *coder = level_coder_new(pass);
    struct bytes packed = {0};
    bool going = coder || FAIL_NO_MEMORY(error);
    for (int64_t frame = 0; going && frame <= pass->settings.timeline->show->frame_count; frame++) {
        going =
            !frame_starts_block(frame) || block_writer_start(&pass->writer, pass->states, error);
        packed.size = 0;
        level_coder_add(coder, frame, &packed);
        traffic_join(&packed, 0, &pass->stream.setup.rules);
        pass_send(pass, frame, traffic_in(&packed));
        going = going && (!packed.failed || FAIL_NO_MEMORY(error));
    }
    level_coder_free(coder);
    bytes_free(&packed);
    return going;
}
