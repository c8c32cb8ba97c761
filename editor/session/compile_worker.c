#include "editor/session/compile_worker.h"

#include "base/thread.h"
#include "engine/stream/loads.h"
#include "formats/show_file.h"

struct compile_job {
    struct arena arena;
    const struct node *root; /* NULL if there is no job */
    uint64_t revision;
};

struct compile_worker {
    pthread_t thread;
    struct audio_cache audio; /* used only by the worker thread */

    struct monitor monitor; /* protects the fields below */
    struct compile_job job;
    struct compile_result result;
    bool has_result, closing;
};

void compile_result_free(struct compile_result *result)
{
    problems_free(&result->problems);
    playable_free(&result->playable);
    free(result->loads);
    free(result->on_chip.items);
    *result = (struct compile_result){0};
}

static int compare_ids(const void *a, const void *b)
{
    return COMPARE(*(const node_id *)a, *(const node_id *)b);
}

bool compile_result_runs_on_chip(const struct compile_result *result, node_id id)
{
    return result->on_chip.count > 0 &&
           bsearch(&id, result->on_chip.items, result->on_chip.count, sizeof id, compare_ids);
}

static void list_blinks_on_chips(struct compile_result *result)
{
    const struct blink_reports *blinks = &result->playable.report.blinks;
    for (size_t i = 0; i < blinks->list.count; i++) {
        if (blinks->list.items[i].verdict == BLINK_ON_CHIP &&
            !ARRAY_PUSH(&result->on_chip, node_get_id(blinks->list.items[i].cue->node))) {
            problems_no_memory(&result->problems);
        }
    }
    array_sort(result->on_chip.items, result->on_chip.count, sizeof(node_id), compare_ids);
}

static struct compile_result run_job(struct compile_worker *worker, struct compile_job *job)
{
    struct compile_result result = {.revision = job->revision, .playable.compiled = true};
    struct playable *playable = &result.playable;
    struct show_readers readers = show_file_readers;
    struct error error;
    readers.audio_cache = &worker->audio;
    playable->show = show_build(&job->arena, job->root, &readers, &result.problems);
    if (playable->show) {
        struct compile_options options = {.tactics = ALL_TACTICS, .keeps_overloaded = true};
        playable->stream = compile(playable->show, &options, &playable->report, &result.problems);
    }
    if (playable->stream && !(result.loads = stream_loads(playable->stream, &error))) {
        problems_add(&result.problems, &error);
    }
    if (!result.loads) {
        playable_free(playable);
    }
    list_blinks_on_chips(&result);
    return result;
}

static void *worker_main(void *context)
{
    struct compile_worker *worker = context;
    monitor_lock(&worker->monitor);
    while (!worker->closing) {
        struct compile_job job = worker->job;
        worker->job = (struct compile_job){0};
        if (!job.root) {
            monitor_wait(&worker->monitor);
            continue;
        }
        monitor_unlock(&worker->monitor);
        struct compile_result result = run_job(worker, &job);
        monitor_lock(&worker->monitor);
        compile_result_free(&worker->result);
        worker->result = result;
        worker->has_result = true;
    }
    monitor_unlock(&worker->monitor);
    return NULL;
}

struct compile_worker *compile_worker_open(struct error *error)
{
    struct compile_worker *worker = calloc(1, sizeof *worker);
    if (!worker || !monitor_init(&worker->monitor)) {
        error_set(error, "out of memory");
    } else if (thread_start(&worker->thread, worker_main, worker, error)) {
        return worker;
    } else {
        monitor_destroy(&worker->monitor);
    }
    free(worker);
    return NULL;
}

void compile_worker_close(struct compile_worker *worker)
{
    if (!worker) {
        return;
    }
    monitor_lock(&worker->monitor);
    worker->closing = true;
    monitor_wake_all(&worker->monitor);
    monitor_unlock(&worker->monitor);
    pthread_join(worker->thread, NULL);
    monitor_destroy(&worker->monitor);
    arena_free(&worker->job.arena);
    compile_result_free(&worker->result);
    audio_cache_free(&worker->audio);
    free(worker);
}

bool compile_worker_submit(struct compile_worker *worker, const struct document *document,
                           uint64_t revision)
{
    struct compile_job job = {.revision = revision};
    job.root = build_copy(&(struct node_builder){.arena = &job.arena}, NULL, NULL, document->root);
    if (!job.root) {
        arena_free(&job.arena);
        return false;
    }
    monitor_lock(&worker->monitor);
    arena_free(&worker->job.arena);
    worker->job = job;
    monitor_wake_all(&worker->monitor);
    monitor_unlock(&worker->monitor);
    return true;
}

bool compile_worker_poll(struct compile_worker *worker, struct compile_result *result)
{
    monitor_lock(&worker->monitor);
    bool had_result = worker->has_result;
    *result = worker->result;
    worker->result = (struct compile_result){0};
    worker->has_result = false;
    monitor_unlock(&worker->monitor);
    return had_result;
}
