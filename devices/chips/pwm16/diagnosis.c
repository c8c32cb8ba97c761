#include "devices/transport/diagnosis.h"

#include "base/bits.h"
#include "devices/chips/pwm16/pwm16.h"
#include "devices/chips/pwm16/registers.h"

enum { FAULT_TEST_US = 100, FAULT_TEST_TRIES = 5 }; /* the test takes up to 52 µs */

static enum transfer read_at(struct transport *transport, const struct chip_setup *setup,
                             unsigned first, uint8_t *values, size_t count)
{
    return transport->ops->read(transport, setup->address, (uint8_t)(PWM16_CONTROL_AIF | first),
                                values, count);
}

/*
 * 7.2: the error flags lie above the auto-increment range, so each needs a read of its own. AIF
 * must stay set while roll-over is on, since table 5 reserves the other combination.
 */
static enum transfer read_error_flags(struct transport *transport, const struct chip_setup *setup,
                                      uint8_t *flags, size_t count)
{
    unsigned first = (pwm16_variant_of(setup->chip)->pwmall + PWM16_EFLAG0_AFTER_PWMALL) |
                     (setup->roll_over ? PWM16_CONTROL_AIF : 0);
    enum transfer result = TRANSFER_DONE;
    for (size_t i = 0; result == TRANSFER_DONE && i < count; i++) {
        result =
            transport->ops->read(transport, setup->address, (uint8_t)(first + i), &flags[i], 1);
    }
    return result;
}

/*
 * Detects a reset from IREF: a reset clears it, and it is never 0 for an output that is in use and
 * not in gradation.
 */
static enum transfer read_back(struct transport *transport, size_t index,
                               const struct chip_state *state, enum register_status *status)
{
    const struct chip_setup *setup = &transport->bus->chips[index];
    const struct pwm16_variant *variant = pwm16_variant_of(setup->chip);
    uint64_t nonzero_irefs =
        setup->used_channels &
        ~(variant->is_b ? uint_at(&state->bytes[PWM16B_GRAD_MODE_SEL0], 2) : 0);
    uint8_t iref = 0;
    bool same = true;
    enum transfer result =
        read_at(transport, setup, variant->iref0 + (nonzero_irefs ? bits_first(nonzero_irefs) : 0),
                &iref, 1);
    if (result == TRANSFER_DONE) {
        result = diagnosis_compare(transport, index, state, PWM16_LEDOUT0, 4, &same);
    }
    if (result == TRANSFER_DONE) {
        result =
            diagnosis_compare(transport, index, state, variant->grppwm, 2 + PWM16_CHANNELS, &same);
    }
    if (result == TRANSFER_DONE && chip_varies_currents(setup)) {
        result = diagnosis_compare(transport, index, state, variant->iref0, PWM16_CHANNELS, &same);
    }
    if (result == TRANSFER_DONE && variant->is_b) {
        result = diagnosis_compare(transport, index, state, PWM16B_GRAD_MODE_SEL0, 2, &same);
    }
    *status = iref == 0 && nonzero_irefs ? REGISTERS_RESET
              : same                     ? REGISTERS_INTACT
                                         : REGISTERS_STALE;
    return result;
}

/* 7.3.16: the flags are ready once FAULTTEST has cleared itself. */
static enum transfer run_fault_test(struct transport *transport, const struct chip_setup *setup,
                                    struct led_test_result *report)
{
    uint8_t mode2 = PWM16_MODE2_RESERVED | PWM16_MODE2_FAULTTEST;
    enum transfer result = transport_write(
        transport, setup->address, (const uint8_t[]){PWM16_CONTROL_AIF | PWM16_MODE2, mode2}, 2);
    for (int tries = 0; result == TRANSFER_DONE && mode2 & PWM16_MODE2_FAULTTEST; tries++) {
        clock_sleep_us(transport->clock, FAULT_TEST_US);
        result = tries < FAULT_TEST_TRIES ? read_at(transport, setup, PWM16_MODE2, &mode2, 1)
                                          : TRANSFER_FAILED;
    }
    uint8_t flags[2] = {0};
    if (result == TRANSFER_DONE) {
        result = read_error_flags(transport, setup, flags, sizeof flags);
    }
    report->open_or_shorted |= uint_at(flags, sizeof flags);
    report->overheated |= (mode2 & PWM16_MODE2_OVERTEMP) != 0;
    return result;
}

