#include "editor/edit/workshop.h"

#include "base/thread.h"
#include "engine/stream/loads.h"
#include "formats/show_file.h"

struct order {
    struct arena arena;
    const struct node *root; /* NULL for no order */
    uint64_t revision;
};

struct workshop {
    pthread_t thread;
    struct audio_cache audio; /* the thread's own */

    struct monitor monitor; /* for all below */
    struct order order;
    struct product product;
    bool has_product, closing;
};

void product_free(struct product *product)
{
    problems_free(&product->problems);
    playable_free(&product->playable);
    free(product->loads);
    free(product->on_chip.items);
    *product = (struct product){0};
}

static int compare_lines(const void *a, const void *b)
{
    return COMPARE(*(const unsigned *)a, *(const unsigned *)b);
}

bool product_runs_on_chip(const struct product *product, unsigned line)
{
    return product->on_chip.count > 0 &&
           bsearch(&line, product->on_chip.items, product->on_chip.count, sizeof line,
                   compare_lines);
}

static void list_blinks_on_chips(struct product *product)
{
    const struct blink_reports *blinks = &product->playable.report.blinks;
    for (size_t i = 0; i < blinks->list.count; i++) {
        if (blinks->list.items[i].verdict == BLINK_ON_CHIP &&
            !ARRAY_PUSH(&product->on_chip, blinks->list.items[i].cue->node->line)) {
            problems_no_memory(&product->problems);
        }
    }
    array_sort(product->on_chip.items, product->on_chip.count, sizeof(unsigned), compare_lines);
}

static struct product make(struct workshop *workshop, struct order *order)
{
    struct product product = {.revision = order->revision, .playable.compiled = true};
    struct playable *playable = &product.playable;
    struct show_readers readers = show_file_readers;
    struct error error;
    readers.audio_cache = &workshop->audio;
    playable->show = show_build(&order->arena, order->root, &readers, &product.problems);
    if (playable->show) {
        struct compile_options options = {.tactics = ALL_TACTICS, .keeps_overloaded = true};
        playable->stream = compile(playable->show, &options, &playable->report, &product.problems);
    }
    if (playable->stream && !(product.loads = stream_loads(playable->stream, &error))) {
        problems_add(&product.problems, &error);
    }
    if (!product.loads) {
        playable_free(playable);
    }
    list_blinks_on_chips(&product);
    return product;
}

static void *work(void *context)
{
    struct workshop *workshop = context;
    monitor_enter(&workshop->monitor);
    while (!workshop->closing) {
        struct order order = workshop->order;
        workshop->order = (struct order){0};
        if (!order.root) {
            monitor_wait(&workshop->monitor);
            continue;
        }
        monitor_leave(&workshop->monitor);
        struct product product = make(workshop, &order);
        monitor_enter(&workshop->monitor);
        product_free(&workshop->product);
        workshop->product = product;
        workshop->has_product = true;
    }
    monitor_leave(&workshop->monitor);
    return NULL;
}

struct workshop *workshop_open(struct error *error)
{
    struct workshop *workshop = calloc(1, sizeof *workshop);
    if (!workshop || !monitor_init(&workshop->monitor)) {
        error_set(error, "out of memory");
    } else if (thread_start(&workshop->thread, work, workshop, error)) {
        return workshop;
    } else {
        monitor_destroy(&workshop->monitor);
    }
    free(workshop);
    return NULL;
}

void workshop_close(struct workshop *workshop)
{
    if (!workshop) {
        return;
    }
    monitor_enter(&workshop->monitor);
    workshop->closing = true;
    monitor_wake_all(&workshop->monitor);
    monitor_leave(&workshop->monitor);
    pthread_join(workshop->thread, NULL);
    monitor_destroy(&workshop->monitor);
    arena_free(&workshop->order.arena);
    product_free(&workshop->product);
    audio_cache_free(&workshop->audio);
    free(workshop);
}

bool workshop_order(struct workshop *workshop, const struct document *document, uint64_t revision)
{
    struct order order = {.revision = revision};
    order.root =
        build_copy(&(struct node_builder){.arena = &order.arena}, NULL, NULL, document->root);
    if (!order.root) {
        arena_free(&order.arena);
        return false;
    }
    monitor_enter(&workshop->monitor);
    arena_free(&workshop->order.arena);
    workshop->order = order;
    monitor_wake_all(&workshop->monitor);
    monitor_leave(&workshop->monitor);
    return true;
}

bool workshop_collect(struct workshop *workshop, struct product *product)
{
    monitor_enter(&workshop->monitor);
    bool had_product = workshop->has_product;
    *product = workshop->product;
    workshop->product = (struct product){0};
    workshop->has_product = false;
    monitor_leave(&workshop->monitor);
    return had_product;
}
