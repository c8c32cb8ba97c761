#include "engine/encode/register_packer.h"

struct frame {
    const struct plan *plan;
    const struct register_range *const *ranges;
};

/* Returns how many chips need something. */
static size_t begin(struct frame_builder *builder, struct frame frame)
{
    size_t needy = 0;
    builder->count = frame.plan->chips.count;
    builder->packed.size = 0;
    builder->bytes = builder->messages = 0;
    for (size_t i = 0; i < builder->count; i++) {
        const struct chip_plan *planned = &frame.plan->chips.items[i];
        struct frame_chip *chip = &builder->chips[i];
        chip->layout = &planned->layout;
        chip->range = frame.ranges[i];
        chip->address = (uint8_t)planned->device->address;
        chip->held = planned->held;
        chip->levels_written = false;
        frame_chip_set_due(chip, range_unmet(chip->range, &chip->held));
        needy += chip->due != 0;
    }
    return needy;
}

/* Returns what the frame costs with each chip addressed on its own. */
static int64_t count_savings(struct register_packer *packer, const struct frame_builder *builder)
{
    int64_t plain = 0;
    int64_t rolled = 0;
    int64_t alone = 0;
    for (size_t i = 0; i < builder->count; i++) {
        plain += plain_run_bytes(builder->chips[i].due);
        rolled += builder->chips[i].writes.bytes_without_all;
        alone += builder->chips[i].writes.bytes;
    }
    packer->saved[TACTIC_ROLL_OVER] = plain - rolled;
    packer->saved[TACTIC_WRITE_ALL] = rolled - alone;
    return alone;
}

/* A broadcast to all, taken first, can spoil better ones to smaller groups; so try both orders. */
static struct frame_builder *pack_under_one_stop(struct register_packer *packer, struct frame frame)
{
    struct frame_builder *greedy = &packer->builders[0];
    struct frame_builder *careful = &packer->builders[1];
    bool corrected = broadcast_add(greedy, packer->groups, BROADCAST_WITH_CORRECTIONS);
    bool any = greedy->messages > 0;
    frame_builder_finish(greedy);
    struct frame_builder *best = greedy;
    if (corrected) {
        begin(careful, frame);
        broadcast_add(careful, packer->groups, BROADCAST_HARMLESS);
        broadcast_add(careful, packer->groups, BROADCAST_WITH_CORRECTIONS);
        frame_builder_finish(careful);
        best = careful->bytes <= greedy->bytes ? careful : greedy;
    }
    if (any && best->messages + packer->other_messages > MESSAGES_PER_STOP) {
        begin(greedy, frame);
        return NULL;
    }
    return best;
}

const struct frame_builder *register_packer_pack(struct register_packer *packer,
                                                 const struct plan *plan,
                                                 const struct register_range *const *ranges)
{
    struct frame frame = {plan, ranges};
    struct frame_builder *builder = &packer->builders[0];
    bool may_broadcast = begin(builder, frame) > 1 && packer->groups->count > 0;
    int64_t alone = count_savings(packer, builder);
    if (may_broadcast && packer->survey) {
        survey_add(packer->survey, builder);
    }
    struct frame_builder *packed =
        may_broadcast && !packer->rules.one_address ? pack_under_one_stop(packer, frame) : NULL;
    if (!packed) {
        if (may_broadcast) {
            broadcast_add(builder, packer->groups, BROADCAST_COMPLETE);
        }
        frame_builder_finish(builder);
        packed = builder;
    }
    packer->saved[TACTIC_BROADCAST] = alone - packed->bytes;
    traffic_join(&packed->packed, 0, &packer->rules);
    return packed;
}

void register_packer_free(struct register_packer *packer)
{
    bytes_free(&packer->builders[0].packed);
    bytes_free(&packer->builders[1].packed);
}
