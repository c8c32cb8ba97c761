#include "editor/model/channel_pool.h"

#include "editor/model/rig_edits.h"

struct channel_run {
    const char *device_name;
    unsigned first, count;
    unsigned device_channels;
};

struct run_list {
    ARRAY_OF(struct channel_run) runs;
};

void channel_pool_start(struct channel_pool *pool, const struct device *device, unsigned channel)
{
    pool->model = device;
    pool->device = (size_t)(device - pool->context->show->rig.devices.items);
    pool->channel = channel;
}

/* The next address depends on the devices added so far, so the rig is built again by itself. */
bool channel_pool_add_device(struct channel_pool *pool, struct error *error)
{
    if (pool->added_count++ == MAX_ADDED_DEVICES) {
        return FAIL(
            error,
            "That needs more than %d further chips. Use fewer pixels, or a chip with more channels",
            MAX_ADDED_DEVICES);
    }
    struct edit_context context = *pool->context;
    const size_t model = (size_t)(pool->model - context.show->rig.devices.items);
    struct show *show = outline_build_rig(context.show->rig.node);
    context.show = show;
    const struct node *added = show && model < show->rig.devices.count
                                   ? edit_copy_device(&context, &show->rig.devices.items[model])
                                   : NULL;
    show_free(show);
    pool->added_name = field_text(added, "name");
    return added || FAIL_NO_MEMORY(error);
}

static bool is_free(const struct channel_pool *pool, const struct device *device, unsigned channel)
{
    const struct fixture *user = device ? device_fixture(device, channel) : NULL;
    return !user || user == pool->replaced;
}

/* Returns the next whole pixels of the current device, of which there may be none. */
static struct channel_run take_from_device(struct channel_pool *pool, size_t wanted, unsigned width)
{
    const struct rig *rig = &pool->context->show->rig;
    const struct device *device =
        pool->device < rig->devices.count ? &rig->devices.items[pool->device] : NULL;
    const unsigned channels = pool->model->chip->channels;
    struct channel_run run = {device ? device->name : pool->added_name, 0, 0, channels};
    if (!run.device_name || (device && device->chip != pool->model->chip)) {
        return run;
    }
    while (run.count == 0 && pool->channel < channels) {
        unsigned free_count = 0;
        while (pool->channel + free_count < channels &&
               is_free(pool, device, pool->channel + free_count)) {
            free_count++;
        }
        run.first = pool->channel;
        run.count = free_count >= wanted ? (unsigned)wanted : free_count / width * width;
        pool->channel += run.count > 0 ? run.count : free_count + 1;
    }
    return run;
}

static bool append_run(struct run_list *list, struct channel_run run, struct error *error)
{
    struct channel_run *last =
        list->runs.count > 0 ? &list->runs.items[list->runs.count - 1] : NULL;
    if (last && last->device_name == run.device_name && last->first + last->count == run.first) {
        last->count += run.count;
        return true;
    }
    return ARRAY_PUSH(&list->runs, run) || FAIL_NO_MEMORY(error);
}

/* "devices" starts each further device at channel 0, and fills all but the last with whole pixels.
 */
static bool fits_devices_form(const struct run_list *list, unsigned width)
{
    for (size_t i = 0; i < list->runs.count; i++) {
        const struct channel_run *run = &list->runs.items[i];
        bool is_full = run->count == (run->device_channels - run->first) / width * width;
        if ((i > 0 && run->first > 0) || (i + 1 < list->runs.count && !is_full)) {
            return false;
        }
    }
    return true;
}

static void write_wiring(struct document *document, struct node *fixture,
                         const struct run_list *list, unsigned width)
{
    const struct channel_run *runs = list->runs.items;
    const bool is_patch = !fits_devices_form(list, width);
    edit_field(document, fixture, "devices", NULL);
    edit_field(document, fixture, "patch", NULL);
    edit_field(document, fixture, "device", list->runs.count == 1 ? runs[0].device_name : NULL);
    edit_field(document, fixture, "channel",
               is_patch || runs[0].first == 0 ? NULL : format_decimal(runs[0].first).text);
    for (size_t i = 0; list->runs.count > 1 && i < list->runs.count; i++) {
        struct node *entry = edit_add_item(document, fixture, is_patch ? "patch" : "devices",
                                           is_patch ? NULL : runs[i].device_name);
        if (is_patch) {
            edit_field(document, entry, "device", runs[i].device_name);
            edit_number(document, entry, "channel", runs[i].first);
            edit_number(document, entry, "channels", runs[i].count);
        }
    }
}

/* Lists the replaced fixture's channels, up to `*wanted`, and goes on after them. */
static bool keep_spans(struct channel_pool *pool, struct run_list *list, size_t *wanted,
                       struct error *error)
{
    const struct fixture *fixture = pool->replaced;
    bool ok = true;
    for (size_t i = 0; ok && *wanted > 0 && i < fixture->spans.count; i++) {
        const struct patch_span *span = &fixture->spans.items[i];
        unsigned count = (unsigned)MIN(span->count, *wanted);
        ok = append_run(list,
                        (struct channel_run){span->device->name, span->device_channel, count,
                                             span->device->chip->channels},
                        error);
        *wanted -= count;
        channel_pool_start(pool, span->device, span_end(span));
    }
    pool->replaced = NULL;
    return ok;
}

bool channel_pool_wire(struct channel_pool *pool, struct node *fixture, size_t count,
                       unsigned width, struct error *error)
{
    struct run_list list = {0};
    size_t wanted = count * width;
    bool ok = !pool->replaced || pool->replaced->width != width ||
              keep_spans(pool, &list, &wanted, error);
    while (ok && wanted > 0) {
        struct channel_run run = take_from_device(pool, wanted, width);
        if (run.count > 0) {
            ok = append_run(&list, run, error);
            wanted -= run.count;
        } else {
            pool->channel = 0;
            ok = ++pool->device < pool->context->show->rig.devices.count ||
                 channel_pool_add_device(pool, error);
        }
    }
    if (ok && list.runs.count > 0) {
        write_wiring(pool->context->document, fixture, &list, width);
    }
    free(list.runs.items);
    return ok;
}
