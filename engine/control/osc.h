/* Triggers as OSC: "/cuelight/play" with "jackpot", or "/cuelight/play/jackpot". */
#ifndef CUELIGHT_ENGINE_CONTROL_OSC_H
#define CUELIGHT_ENGINE_CONTROL_OSC_H

#include "base/log.h"
#include "devices/transport/e131_packet.h"

/* Tells each trigger of a message or a bundle as its line of text. A bundle's time is not waited
 * for. */
enum packet_verdict osc_read(const uint8_t *data, size_t size, const struct log_sink *triggers);

#endif
