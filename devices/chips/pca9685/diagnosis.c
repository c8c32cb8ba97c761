#include "devices/transport/diagnosis.h"

#include "devices/chips/pca9685/pca9685.h"
#include "devices/chips/pca9685/registers.h"

enum { LONGEST_READ = 32 };

/* A reset leaves it asleep. */
static enum transfer read_back(struct transport *transport, size_t index,
                               const struct chip_state *state, enum memory *memory)
{
    uint8_t mode1 = 0;
    bool same = true;
    enum transfer result = transport->ops->read(transport, transport->bus->chips[index].address,
                                                PCA9685_MODE1, &mode1, 1);
    bool is_set_up = (mode1 & (PCA9685_MODE1_SLEEP | PCA9685_MODE1_AI)) == PCA9685_MODE1_AI;
    for (unsigned first = PCA9685_LED0;
         is_set_up && result == TRANSFER_DONE && first < PCA9685_LED_END; first += LONGEST_READ) {
        result = diagnosis_compare(transport, index, state, first, LONGEST_READ, &same);
    }
    *memory = !is_set_up ? MEMORY_LOST : same ? MEMORY_INTACT : MEMORY_STALE;
    return result;
}

const struct diagnosis pca9685_diagnosis = {.read_back = read_back,
                                            .caveat = "cannot test its LEDs or its temperature"};
