/*
 * Cuelight's player for microcontrollers. It needs no heap and no library: call cue_start once, and
 * cue_poll as often as you can, with a clock in microseconds that may wrap.
 *
 * A show is the offset of its blackout, and then records. A record is a kind, and then for a wait
 * its microseconds, or for a message its bus, address, size and data. Numbers take 7 bits a byte.
 */
#ifndef CUE_PLAYER_H
#define CUE_PLAYER_H

#include <stdbool.h>
#include <stdint.h>

#ifndef CUE_FUNCTION
#define CUE_FUNCTION static inline
#endif

enum cue_record { CUE_END, CUE_WAIT, CUE_WAIT_FROM_NOW, CUE_MESSAGE, CUE_LAST_MESSAGE };

/* Sends a START and a message, or shifts its bytes. After the last comes a STOP, or a latch. */
typedef void cue_writer(void *context, uint8_t bus, uint8_t address, const uint8_t *data,
                        uint16_t size, bool is_last);

struct cue_player {
    const uint8_t *next;
    uint32_t due_us;
};

static inline uint32_t cue_number(const uint8_t **next)
{
    uint32_t number = 0;
    do {
        number = number << 7 | (**next & 0x7f);
    } while (*(*next)++ & 0x80);
    return number;
}

CUE_FUNCTION void cue_start(struct cue_player *player, const uint8_t *show, uint32_t now_us)
{
    cue_number(&show);
    player->next = show;
    player->due_us = now_us;
}

/* Makes the next poll switch every output off, and end the show. */
CUE_FUNCTION void cue_stop(struct cue_player *player, const uint8_t *show, uint32_t now_us)
{
    uint32_t offset = cue_number(&show);
    player->next = show + offset;
    player->due_us = now_us;
}

/* Sends the messages that are due. Returns false once the show has ended and the lights are off. */
CUE_FUNCTION bool cue_poll(struct cue_player *player, uint32_t now_us, cue_writer *write,
                           void *context)
{
    for (bool has_sent = false; (int32_t)(now_us - player->due_us) >= 0;) {
        uint8_t kind = *player->next;
        if (kind == CUE_END || (kind == CUE_WAIT_FROM_NOW &&
                                has_sent)) { /* sending took time, so wait for a new `now_us` */
            return kind != CUE_END;
        }
        player->next++;
        uint32_t number = cue_number(&player->next);
        if (kind < CUE_MESSAGE) {
            player->due_us = (kind == CUE_WAIT ? player->due_us : now_us) + number;
            continue;
        }
        uint8_t address = *player->next++;
        uint16_t size = (uint16_t)cue_number(&player->next);
        write(context, (uint8_t)number, address, player->next, size, kind == CUE_LAST_MESSAGE);
        player->next += size;
        has_sent = true;
    }
    return true;
}

#endif
