/* Triggers over OSC: "/cuelight/play" with the argument "jackpot", or "/cuelight/play/jackpot". */
#ifndef CUELIGHT_ENGINE_CONTROL_OSC_H
#define CUELIGHT_ENGINE_CONTROL_OSC_H

#include "base/log.h"
#include "devices/transport/e131_packet.h"

/*
 * Sends each trigger in a message or bundle to `triggers`, as text. Bundle time tags are ignored.
 */
enum packet_status osc_read(const uint8_t *data, size_t size, const struct log_sink *triggers);

#endif
