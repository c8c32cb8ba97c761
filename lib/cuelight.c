#pragma GCC visibility push(default)
#include "lib/cuelight.h"
#pragma GCC visibility pop

#include <locale.h>
#include <pthread.h>
#include <string.h>
#include <sys/queue.h>
#include <unistd.h>

#include "base/file.h"
#include "base/path.h"
#include "engine/control/controller_thread.h"
#include "formats/playlist_file.h"

struct cuelight {
    struct show_library library;
    bool is_playable;                 /* at least one show has compiled */
    struct controller_thread *thread; /* NULL unless playing */
    pthread_rwlock_t thread_lock;     /* held for writing only while `thread` is assigned */

    struct log_sink log_sink;
    pthread_mutex_t report_lock; /* guards `report` and serialises calls to it */
    cuelight_reporter *report;
    void *context;

    LIST_ENTRY(cuelight) link;
    pid_t process; /* the process that has the threads; a forked child does not */
};

/* The only global state: the handles whose lights must be turned off when the program exits. */
static LIST_HEAD(, cuelight) playing = LIST_HEAD_INITIALIZER(playing);
static pthread_mutex_t playing_lock = PTHREAD_MUTEX_INITIALIZER;

static void report_message(void *context, const char *message)
{
    struct cuelight *light = context;
    pthread_mutex_lock(&light->report_lock);
    if (light->report) {
        light->report(light->context, message);
    }
    pthread_mutex_unlock(&light->report_lock);
}

static bool fail(struct cuelight *light, const char *message)
{
    report_message(light, message);
    return false;
}

/* Reports the problems, and frees them. */
static void report_problems(struct cuelight *light, struct problems *problems, bool succeeded)
{
    for (size_t i = 0; i < problems->list.count; i++) {
        report_message(light, problems->list.items[i].message);
    }
    if (!succeeded && problems->list.count == 0) {
        report_message(light, "out of memory");
    }
    problems_free(problems);
}

/*
 * Parses in the C locale. The program's locale may have a decimal comma or different case rules
 * (such as the Turkish dotless i).
 */
static bool open_in_c_locale(struct cuelight *light, const char *path, struct problems *problems)
{
    locale_t c_locale = newlocale(LC_ALL_MASK, "C", NULL);
    if (!c_locale) {
        return false;
    }
    locale_t before = uselocale(c_locale);
    bool opened = show_library_open(&light->library, path, problems);
    uselocale(before);
    freelocale(c_locale);
    return opened;
}

struct cuelight *cuelight_load(const char *path, cuelight_reporter *report, void *context)
{
    struct cuelight *light = malloc(sizeof *light);
    if (!light) {
        if (report) {
            report(context, "out of memory");
        }
        return NULL;
    }
    *light = (struct cuelight){.log_sink = {report_message, light},
                               .thread_lock = PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP,
                               .report_lock = PTHREAD_MUTEX_INITIALIZER,
                               .report = report,
                               .context = context};
    struct problems problems = {0};
    char *absolute = path_absolute(path);
    bool opened = absolute && open_in_c_locale(light, absolute, &problems);
    free(absolute);
    report_problems(light, &problems, opened);
    if (!opened) {
        cuelight_free(light);
        return NULL;
    }
    return light;
}

bool cuelight_compile(struct cuelight *light)
{
    if (light->is_playable) {
        return true;
    }
    if (light->library.entries.count == 0) {
        return fail(light, "no show could be compiled; fix the errors and load again");
    }
    struct problems problems = {0};
    light->is_playable = show_library_compile(
        &light->library,
        &(struct compile_options){.tactics = ALL_TACTICS, .extent = COMPILE_PLANNED}, &problems);
    report_problems(light, &problems, light->is_playable);
    return light->is_playable;
}

static void set_thread(struct cuelight *light, struct controller_thread *thread)
{
    pthread_rwlock_wrlock(&light->thread_lock);
    light->thread = thread;
    pthread_rwlock_unlock(&light->thread_lock);
}

