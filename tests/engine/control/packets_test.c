#include "engine/control/merger.h"
#include "engine/control/multisync.h"
#include "engine/control/rate_limiter.h"
#include "engine/rig/supply_lookup.h"
#include "tests/support/test.h"

#define PACKET(text) (const uint8_t *)(text), sizeof(text) - 1

TEST(multisync_has_falcon_players_layout)
{
    static const char position[] = "FPPD\1\x11\0\2\0\x32\0\0\0\0\0\x20\x40"
                                   "a.fseq\0";
    struct sync_packet packet;
    uint8_t data[MULTISYNC_MAX_SIZE];
    assert_int_equal(
        multisync_write(&(struct sync_packet){SYNC_POSITION, 50, 2.5F, {"a.fseq"}}, data),
        sizeof position - 1);
    assert_memory_equal(data, position, sizeof position - 1);
    require(multisync_read(PACKET(position), &packet) == PACKET_ACCEPTED && packet.frame == 50 &&
            packet.seconds == 2.5F);
    for (size_t size = 0; size < sizeof position - 1; size++) {
        assert_int_equal(multisync_read(data, size, &packet), PACKET_MALFORMED);
    }
    assert_int_equal(multisync_read(PACKET("FPPD\4\1\0\3"), &packet), PACKET_IGNORED);
    require(multisync_read(PACKET("FPPD\3\0\0"), &packet) == PACKET_ACCEPTED &&
            packet.action == SYNC_BLANK);
}

TEST(a_flood_of_jumps_is_limited_to_twenty_per_second)
{
    struct rate_limiter limiter = {0};
    uint64_t admitted = 0;
    for (int64_t now_us = 0; now_us < 10000000; now_us += 1000) {
        admitted += rate_limiter_allows(&limiter, REQUEST_SYNC_JUMP, now_us);
    }
    assert_in_range(admitted, 219, 221);
    assert_int_equal(limiter.flooded, 10000 - admitted);
}

static bool send_level(struct merger *merger, uint8_t sender, uint8_t priority, uint8_t sequence,
                       int level, int64_t now_us)
{
    uint8_t data[E131_MAX_SIZE];
    struct e131_packet packet = {
        {sender}, 1, priority, sequence, level < 0, (const uint8_t[]){(uint8_t)level}, 1};
    require(e131_read(data, e131_write(&packet, data), &packet) == PACKET_ACCEPTED);
    return merger_receive(merger, &packet, now_us);
}

static unsigned level_at(struct merger *merger, int64_t now_us)
{
    uint8_t slots[DMX_SLOTS];
    merger_merge(merger, now_us, slots);
    return slots[0];
}

TEST(e131_honours_sequence_priority_termination_and_time_out)
{
    struct merger merger = {0};
    require(send_level(&merger, 1, 100, 255, 10, 0) && send_level(&merger, 1, 100, 0, 20, 0));
    require(!send_level(&merger, 1, 100, 0, 99, 0) && !send_level(&merger, 1, 100, 237, 99, 0) &&
            level_at(&merger, 0) == 20);
    require(send_level(&merger, 1, 100, 236, 30, 0) && send_level(&merger, 2, 100, 0, 25, 0) &&
            level_at(&merger, 0) == 30);
    require(send_level(&merger, 3, 101, 0, 5, 0) && level_at(&merger, 0) == 5);
    require(send_level(&merger, 3, 101, 1, -1, 0) && level_at(&merger, 0) == 30);
    require(send_level(&merger, 2, 100, 1, 25, 1000000) && level_at(&merger, 2499999) == 30);
    assert_true(level_at(&merger, 2500000) == 25 && level_at(&merger, 3500000) == 0);
}

TEST(e131_accepts_only_complete_packets_of_live_levels)
{
    uint8_t data[E131_MAX_SIZE];
    struct e131_packet packet = {
        .universe = 7, .slots = (const uint8_t[]){1, 2, 3}, .slot_count = 3};
    size_t size = e131_write(&packet, data);
    for (size_t cut = 0; cut < size; cut++) {
        assert_int_equal(e131_read(data, cut, &packet), PACKET_MALFORMED);
    }
    data[125] = 0xdd; /* start code for per-slot priorities */
    assert_int_equal(e131_read(data, size, &packet), PACKET_IGNORED);
    data[125] = 0;
    data[112] = 0x80; /* the preview-data option */
    assert_int_equal(e131_read(data, size, &packet), PACKET_IGNORED);
}

RUN_TESTS(CASE(multisync_has_falcon_players_layout),
          CASE(a_flood_of_jumps_is_limited_to_twenty_per_second),
          CASE(e131_honours_sequence_priority_termination_and_time_out),
          CASE(e131_accepts_only_complete_packets_of_live_levels))
