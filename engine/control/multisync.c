#include "engine/control/multisync.h"

#include <math.h>
#include <string.h>

#include "base/bytes.h"

enum {
    KIND_AT = 4,
    LENGTH_AT = 5,
    ACTION_AT = 7,
    IS_MEDIA_AT = 8,
    FRAME_AT = 9,
    SECONDS_AT = 13,
    FILE_AT = 17
};
enum { KIND_SYNC = 1, KIND_BLANK = 3 };

static const uint8_t magic[KIND_AT] = {'F', 'P', 'P', 'D'};

size_t multisync_write(const struct sync_packet *packet, uint8_t *data)
{
    size_t size = FILE_AT + strlen(packet->file.text) + 1;
    uint32_t seconds;
    memcpy(&seconds, &packet->seconds, sizeof seconds);
    memcpy(data, magic, sizeof magic);
    data[KIND_AT] = KIND_SYNC;
    uint_put(data + LENGTH_AT, size - ACTION_AT, 2);
    data[ACTION_AT] = (uint8_t)packet->action;
    data[IS_MEDIA_AT] = 0;
    uint_put(data + FRAME_AT, packet->frame, 4);
    uint_put(data + SECONDS_AT, seconds, 4);
    memcpy(data + FILE_AT, packet->file.text, size - FILE_AT);
    return size;
}

enum packet_status multisync_read(const uint8_t *data, size_t size, struct sync_packet *packet)
{
    if (size < ACTION_AT || memcmp(data, magic, sizeof magic) != 0 ||
        uint_at(data + LENGTH_AT, 2) > size - ACTION_AT) {
        return PACKET_MALFORMED;
    }
    *packet = (struct sync_packet){.action = SYNC_BLANK};
    if (data[KIND_AT] != KIND_SYNC) {
        return data[KIND_AT] == KIND_BLANK ? PACKET_ACCEPTED : PACKET_IGNORED;
    }
    if (size <= FILE_AT || !memchr(data + FILE_AT, '\0', size - FILE_AT) ||
        data[ACTION_AT] > SYNC_OPEN) {
        return PACKET_MALFORMED;
    }
    uint32_t seconds = (uint32_t)uint_at(data + SECONDS_AT, 4);
    *packet = (struct sync_packet){data[ACTION_AT], (uint32_t)uint_at(data + FRAME_AT, 4), 0,
                                   format_text("%s", (const char *)data + FILE_AT)};
    memcpy(&packet->seconds, &seconds, sizeof seconds);
    if (!isfinite(packet->seconds) || fabsf(packet->seconds) > 1e6F) {
        return PACKET_MALFORMED;
    }
    return data[IS_MEDIA_AT] || packet->action == SYNC_OPEN ? PACKET_IGNORED : PACKET_ACCEPTED;
}
