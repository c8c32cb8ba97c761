#include "devices/transport/diagnosis.h"

#include <string.h>

enum transfer diagnosis_compare(struct transport *transport, size_t index,
                                const struct chip_state *state, unsigned first, unsigned count,
                                bool *same)
{
    const struct chip_setup *setup = &transport->bus->chips[index];
    uint8_t control = chip_control(setup->chip, first);
    uint8_t values[CHIP_STATE_SIZE];
    enum transfer result = transport->ops->read(transport, setup->address, control, values, count);
    if (result == TRANSFER_DONE && memcmp(values, &state->bytes[first], count) != 0) {
        *same = false;
    }
    return result;
}
