#include "devices/transport/diagnosis.h"

#include "devices/chips/pca9551/pca9551.h"
#include "devices/chips/pca9551/registers.h"

/* The state is this chip's whole setup. A read with auto-increment must not start at INPUT. */
static enum transfer read_back(struct transport *transport, size_t index,
                               const struct chip_state *state, enum register_status *status)
{
    bool same = true;
    enum transfer result = diagnosis_compare(transport, index, state, PCA9551_PSC0,
                                             PCA9551_REGISTER_COUNT - PCA9551_PSC0, &same);
    *status = same ? REGISTERS_INTACT : REGISTERS_STALE;
    return result;
}

static enum transfer read_pins(struct transport *transport, size_t index, uint32_t *high_pins)
{
    uint8_t levels = 0;
    enum transfer result = transport->ops->read(transport, transport->bus->chips[index].address,
                                                PCA9551_INPUT, &levels, 1);
    *high_pins = levels;
    return result;
}

const struct diagnosis pca9551_diagnosis = {.read_back = read_back,
                                            .read_pins = read_pins,
                                            .caveat = "cannot test its LEDs or its temperature"};
