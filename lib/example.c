/* Plays a show or a playlist, and takes triggers such as "play coin" from standard input.
 * cc example.c -o example $(pkg-config --cflags --libs cuelight) && ./example FILE [simulate] */
#include <cuelight.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

static volatile sig_atomic_t caught;

static void catch_signal(int number) { caught = number; }

static void print(void *file, const char *message) { fprintf(file, "%s\n", message); }

int main(int argc, char **argv)
{
    struct sigaction action = {.sa_handler = catch_signal};
    struct cuelight *light = cuelight_load(argc > 1 ? argv[1] : "playlist.json", print, stderr);
    bool ok = light && cuelight_compile(light) && sigaction(SIGINT, &action, NULL) == 0 &&
              sigaction(SIGTERM, &action, NULL) == 0 &&
              cuelight_play(light, argc > 2 ? CUELIGHT_SIMULATE : 0);
    for (char line[100]; ok && !caught && fgets(line, sizeof line, stdin);) {
        cuelight_trigger(light, line); /* returns at once, as a game's loop needs */
    }
    while (ok && !caught && cuelight_is_playing(light)) {
        usleep(50000);
    }
    ok = ok && cuelight_stop(light);
    cuelight_free(light);
    return ok ? 0 : 1;
}
