#include "devices/transport/diagnosis.h"

#include "base/array.h"
#include "devices/chips/tlc5955/registers.h"
#include "devices/chips/tlc5955/tlc5955.h"
#include "devices/transport/control_pins.h"

/*
 * 8.3.4: an output is tested only if it is on at the 33rd GSCLK, which with ES-PWM needs a level
 * above 1000h. This bit pattern also reveals read-back data that is shifted by a few bits.
 */
enum { TEST_LEVEL = 0x2165 };

/* Returns a bit of the chip at `position` in the chain. The last chip's bit 768 comes out first. */
static bool bit_out(const uint8_t *data, size_t count, size_t position, unsigned bit)
{
    size_t index = (count - position) * TLC5955_BITS - 1 - bit;
    return data[index / 8] >> (7 - index % 8) & 1;
}

/* Table 6: the status replaces the top bits, and the other bits are shifted out unchanged. */
static struct led_test_result read_status(const uint8_t *data, size_t count, size_t position,
                                          const struct chip_state *sent)
{
    struct led_test_result report = {0};
    for (unsigned bit = 0; bit < TLC5955_LSD; bit++) {
        uint8_t byte = sent->bytes[bit / 8 ^ 1]; /* a state has each level's high byte first */
        report.no_data |= bit_out(data, count, position, bit) != (byte >> bit % 8 & 1);
    }
    for (unsigned channel = 0; !report.no_data && channel < TLC5955_CHANNELS; channel++) {
        report.open |= (uint64_t)bit_out(data, count, position, TLC5955_LOD + channel) << channel;
        report.shorted |= (uint64_t)bit_out(data, count, position, TLC5955_LSD + channel)
                          << channel;
    }
    return report;
}

/* A latch loads the status of the previous PWM cycle, and the next transfer shifts it out. */
static enum transfer read_faults(struct transport *transport, size_t first,
                                 const struct chip_state *states, struct led_test_result *results)
{
    size_t count = transport->bus->chip_count;
    struct bytes packed = {0};
    bus_setup_step(transport->bus, SETUP_STATE, states, first, count, &packed);
    uint8_t *data = packed.failed ? NULL : packed.data + MESSAGE_HEADER_SIZE;
    enum transfer result =
        data ? transport->ops->exchange(transport, data, packed.size - MESSAGE_HEADER_SIZE)
             : TRANSFER_FAILED;
    for (size_t position = 0; result == TRANSFER_DONE && position < count; position++) {
        results[position] = read_status(data, count, position, &states[position]);
    }
    bytes_free(&packed);
    return result;
}

static enum transfer test_leds(struct transport *transport, size_t first,
                               struct led_test_result *results)
{
    size_t count = transport->bus->chip_count;
    struct chip_state *states = array_new(count, sizeof *states);
    if (!states) {
        return TRANSFER_FAILED;
    }
    for (size_t i = 0; i < count * TLC5955_CHANNELS; i++) {
        uint8_t *level = &states[i / TLC5955_CHANNELS].bytes[i % TLC5955_CHANNELS * 2];
        level[0] = TEST_LEVEL >> 8;
        level[1] = TEST_LEVEL & 0xff;
    }
    enum transfer result = transport_send_step(transport, SETUP_STATE, states, first, count);
    control_pins_wait_for_cycle(transport->pins);
    if (result == TRANSFER_DONE) {
        result = transport_send_step(transport, SETUP_STATE, states, first, count);
    }
    if (result == TRANSFER_DONE) {
        result = read_faults(transport, first, states, results);
    }
    free(states);
    return result;
}

const struct diagnosis tlc5955_diagnosis = {
    .read_faults = read_faults,
    .test_leds = test_leds,
    .caveat = "has no temperature flag, and detects faults only while GSCLK runs"};
