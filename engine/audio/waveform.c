#include "engine/audio/waveform.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "base/array.h"
#include "base/thread.h"

/* Peaks are stored per slice, and also per run of slices to speed up zoomed-out views. */
enum { SLICE_US = 2000, SLICES_PER_RUN = 128, MAX_SLICE_SAMPLES = 1024 };

struct waveform {
    char *path;
    struct decoder *decoder;
    uint8_t *slices, *runs;
    size_t run_count;
    atomic_size_t runs_done;
    atomic_bool stopping;
    pthread_t thread;
    bool has_thread;
};

static uint8_t read_slice(struct decoder *decoder, int64_t slice)
{
    struct stereo samples[MAX_SLICE_SAMPLES];
    int64_t rate = decoder_rate(decoder);
    size_t count =
        (size_t)((slice + 1) * SLICE_US * rate / 1000000 - slice * SLICE_US * rate / 1000000);
    float peak = 0;
    count = decoder_read(decoder, samples, count);
    for (size_t i = 0; i < count; i++) {
        peak = MAX(peak, MAX(fabsf(samples[i].left), fabsf(samples[i].right)));
    }
    return (uint8_t)lroundf(MIN(peak, 1) * UINT8_MAX);
}

static void *fill(void *context)
{
    struct waveform *waveform = context;
    for (size_t run = 0; run < waveform->run_count && !waveform->stopping; run++) {
        for (size_t slice = run * SLICES_PER_RUN; slice < (run + 1) * SLICES_PER_RUN; slice++) {
            waveform->slices[slice] = read_slice(waveform->decoder, (int64_t)slice);
            waveform->runs[run] = MAX(waveform->runs[run], waveform->slices[slice]);
        }
        waveform->runs_done = run + 1;
    }
    return NULL;
}

struct waveform *waveform_start(const char *path, int64_t length_us, struct error *error)
{
    struct waveform *waveform = calloc(1, sizeof *waveform);
    if (waveform) {
        waveform->path = strdup(path);
        waveform->run_count = (size_t)(length_us / SLICE_US / SLICES_PER_RUN + 1);
        waveform->slices = array_new(waveform->run_count, SLICES_PER_RUN);
        waveform->runs = array_new(waveform->run_count, 1);
    }
    if (!waveform || !waveform->path || !waveform->slices || !waveform->runs) {
        error_set(error, "out of memory");
    } else if ((waveform->decoder = decoder_open(waveform->path, error)) &&
               thread_start(&waveform->thread, fill, waveform, error)) {
        waveform->has_thread = true;
        return waveform;
    }
    waveform_free(waveform);
    return NULL;
}

void waveform_free(struct waveform *waveform)
{
    if (!waveform) {
        return;
    }
    waveform->stopping = true;
    if (waveform->has_thread) {
        pthread_join(waveform->thread, NULL);
    }
    decoder_close(waveform->decoder);
    free(waveform->path);
    free(waveform->slices);
    free(waveform->runs);
    free(waveform);
}

bool waveform_is_complete(const struct waveform *waveform)
{
    return waveform->runs_done == waveform->run_count;
}

double waveform_peak(const struct waveform *waveform, int64_t from_us, int64_t to_us)
{
    size_t end = MIN((size_t)(MAX(0, to_us + SLICE_US - 1) / SLICE_US),
                     waveform->runs_done * SLICES_PER_RUN);
    uint8_t peak = 0;
    for (size_t slice = (size_t)(MAX(0, from_us) / SLICE_US); slice < end;) {
        bool whole_run = slice % SLICES_PER_RUN == 0 && slice + SLICES_PER_RUN <= end;
        uint8_t level =
            whole_run ? waveform->runs[slice / SLICES_PER_RUN] : waveform->slices[slice];
        peak = MAX(peak, level);
        slice += whole_run ? SLICES_PER_RUN : 1;
    }
    return (double)peak / UINT8_MAX;
}
