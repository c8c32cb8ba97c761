#include "engine/control/merger.h"

#include <string.h>
#include <sys/param.h>

/* E1.31, 6.7.2: a sequence number further back than this means that the source has restarted. */
enum { OUT_OF_SEQUENCE = 20 };

static bool is_live(const struct source *source, int64_t now_us)
{
    return source->is_live && now_us - source->received_us < SOURCE_TIME_OUT_US;
}

static struct source *source_of(struct merger *merger, const struct e131_packet *packet,
                                int64_t now_us)
{
    struct source *free_source = NULL;
    for (struct source *source = merger->sources; source < merger->sources + MAX_SOURCES;
         source++) {
        source->is_live = is_live(source, now_us);
        if (source->is_live && memcmp(source->id, packet->sender, E131_ID_SIZE) == 0) {
            return source;
        }
        free_source = source->is_live ? free_source : source;
    }
    return free_source;
}

bool merger_receive(struct merger *merger, const struct e131_packet *packet, int64_t now_us)
{
    struct source *source = source_of(merger, packet, now_us);
    if (!source ||
        (source->is_live && (uint8_t)(source->sequence - packet->sequence) < OUT_OF_SEQUENCE)) {
        return false;
    }
    *source = (struct source){.is_live = !packet->terminates,
                              .priority = packet->priority,
                              .sequence = packet->sequence,
                              .received_us = now_us};
    memcpy(source->id, packet->sender, E131_ID_SIZE);
    memcpy(source->slots, packet->slots, packet->slot_count);
    return true;
}

size_t merger_merge(struct merger *merger, int64_t now_us, uint8_t *slots)
{
    size_t count = 0;
    unsigned max_priority = 0;
    memset(slots, 0, DMX_SLOTS);
    for (const struct source *source = merger->sources; source < merger->sources + MAX_SOURCES;
         source++) {
        count += is_live(source, now_us);
        max_priority = is_live(source, now_us) ? MAX(max_priority, source->priority) : max_priority;
    }
    for (const struct source *source = merger->sources; source < merger->sources + MAX_SOURCES;
         source++) {
        for (size_t slot = 0;
             is_live(source, now_us) && source->priority == max_priority && slot < DMX_SLOTS;
             slot++) {
            slots[slot] = MAX(slots[slot], source->slots[slot]);
        }
    }
    return count;
}
