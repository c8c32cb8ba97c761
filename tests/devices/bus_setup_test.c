/* For every chip, the setup must go from a random state to a known one without a flash. */
#include "devices/bus_setup.h"

#include "base/random.h"
#include "devices/chips/chip_table.h"
#include "devices/chips/pwm16/pwm16.h"
#include "tests/support/test.h"
#include "tests/support/wire.h"

enum { CHIPS = 3 };

static void scramble(struct model_bus *bus, uint64_t *seed)
{
    for (int round = 0; round < 200; round++) {
        uint8_t data[300];
        for (size_t i = 0; i < sizeof data; i++) {
            data[i] = (uint8_t)random_next(seed);
        }
        struct message message = {.address = bus->models[round % CHIPS]->address,
                                  .size = bus->type == BUS_SPI ? sizeof data : 4,
                                  .data = data};
        model_bus_deliver(bus, &message);
        model_bus_stop(bus);
    }
    for (size_t i = 0; i < bus->count; i++) {
        bus->models[i]->violation = NULL;
    }
}

static struct chip_state lit_state(const struct chip_setup *setup, uint64_t *seed)
{
    const struct chip *chip = setup->chip;
    struct chip_state state = chip_dark_state(setup);
    uint16_t levels[CHIP_MAX_CHANNELS];
    for (unsigned i = 0; i < chip->channels; i++) {
        const struct register_map *map = chip->registers;
        if (!map) {
            levels[i] = (uint16_t)(random_next(seed) % (chip->levels->max_level + 1));
        } else if (map->first_level) {
            state.bytes[map->first_level + i] = (uint8_t)random_next(seed);
        } else if (random_next(seed) % 2) {
            state.bytes[map->first_selector + i / 4] ^=
                (uint8_t)((map->select_off ^ map->select_on) << i % 4 * 2);
        }
    }
    if (chip->levels) {
        chip->levels->put(setup, &state, levels);
    }
    return state;
}

static void assert_restores(struct bus_setup *setup, struct model_bus *bus, uint64_t *seed)
{
    struct chip_state wanted[CHIPS];
    for (size_t i = 0; i < CHIPS; i++) {
        wanted[i] = lit_state(&setup->chips[i], seed);
    }
    struct restore restore = {0};
    require(restore_build(&restore, setup, wanted));
    for (size_t stage = 0; stage < RESTORE_STAGE_COUNT; stage++) {
        assert_true(model_bus_send(bus, traffic_in(&restore.stages[stage].packed)));
        assert_true(stage == 0 || wire_is_dark(bus) == (stage < RESTORE_STAGE_COUNT - 1));
    }
    struct chip_state reached[CHIPS];
    model_bus_get_states(bus, reached);
    assert_memory_equal(reached, wanted, sizeof wanted);
    for (size_t i = 0; i < CHIPS; i++) {
        assert_null(bus->models[i]->violation);
        for (unsigned channel = 0; channel < setup->chips[i].chip->channels; channel++) {
            struct light light = wire_light(bus, i, channel);
            assert_true(light.duty == 0 || (light.current_ma > 9.7 && light.current_ma <= 10));
        }
    }
    restore_free(&restore);
}

static void restore_chips(const struct chip *chip, uint8_t address, bool shared, uint64_t seed)
{
    struct chip_setup chips[CHIPS];
    for (size_t i = 0; i < CHIPS; i++) {
        chips[i] = wire_setup(chip, (uint8_t)(address + i));
    }
    struct bus_setup setup = {{chip->bus, chip->max_clock_hz, false}, shared, chips, CHIPS, 0};
    struct model_bus bus = wire_bus(chip, address, CHIPS);
    if (seed > 0) {
        scramble(&bus, &seed);
    }
    assert_restores(&setup, &bus, &seed);
    model_bus_free(&bus);
}

TEST(every_chip_is_restored_from_any_state)
{
    for (size_t i = 0; chip_at(i); i++) {
        for (uint64_t seed = 0; seed < 20; seed++) {
            restore_chips(chip_at(i), MAX(1, chip_at(i)->first_address), seed % 2, seed);
        }
    }
}

TEST(a_chip_may_use_the_default_sub_call_address)
{
    restore_chips(&chip_pcu9655, 0x54, false, 0);
}

TEST(a_shared_bus_gets_no_general_call)
{
    struct chip_setup chip = wire_setup(&chip_pca9955, 0x60);
    struct bus_setup setup = {{BUS_I2C, 100000, false}, false, &chip, 1, 0};
    struct restore restore = {0};
    require(restore_build(&restore, &setup, &chip_pca9955.registers->dark_state));
    assert_memory_equal(restore.stages[0].packed.data, "\x00\x80\x01\x00\x06", 5);
    assert_int_equal(restore.stages[0].wait_us, 1000);

    setup.shared = true;
    require(restore_build(&restore, &setup, &chip_pca9955.registers->dark_state));
    assert_int_equal(restore.stages[0].packed.size, 0);
    restore_free(&restore);
}

RUN_TESTS(CASE(every_chip_is_restored_from_any_state),
          CASE(a_chip_may_use_the_default_sub_call_address),
          CASE(a_shared_bus_gets_no_general_call))