/* Tests one output at a time, since an open LED on any tested output masks the shorted ones. */
static enum transfer test_leds(struct transport *transport, size_t index,
                               struct led_test_result *report)
{
    const struct chip_setup *setup = &transport->bus->chips[index];
    enum transfer result = run_fault_test(transport, setup, report); /* reads OVERTEMP */
    for (uint64_t left = setup->used_channels; result == TRANSFER_DONE && left;) {
        unsigned channel = bits_pop(&left);
        uint8_t message[5] = {PWM16_CONTROL_AIF | PWM16_LEDOUT0};
        message[1 + channel / 4] = (uint8_t)(PWM16_LDR_ON << channel % 4 * 2);
        result = transport_write(transport, setup->address, message, sizeof message);
        result = result == TRANSFER_DONE ? run_fault_test(transport, setup, report) : result;
    }
    return result;
}

/* Only a PCA9955B detects LED faults by itself. On the others, the test blanks every output. */
static enum transfer read_faults(struct transport *transport, size_t index,
                                 const struct chip_state *states, struct led_test_result *report)
{
    (void)states;
    const struct chip_setup *setup = &transport->bus->chips[index];
    uint8_t mode2 = 0;
    uint8_t flags[4] = {0};
    enum transfer result = read_at(transport, setup, PWM16_MODE2, &mode2, 1);
    if (result == TRANSFER_DONE && pwm16_variant_of(setup->chip)->is_b &&
        mode2 & PWM16B_MODE2_ERROR) {
        result = read_error_flags(transport, setup, flags, sizeof flags);
    }
    for (unsigned channel = 0; channel < PWM16_CHANNELS; channel++) {
        unsigned flag = flags[channel / 4] >> channel % 4 * 2 & 3;
        report->open |= flag == PWM16B_EFLAG_OPEN ? BIT(channel) : 0;
        report->shorted |= flag == PWM16B_EFLAG_SHORT ? BIT(channel) : 0;
    }
    report->overheated = mode2 & PWM16_MODE2_OVERTEMP;
    return result;
}

/* The PCA9955B detects faults continuously, but only at PWM levels from 8 to 254. */
static enum transfer test_leds_b(struct transport *transport, size_t index,
                                 struct led_test_result *report)
{
    enum { LEVEL = 0x40, DETECTION_US = 1000 };
    const struct chip_setup *setup = &transport->bus->chips[index];
    uint8_t modes[6] = {PWM16_CONTROL_AIF | PWM16_MODE2,
                        PWM16B_MODE2_RESERVED | PWM16B_MODE2_CLRERR};
    for (unsigned channel = 0; channel < PWM16_CHANNELS; channel++) {
        modes[2 + channel / 4] |=
            (uint8_t)((setup->used_channels >> channel & 1) * PWM16_LDR_PWM << channel % 4 * 2);
    }
    enum transfer result = transport_write(
        transport, setup->address, (const uint8_t[]){PWM16_CONTROL_AIF | PWM16B_PWMALL, LEVEL}, 2);
    result = result == TRANSFER_DONE
                 ? transport_write(transport, setup->address, modes, sizeof modes)
                 : result;
    clock_sleep_us(transport->clock, DETECTION_US);
    return result == TRANSFER_DONE ? read_faults(transport, index, NULL, report) : result;
}

const struct diagnosis pwm16b_diagnosis = {
    .read_back = read_back,
    .read_faults = read_faults,
    .test_leds = test_leds_b,
    .caveat = "may report a good LED as open if REXT is above 3 kilohms"};

const struct diagnosis pwm16_i2c_diagnosis = {
    .read_back = read_back,
    .read_faults = read_faults,
    .test_leds = test_leds,
    .caveat = "cannot distinguish an open LED from a shorted one, and reports any output above "
              "2.5 V as shorted"};

const struct diagnosis pwm16_ufm_diagnosis = {
    .caveat = "is write-only, so its presence, its LEDs and its temperature cannot be checked"};
