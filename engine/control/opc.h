/* Reads Open Pixel Control, and passes its pixels on as the layer "opc". */
#ifndef CUELIGHT_ENGINE_CONTROL_OPC_H
#define CUELIGHT_ENGINE_CONTROL_OPC_H

#include "engine/control/dispatcher.h"

#define OPC_LAYER_KEY "opc"

/* A message is a channel, a command, a length of 16 bits with its high byte first, and the data. */
enum { OPC_HEADER_SIZE = 4, OPC_MAX_MESSAGE_SIZE = OPC_HEADER_SIZE + UINT16_MAX };

/* The part of a message that has arrived so far. Start with `size` at 0. */
struct opc_reader {
    size_t size;
    uint8_t message[OPC_MAX_MESSAGE_SIZE];
};

/* Takes the next bytes of a connection, and dispatches each message that they complete. */
void opc_read(struct opc_reader *reader, const uint8_t *data, size_t size,
              struct dispatcher *dispatcher);

#endif