bool cuelight_play(struct cuelight *light, unsigned flags)
{
    if (flags & ~(unsigned)(CUELIGHT_SIMULATE | CUELIGHT_MUTE)) {
        return fail(light, "cuelight_play was given an unknown flag; update Cuelight");
    }
    if (light->thread) {
        return fail(light,
                    "already playing; send the trigger \"play\", or call cuelight_stop first");
    }
    if (!cuelight_compile(light)) {
        return false;
    }
    struct show_controller_settings settings = {
        .connect = flags & CUELIGHT_SIMULATE ? connect_simulation : connect_hardware,
        .sound.mute = flags & CUELIGHT_MUTE,
        .log_sink = &light->log_sink,
        .seed = (uint64_t)time(NULL)};
    struct error error;
    set_thread(light, file_reserve_standard_descriptors(&error)
                          ? controller_thread_start(&light->library, settings, &error)
                          : NULL);
    if (!light->thread) {
        return fail(light, error.message);
    }
    light->process = getpid();
    pthread_mutex_lock(&playing_lock);
    LIST_INSERT_HEAD(&playing, light, link);
    pthread_mutex_unlock(&playing_lock);
    return true;
}

bool cuelight_trigger(struct cuelight *light, const char *trigger)
{
    struct error error = {"cannot send a trigger while stopped; call cuelight_play first"};
    pthread_rwlock_rdlock(&light->thread_lock);
    bool is_sent = light->thread && controller_thread_send(light->thread, trigger, &error);
    pthread_rwlock_unlock(&light->thread_lock);
    return is_sent || fail(light, error.message);
}

bool cuelight_set_pixels(struct cuelight *light, const char *target, size_t first, size_t count,
                         const unsigned char *rgb, int priority)
{
    if (!target || !rgb) {
        return fail(light, "cuelight_set_pixels was given NULL; give it a target and the colours");
    }
    struct error error = {"cannot set pixels while stopped; call cuelight_play first"};
    struct pixel_data data = {PIXEL_RGB, rgb, MIN(count, SIZE_MAX / COLOR_LEVELS) * COLOR_LEVELS,
                              first};
    pthread_rwlock_rdlock(&light->thread_lock);
    bool is_sent =
        light->thread &&
        controller_thread_set_pixels(
            light->thread, &(struct pixel_update){target, priority, target, data}, &error);
    pthread_rwlock_unlock(&light->thread_lock);
    return is_sent || fail(light, error.message);
}

/* Returns false while stopped. */
static bool read_status(struct cuelight *light, struct playback_status *status)
{
    pthread_rwlock_rdlock(&light->thread_lock);
    bool is_started = light->thread != NULL;
    *status = is_started ? controller_thread_status(light->thread) : (struct playback_status){0};
    pthread_rwlock_unlock(&light->thread_lock);
    return is_started;
}

bool cuelight_is_playing(struct cuelight *light)
{
    struct playback_status status;
    return read_status(light, &status) && status.is_busy;
}

bool cuelight_get_status(struct cuelight *light, struct cuelight_status *status, size_t size)
{
    struct playback_status now;
    bool is_started = read_status(light, &now);
    bool is_paused = now.show && !now.playhead.playing;
    playhead_advance(&now.playhead, clock_now_us(&monotonic_clock));
    struct cuelight_status whole = {.show = now.show,
                                    .time_s = (double)now.playhead.time_us / 1e6,
                                    .duration_s = (double)now.playhead.duration_us / 1e6,
                                    .brightness = now.brightness,
                                    .layer_count = now.layer_count,
                                    .missing_chips = now.lost_chips,
                                    .is_paused = is_paused,
                                    .volume = now.volume};
    memset(status, 0, size);
    memcpy(status, &whole, MIN(size, sizeof whole));
    return is_started;
}

bool cuelight_stop(struct cuelight *light)
{
    if (!light->thread) {
        return true;
    }
    pthread_mutex_lock(&playing_lock);
    LIST_REMOVE(light, link);
    pthread_mutex_unlock(&playing_lock);
    struct error error;
    struct controller_thread *thread = light->thread;
    set_thread(light, NULL);
    return controller_thread_stop(thread, &error) || fail(light, error.message);
}

void cuelight_free(struct cuelight *light)
{
    if (light) {
        cuelight_stop(light);
        show_library_free(&light->library);
        pthread_mutex_destroy(&light->report_lock);
        pthread_rwlock_destroy(&light->thread_lock);
        free(light);
    }
}

/* Disables the reporter first, since the program may already have freed what it uses. */
__attribute__((destructor)) static void blackout_at_exit(void)
{
    for (struct cuelight *light = LIST_FIRST(&playing), *next; light; light = next) {
        next = LIST_NEXT(light, link);
        if (light->process == getpid()) {
            pthread_mutex_lock(&light->report_lock);
            light->report = NULL;
            pthread_mutex_unlock(&light->report_lock);
            cuelight_stop(light);
        }
    }
}
