#include "tests/support/sampling.h"

#include "engine/mix/mixer.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

enum { FRAMES = SAMPLED_FRAMES, CHANNELS = 16 };

static const float (*sample_show(struct show *show))[CHANNELS]
{
    struct timeline timeline;
    require(timeline_init(&timeline, show));
    struct channel_source *mixer = mixer_of_show(&timeline, NULL, 1);
    require(mixer);
    static float whole[FRAMES][CHANNELS];
    struct channel_request request = {.device = show->rig.devices.items, .count = FRAMES};
    channel_source_read(mixer, &request, whole[0], CHANNELS);
    request.count = 1;
    for (request.first_frame = FRAMES - 1; request.first_frame >= 0; request.first_frame--) {
        float alone[CHANNELS];
        channel_source_read(mixer, &request, alone, CHANNELS);
        assert_memory_equal(alone, whole[request.first_frame], sizeof alone);
    }
    channel_source_free(mixer);
    timeline_free(&timeline);
    show_free(show);
    return (const float(*)[CHANNELS])whole;
}

const float (*sample_show_text(const char *text))[CHANNELS]
{
    return sample_show(load_text(text));
}

const float (*sample_duties(const char *fields, const char *fixtures, const char *tracks))[CHANNELS]
{
    char *text;
    require(asprintf(&text,
                     "{'cuelight': 1, 'fps': 100, 'duration': 9, %s " PCA9955_RIG(
                         "%s") ", 'tracks': [%s]}",
                     fields, fixtures, tracks) >= 0);
    struct show *show = load_text(text);
    free(text);
    return sample_show(show);
}

void expect_duties(const char *fields, const char *fixtures, const char *tracks, double seconds,
                   const double *expected, size_t count)
{
    const float *duties = sample_duties(fields, fixtures, tracks)[lround(seconds * 100)];
    for (size_t i = 0; i < count; i++) {
        require_that(fabs(duties[i] - expected[i]) <= 3e-6 * expected[i] + 1e-8,
                     "channel %zu is %.7f, not %.7f, at %g s in %s", i, duties[i], expected[i],
                     seconds, tracks);
    }
}
