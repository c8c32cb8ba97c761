#include "engine/audio/downmix.h"

#include "engine/audio/channel_layout.h"

#define MINUS_3_DB 0.70710678F
#define MAX_LEVEL 4.0F

/*
 * ITU-R BS.775, annex 4: L' = L + 0.7071 C + 0.7071 LS, and no LFE. A single surround channel feeds
 * both LS and RS at -3 dB. The recommendation has no raised loudspeakers; they count as surrounds.
 */
static const struct stereo position_gains[SF_CHANNEL_MAP_MAX] = {
    [SF_CHANNEL_MAP_LEFT] = {1, 0},
    [SF_CHANNEL_MAP_RIGHT] = {0, 1},
    [SF_CHANNEL_MAP_CENTER] = {MINUS_3_DB, MINUS_3_DB},
    [SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER] = {1, 0},
    [SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER] = {0, 1},
    [SF_CHANNEL_MAP_SIDE_LEFT] = {MINUS_3_DB, 0},
    [SF_CHANNEL_MAP_SIDE_RIGHT] = {0, MINUS_3_DB},
    [SF_CHANNEL_MAP_REAR_LEFT] = {MINUS_3_DB, 0},
    [SF_CHANNEL_MAP_REAR_RIGHT] = {0, MINUS_3_DB},
    [SF_CHANNEL_MAP_REAR_CENTER] = {0.5F, 0.5F},
    [SF_CHANNEL_MAP_TOP_CENTER] = {0.5F, 0.5F},
    [SF_CHANNEL_MAP_TOP_FRONT_LEFT] = {MINUS_3_DB, 0},
    [SF_CHANNEL_MAP_TOP_FRONT_RIGHT] = {0, MINUS_3_DB},
    [SF_CHANNEL_MAP_TOP_FRONT_CENTER] = {0.5F, 0.5F},
    [SF_CHANNEL_MAP_TOP_REAR_LEFT] = {MINUS_3_DB, 0},
    [SF_CHANNEL_MAP_TOP_REAR_RIGHT] = {0, MINUS_3_DB},
    [SF_CHANNEL_MAP_TOP_REAR_CENTER] = {0.5F, 0.5F},
};

/* Without a layout, the first two are left and right, and the others go to both sides. */
static struct stereo gain_without_layout(int channel, int channels)
{
    float gain = channels == 1 ? 1 : 1 / (float)channels;
    return channels == 1 || channel >= 2 ? (struct stereo){gain, gain}
           : channel == 0                ? (struct stereo){2 * gain, 0}
                                         : (struct stereo){0, 2 * gain};
}

struct downmix downmix_of(const struct sound_file *file)
{
    struct downmix downmix = {.channels = file->info.channels};
    int positions[MAX_AUDIO_CHANNELS];
    bool has_layout = channel_layout_find(file, positions);
    for (int i = 0; i < downmix.channels; i++) {
        downmix.gains[i] =
            has_layout ? position_gains[positions[i]] : gain_without_layout(i, downmix.channels);
    }
    return downmix;
}

/* A floating-point file can contain NaN or huge values; replace those with silence. */
static float sanitise(float value)
{
    return value > -MAX_LEVEL && value < MAX_LEVEL ? value : 0;
}

void downmix_apply(const struct downmix *downmix, const float *values, size_t count,
                   struct stereo *samples)
{
    for (size_t i = 0; i < count; i++) {
        struct stereo sum = {0, 0};
        for (int channel = 0; channel < downmix->channels; channel++) {
            float value = sanitise(*values++);
            sum.left += value * downmix->gains[channel].left;
            sum.right += value * downmix->gains[channel].right;
        }
        samples[i] = sum;
    }
}
