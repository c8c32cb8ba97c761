#include "cli/play_status.h"

#include <stdio.h>
#include <unistd.h>

enum { LINE_INTERVAL_US = 250000 };

static void clear_line(struct play_status *status)
{
    fputs(status->line_is_shown ? "\r\033[K" : "", stderr);
    status->line_is_shown = false;
}

static void print_news(void *context, const char *news)
{
    clear_line(context);
    fprintf(stderr, "%s\n", news);
}

struct listener play_status_listener(struct play_status *status)
{
    return (struct listener){print_news, status};
}

static void print_line(struct play_status *status, struct playhead playhead, int64_t now_us)
{
    struct bus_tally sum = {0};
    int64_t most_busy_us = 0;
    for (size_t i = 0; i < status->show->rig.buses.count; i++) {
        struct bus_tally tally = player_tally(status->player, i);
        most_busy_us = MAX(most_busy_us, tally.busy_us - status->busy_us[i]);
        status->busy_us[i] = tally.busy_us;
        sum.late_frames += tally.late_frames;
        sum.errors += tally.errors;
        sum.lost_chips += tally.lost_chips;
    }
    playhead_advance(&playhead, now_us);
    fprintf(stderr, "\r%s / %s%s  load %.0f %%  late %s  errors %s%s\033[K",
            phrase_time(MAX(0, playhead.time_us)).text, phrase_time(playhead.duration_us).text,
            playhead.laps > 0
                ? phrase_of("  lap %s", phrase_count((uint64_t)playhead.laps + 1).text).text
                : "",
            100.0 * (double)most_busy_us /
                (double)(now_us - MAX(status->line_us, status->started_us)),
            phrase_count(sum.late_frames).text, phrase_count(sum.errors).text,
            sum.lost_chips > 0 ? phrase_of("  missing %zu", sum.lost_chips).text : "");
    status->line_is_shown = true;
    status->line_us = now_us;
}

void play_status_update(struct play_status *status, const struct playhead *playhead)
{
    int64_t now_us = clock_now_us(&monotonic_clock);
    player_tell_news(status->player, &(struct listener){print_news, status});
    if (now_us < MAX(status->line_us, status->started_us) + LINE_INTERVAL_US ||
        !isatty(STDERR_FILENO)) {
        return;
    }
    if (!status->busy_us) {
        status->busy_us = array_new(status->show->rig.buses.count, sizeof *status->busy_us);
    }
    if (status->busy_us) {
        print_line(status, *playhead, now_us);
    }
}

void play_status_finish(struct play_status *status)
{
    int64_t played_us = MAX(1, clock_now_us(&monotonic_clock) - status->started_us);
    uint64_t late_frames = 0;
    player_tell_news(status->player, &(struct listener){print_news, status});
    clear_line(status);
    fprintf(stderr, "Played \"%s\" for %s\n", show_title(status->show),
            phrase_time(played_us).text);
    for (size_t i = 0; i < status->show->rig.buses.count; i++) {
        struct bus_tally tally = player_tally(status->player, i);
        late_frames += tally.late_frames;
        fprintf(stderr,
                "  %s: %s frame%s, %s late (at worst by %.1f ms), mean load %.1f %%, %s error%s\n",
                status->show->rig.buses.items[i].name, phrase_count(tally.frames).text,
                plural(tally.frames), phrase_count(tally.late_frames).text,
                (double)tally.worst_lateness_us / 1000,
                100.0 * (double)tally.busy_us / (double)played_us, phrase_count(tally.errors).text,
                plural(tally.errors));
    }
    if (late_frames > 0 && !player_status(status->player).real_time) {
        fputs("Real-time priority was not allowed; an `rtprio` of 20 in /etc/security/limits.conf "
              "makes late frames rarer.\n",
              stderr);
    }
    free(status->busy_us);
    status->busy_us = NULL;
}
