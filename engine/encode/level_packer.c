#include "engine/encode/level_packer.h"

#include <string.h>

static int64_t bytes_of(const struct bytes *messages)
{
    return (int64_t)traffic_measure(traffic_in(messages), BUS_I2C).bytes;
}

static void encode_change(struct level_packer *packer, size_t index, const struct chip_state *from,
                          const struct chip_state *to)
{
    const struct level_map *map = packer->settings->setup->chips[index].chip->levels;
    struct bytes *messages = &packer->changes[index];
    messages->size = 0;
    map->encode_change(0, from, to, 0, messages);
    if (tactic_in(packer->settings->tactics, TACTIC_WRITE_ALL)) {
        int64_t plain_bytes = bytes_of(messages);
        messages->size = 0;
        map->encode_change(0, from, to, tactic_note(TACTIC_WRITE_ALL), messages);
        packer->write_all_saving += plain_bytes - bytes_of(messages);
    }
}

static void send_to(uint8_t address, uint8_t note, const struct bytes *messages,
                    struct bytes *packed)
{
    struct traffic traffic = traffic_in(messages);
    for (struct message message; traffic_next(&traffic, &message);) {
        uint8_t *data = traffic_add(packed, address, message.notes | note, message.size);
        if (data) {
            memcpy(data, message.data, message.size);
        }
    }
}

/* Returns the chips in `dirty` that need the same messages as the first of them. */
static uint64_t chips_matching_first(const struct level_packer *packer, uint64_t dirty)
{
    const struct chip_setup *chips = packer->settings->setup->chips;
    unsigned first = bits_pop(&dirty);
    const struct bytes *messages = &packer->changes[first];
    uint64_t members = BIT(first);
    while (dirty) {
        unsigned other = bits_pop(&dirty);
        bool is_same = chips_are_compatible(chips[other].chip, chips[first].chip) &&
                       packer->changes[other].size == messages->size &&
                       memcmp(packer->changes[other].data, messages->data, messages->size) == 0;
        members |= (uint64_t)is_same << other;
    }
    return members;
}

static void send_changes(struct level_packer *packer, uint64_t members, struct bytes *packed)
{
    const struct bytes *messages = &packer->changes[bits_first(members)];
    int64_t bytes = bytes_of(messages);
    if (packer->settings->survey && bits_count(members) > 1) {
        survey_record(packer->settings->survey, members, (unsigned)bytes);
    }
    for (const struct call_group *group;
         (group = call_groups_largest_within(packer->groups, members));
         members &= ~group->members) {
        send_to(group->address, tactic_note(TACTIC_BROADCAST), messages, packed);
        packer->broadcast_saving += bytes * (bits_count(group->members) - 1);
    }
    while (members) {
        send_to(packer->settings->setup->chips[bits_pop(&members)].address, 0, messages, packed);
    }
}

void level_packer_pack(struct level_packer *packer, const struct chip_state *from,
                       const struct chip_state *to, struct bytes *packed)
{
    const struct bus_setup *setup = packer->settings->setup;
    uint64_t dirty = 0;
    packer->write_all_saving = packer->broadcast_saving = 0;
    for (size_t i = packer->settings->bus->mapped_count; i < setup->chip_count; i++) {
        const struct chip *chip = setup->chips[i].chip;
        if (memcmp(from[i].bytes, to[i].bytes, chip->state_size) == 0) {
            continue;
        }
        if (setup->rules.type == BUS_SPI) {
            bus_setup_step(setup, SETUP_STATE, to, 0, setup->chip_count, packed);
            return;
        }
        if (!chip->levels->encode_change) {
            bus_setup_step(setup, SETUP_STATE, to, i, 1, packed);
            continue;
        }
        encode_change(packer, i, &from[i], &to[i]);
        packed->failed |= packer->changes[i].failed;
        dirty |= (uint64_t)(packer->changes[i].size > 0) << i;
    }
    for (uint64_t members; dirty; dirty &= ~members) {
        members = chips_matching_first(packer, dirty);
        send_changes(packer, members, packed);
    }
}

void level_packer_free(struct level_packer *packer)
{
    for (size_t i = 0; i < COUNT_OF(packer->changes); i++) {
        bytes_free(&packer->changes[i]);
    }
}
