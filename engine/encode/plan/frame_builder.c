#include "engine/encode/plan/frame_builder.h"

#include <string.h>

#include "engine/encode/plan/tactic.h"

struct sender {
    struct frame_builder *builder;
    const struct frame_chip *like;
    uint8_t address;
    uint8_t notes;
};

/* Returns the room for `size` values, or NULL. */
static uint8_t *add_message(const struct sender *sender, unsigned reg, uint8_t notes, size_t size)
{
    uint8_t *data =
        traffic_add(&sender->builder->packed, sender->address, sender->notes | notes, 1 + size);
    sender->builder->messages++;
    if (!data) {
        return NULL;
    }
    data[0] = (uint8_t)(sender->like->layout->map->increment_flag | reg);
    return data + 1;
}

/* `wrapped` more registers follow from the first level on. */
static void add_run(const struct sender *sender, const union bank *values, unsigned first,
                    unsigned count, unsigned wrapped)
{
    const struct register_range *range = sender->like->range;
    uint8_t notes = first < LANE_COUNT ? range->notes : 0;
    notes |= wrapped > 0 ? tactic_note(TACTIC_ROLL_OVER) : 0;
    notes |=
        bits_range(first, count) >> LANE_COUNT & range->early ? tactic_note(TACTIC_PRELOAD) : 0;
    uint8_t *data =
        add_message(sender, first - sender->like->layout->shift, notes, count + wrapped);
    if (data) {
        memcpy(data, &values->at[first], count);
        if (wrapped > 0) {
            memcpy(data + count, &values->at[LANE_COUNT], wrapped);
        }
    }
}

static unsigned run_length(uint32_t written, unsigned first)
{
    return bits_first(~((uint64_t)written >> first));
}

void frame_builder_add(struct frame_builder *builder, const struct frame_chip *like,
                       uint8_t address, const struct writes *writes, const union bank *values)
{
    struct sender sender = {builder, like, address,
                            address != like->address ? tactic_note(TACTIC_BROADCAST) : 0};
    builder->bytes += writes->bytes;
    if (writes->all) {
        uint8_t *data =
            add_message(&sender, like->layout->map->all_levels, tactic_note(TACTIC_WRITE_ALL), 1);
        if (data) {
            *data = writes->all_value;
        }
    }
    uint32_t left = writes->runs.written;
    unsigned wrapped = writes->runs.wraps ? run_length(left, LANE_COUNT) : 0;
    left &= ~bits_range(LANE_COUNT, wrapped);
    while (left) {
        unsigned first = bits_first(left);
        unsigned count = run_length(left, first);
        left &= ~bits_range(first, count);
        add_run(&sender, values, first, count, left ? 0 : wrapped);
    }
}

void frame_builder_finish(struct frame_builder *builder)
{
    for (size_t i = 0; i < builder->count; i++) {
        struct frame_chip *chip = &builder->chips[i];
        if (chip->due) {
            frame_builder_add(builder, chip, chip->address, &chip->writes, &chip->range->best);
            writes_apply(&chip->writes, chip->range, &chip->held);
        }
    }
}
