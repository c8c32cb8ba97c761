#include "devices/transport/diagnosis.h"

#include "devices/chips/pca9685/pca9685.h"
#include "devices/chips/pca9685/registers.h"

enum { MAX_READ_SIZE = 32 };

/* A reset sets SLEEP and clears AI, so MODE1 shows whether one has happened. */
static enum transfer read_back(struct transport *transport, size_t index,
                               const struct chip_state *state, enum register_status *status)
{
    uint8_t mode1 = 0;
    bool same = true;
    enum transfer result = transport->ops->read(transport, transport->bus->chips[index].address,
                                                PCA9685_MODE1, &mode1, 1);
    bool is_set_up = (mode1 & (PCA9685_MODE1_SLEEP | PCA9685_MODE1_AI)) == PCA9685_MODE1_AI;
    for (unsigned first = PCA9685_LED0;
         is_set_up && result == TRANSFER_DONE && first < PCA9685_LED_END; first += MAX_READ_SIZE) {
        result = diagnosis_compare(transport, index, state, first, MAX_READ_SIZE, &same);
    }
    *status = !is_set_up ? REGISTERS_RESET : same ? REGISTERS_INTACT : REGISTERS_STALE;
    return result;
}

const struct diagnosis pca9685_diagnosis = {.read_back = read_back,
                                            .caveat = "cannot test its LEDs or its temperature"};
