#include "devices/traffic.h"

#include "base/text.h"
#include "tests/support/test.h"

/* Returns the number of messages in each transaction, when every chip gets `each` messages. */
static struct short_string transaction_sizes(struct bus_rules rules, unsigned chips, unsigned each)
{
    struct bytes packed = {0};
    for (unsigned i = 0; i < chips * each; i++) {
        traffic_add_copy(&packed, (uint8_t)(0x40 + i / each), (const uint8_t[]){0x8a, 1}, 2);
    }
    traffic_join(&packed, 0, &rules);
    struct short_string sizes = {0};
    struct traffic traffic = traffic_in(&packed);
    for (struct traffic one; traffic_next_transaction(&traffic, &one);) {
        format_append(&sizes, "%zu ", traffic_measure(one, rules.type).messages);
    }
    bytes_free(&packed);
    return sizes;
}

TEST(a_transaction_holds_up_to_42_messages)
{
    struct bus_rules rules = {.type = BUS_I2C};
    assert_string_equal(transaction_sizes(rules, 14, 3).text, "42 ");
    assert_string_equal(transaction_sizes(rules, 43, 1).text, "42 1 ");
}

TEST(a_chip_is_not_split_across_transactions_unless_that_saves_one)
{
    struct bus_rules rules = {.type = BUS_I2C};
    assert_string_equal(transaction_sizes(rules, 12, 4).text, "40 8 ");
    assert_string_equal(transaction_sizes(rules, 21, 4).text, "42 42 ");
}

TEST(some_adapters_need_a_stop_for_each_address)
{
    assert_string_equal(transaction_sizes((struct bus_rules){.one_address = true}, 3, 2).text,
                        "2 2 2 ");
}

TEST(an_i2c_byte_takes_nine_clocks_and_a_start_or_stop_one)
{
    struct bus_rules rules = {.type = BUS_I2C, .clock_hz = 100000};
    struct bytes packed = {0};
    traffic_add_copy(&packed, 0x60, (const uint8_t[]){0x8a, 1, 2}, 3);
    traffic_join(&packed, 0, &rules);
    assert_int_equal(traffic_measure(traffic_in(&packed), BUS_I2C).bytes, 4);
    assert_int_equal(traffic_duration_us(traffic_in(&packed), &rules), 380);
    assert_int_equal(traffic_measure(traffic_in(&packed), BUS_SPI).clocks, 24);

    struct traffic cut = {packed.data, packed.size - 1};
    assert_false(traffic_next(&cut, &(struct message){0}));
    bytes_free(&packed);
}

RUN_TESTS(CASE(a_transaction_holds_up_to_42_messages),
          CASE(a_chip_is_not_split_across_transactions_unless_that_saves_one),
          CASE(some_adapters_need_a_stop_for_each_address),
          CASE(an_i2c_byte_takes_nine_clocks_and_a_start_or_stop_one))
