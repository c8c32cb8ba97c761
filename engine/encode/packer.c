#include "engine/encode/packer.h"

struct frame {
    const struct plan *plan;
    const struct wish *const *wishes;
};

/* Returns how many chips need something. */
static size_t begin(struct draft *draft, struct frame frame)
{
    size_t needy = 0;
    draft->count = frame.plan->chips.count;
    draft->packed.size = 0;
    draft->bytes = draft->messages = 0;
    for (size_t i = 0; i < draft->count; i++) {
        const struct chip_plan *planned = &frame.plan->chips.items[i];
        struct draft_chip *chip = &draft->chips[i];
        chip->layout = &planned->layout;
        chip->wish = frame.wishes[i];
        chip->address = (uint8_t)planned->device->address;
        chip->held = planned->held;
        chip->levels_written = false;
        draft_chip_set_due(chip, wish_unmet(chip->wish, &chip->held));
        needy += chip->due != 0;
    }
    return needy;
}

/* Returns what the frame costs with each chip addressed on its own. */
static int64_t count_savings(struct packer *packer, const struct draft *draft)
{
    int64_t plain = 0;
    int64_t rolled = 0;
    int64_t alone = 0;
    for (size_t i = 0; i < draft->count; i++) {
        plain += plain_run_bytes(draft->chips[i].due);
        rolled += draft->chips[i].writes.bytes_without_all;
        alone += draft->chips[i].writes.bytes;
    }
    packer->saved[TACTIC_ROLL_OVER] = plain - rolled;
    packer->saved[TACTIC_WRITE_ALL] = rolled - alone;
    return alone;
}

/* A broadcast to all, taken first, can spoil better ones to smaller groups; so try both orders. */
static struct draft *pack_under_one_stop(struct packer *packer, struct frame frame)
{
    struct draft *greedy = &packer->drafts[0];
    struct draft *careful = &packer->drafts[1];
    bool corrected = broadcast_add(greedy, packer->groups, BROADCAST_WITH_CORRECTIONS);
    bool any = greedy->messages > 0;
    draft_finish(greedy);
    struct draft *best = greedy;
    if (corrected) {
        begin(careful, frame);
        broadcast_add(careful, packer->groups, BROADCAST_HARMLESS);
        broadcast_add(careful, packer->groups, BROADCAST_WITH_CORRECTIONS);
        draft_finish(careful);
        best = careful->bytes <= greedy->bytes ? careful : greedy;
    }
    if (any && best->messages + packer->other_messages > MESSAGES_PER_STOP) {
        begin(greedy, frame);
        return NULL;
    }
    return best;
}

const struct draft *packer_pack(struct packer *packer, const struct plan *plan,
                                const struct wish *const *wishes)
{
    struct frame frame = {plan, wishes};
    struct draft *draft = &packer->drafts[0];
    bool may_share = begin(draft, frame) > 1 && packer->groups->count > 0;
    int64_t alone = count_savings(packer, draft);
    if (may_share && packer->survey) {
        survey_add(packer->survey, draft);
    }
    struct draft *packed =
        may_share && !packer->rules.one_address ? pack_under_one_stop(packer, frame) : NULL;
    if (!packed) {
        if (may_share) {
            broadcast_add(draft, packer->groups, BROADCAST_COMPLETE);
        }
        draft_finish(draft);
        packed = draft;
    }
    packer->saved[TACTIC_BROADCAST] = alone - packed->bytes;
    traffic_join(&packed->packed, 0, &packer->rules);
    return packed;
}

void packer_free(struct packer *packer)
{
    bytes_free(&packer->drafts[0].packed);
    bytes_free(&packer->drafts[1].packed);
}
