/* What the editor's loops sound like, sample by sample, on a model card. */
#include "tests/support/model_card.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"
#include "tests/support/ui_harness.h"

enum { RATE = 8000, FRAME_US = 16000, SECONDS = 45 };

struct player {
    struct ui_harness *harness;
    struct session *session;
    struct model_card card;
    size_t checked; /* the samples before this have been compared */
    int position;   /* the sample of the track that is expected next */
};

static struct player start(void)
{
    struct short_string track = track_of_times("a.wav", RATE, SECONDS);
    struct short_string show = scratch_write(
        "loop.json",
        format_text("{'cuelight': 1, 'rig': {}, 'audio': {'file': '%s'}}", track.text).text);
    struct player player = {ui_harness_open(show.text, 980, 600, connect_simulation),
                            .card = model_card_new(RATE)};
    player.session = &player.harness->editor.session;
    model_card_run(&player.card, player.harness->now_us);
    player.session->output.sound = (struct sound_choice){.mixer = player.card.mixer};
    output_session_set_audio(&player.session->output, player.session->stage.playable.show);
    return player;
}

static void finish(struct player *player)
{
    ui_harness_close(player->harness);
    model_card_free(&player->card);
}

/* Plays, and expects every sample in turn, with a step back from `end_s` to `start_s`. */
static void expect_loop(struct player *player, double seconds, double start_s, double end_s)
{
    int64_t *now_us = &player->harness->now_us;
    for (int64_t end_us = *now_us + llround(seconds * 1e6); *now_us < end_us;) {
        *now_us += FRAME_US;
        model_card_run(&player->card, *now_us);
        session_tick(player->session, *now_us);
    }
    player->checked = player->checked ? player->checked : model_card_find_sound(&player->card, 0);
    for (; player->checked < player->card.played.count; player->checked++) {
        player->position = player->position == lround(end_s * RATE) ? (int)lround(start_s * RATE)
                                                                    : player->position;
        assert_near(time_in_sample(player->card.played.items[player->checked]) * RATE,
                    player->position, 0.01);
        player->position++;
    }
}

static void play_from(struct player *player, int second)
{
    playhead_seek(&player->session->playhead, second * INT64_C(1000000));
    player->position = second * RATE;
    session_toggle_play(player->session);
    session_tick(player->session, player->harness->now_us);
}

TEST(the_whole_show_loops_without_a_gap)
{
    struct player player = start();
    player.session->loops = true;
    play_from(&player, SECONDS - 1);
    expect_loop(&player, 3, 0, SECONDS);
    assert_near(player.session->playhead.time_us, 1.7e6, 0.3e6);
    finish(&player);
}

/* The second is longer than the part of a loop that stays in memory. */
TEST(a_short_or_long_region_loops_without_a_gap)
{
    for (int64_t end_us = 1071000; end_us < 50000000; end_us += 40000000) {
        struct player player = start();
        player.session->loops = true;
        player.session->region = (struct span){1000000, end_us};
        play_from(&player, 1);
        expect_loop(&player, 2 + 2.5 * ((double)end_us / 1e6 - 1), 1, (double)end_us / 1e6);
        finish(&player);
    }
}

TEST(turning_a_loop_on_and_off_does_not_interrupt_the_music)
{
    struct player player = start();
    player.session->region = (struct span){1000000, 16000000};
    play_from(&player, 0);
    expect_loop(&player, 2, 0, SECONDS);
    player.session->loops = true;
    expect_loop(&player, 15, 1, 16);
    player.session->loops = false;
    expect_loop(&player, 16, 0, SECONDS);
    finish(&player);
}

RUN_TESTS(CASE(the_whole_show_loops_without_a_gap),
          CASE(a_short_or_long_region_loops_without_a_gap),
          CASE(turning_a_loop_on_and_off_does_not_interrupt_the_music))
