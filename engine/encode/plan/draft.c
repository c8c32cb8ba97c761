#include "engine/encode/plan/draft.h"

#include <string.h>

#include "engine/encode/plan/tactic.h"

struct sender {
    struct draft *draft;
    const struct draft_chip *like;
    uint8_t address;
    uint8_t notes;
};

/* Returns the room for `size` values, or NULL. */
static uint8_t *add_message(const struct sender *sender, unsigned reg, uint8_t notes, size_t size)
{
    uint8_t *data =
        traffic_add(&sender->draft->packed, sender->address, sender->notes | notes, 1 + size);
    sender->draft->messages++;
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
    const struct wish *wish = sender->like->wish;
    uint8_t notes = first < LANE_COUNT ? wish->notes : 0;
    notes |= wrapped > 0 ? tactic_note(TACTIC_ROLL_OVER) : 0;
    notes |= bits_range(first, count) >> LANE_COUNT & wish->early ? tactic_note(TACTIC_PRELOAD) : 0;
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

void draft_add(struct draft *draft, const struct draft_chip *like, uint8_t address,
               const struct writes *writes, const union bank *values)
{
    struct sender sender = {draft, like, address,
                            address != like->address ? tactic_note(TACTIC_BROADCAST) : 0};
    draft->bytes += writes->bytes;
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

void draft_finish(struct draft *draft)
{
    for (size_t i = 0; i < draft->count; i++) {
        struct draft_chip *chip = &draft->chips[i];
        if (chip->due) {
            draft_add(draft, chip, chip->address, &chip->writes, &chip->wish->best);
            writes_apply(&chip->writes, chip->wish, &chip->held);
        }
    }
}
