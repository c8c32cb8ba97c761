#include "cli/play_status.h"
#include "cli/console.h"
#include "cli/input.h"

#include <stdio.h>
#include <unistd.h>

enum { LINE_INTERVAL_US = 250000 };

static void print_line(struct play_status *status, struct playhead playhead, int64_t now_us)
{
    struct bus_stats sum = {0};
    int64_t max_busy_us = 0;
    for (size_t i = 0; i < status->show->rig.buses.count; i++) {
        struct bus_stats stats = player_stats(status->player, i);
        max_busy_us = MAX(max_busy_us, stats.busy_us - status->busy_us[i]);
        status->busy_us[i] = stats.busy_us;
        sum.late_frames += stats.late_frames;
        sum.errors += stats.errors;
        sum.lost_chips += stats.lost_chips;
    }
    playhead_advance(&playhead, now_us);
    struct short_string line = format_text(
        "%s / %s%s  load %.0f %%  late %s  errors %s%s", format_time(MAX(0, playhead.time_us)).text,
        format_time(playhead.duration_us).text,
        playhead.laps > 0
            ? format_text("  lap %s", format_count((uint64_t)playhead.laps + 1).text).text
            : "",
        100.0 * (double)max_busy_us /
            (double)(now_us - MAX(status->last_line_us, status->started_us)),
        format_count(sum.late_frames).text, format_count(sum.errors).text,
        sum.lost_chips > 0 ? format_text("  missing %zu", sum.lost_chips).text : "");
    console_show_status(line.text);
    status->last_line_us = now_us;
}

void play_status_update(struct play_status *status, const struct playhead *playhead)
{
    int64_t now_us = clock_now_us(&monotonic_clock);
    if (now_us < MAX(status->last_line_us, status->started_us) + LINE_INTERVAL_US ||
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
    player_flush_log(status->player, &stderr_log);
    fprintf(stderr, "Played \"%s\" for %s\n", show_title(status->show),
            format_time(played_us).text);
    for (size_t i = 0; i < status->show->rig.buses.count; i++) {
        struct bus_stats stats = player_stats(status->player, i);
        late_frames += stats.late_frames;
        fprintf(stderr,
                "  %s: %s frame%s, %s late (at worst by %.1f ms), mean load %.1f %%, %s error%s\n",
                status->show->rig.buses.items[i].name, format_count(stats.frames).text,
                plural(stats.frames), format_count(stats.late_frames).text,
                (double)stats.worst_lateness_us / 1000,
                100.0 * (double)stats.busy_us / (double)played_us, format_count(stats.errors).text,
                plural(stats.errors));
    }
    if (late_frames > 0 && !player_status(status->player).real_time) {
        fputs("Real-time priority was not allowed; an `rtprio` of 20 in /etc/security/limits.conf "
              "makes late frames rarer.\n",
              stderr);
    }
    free(status->busy_us);
    status->busy_us = NULL;
}
