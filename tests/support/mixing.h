/* Mixers over shows that are written as text, on a rig of three DMX universes and two PCA9955s. */
#ifndef CUELIGHT_TESTS_SUPPORT_MIXING_H
#define CUELIGHT_TESTS_SUPPORT_MIXING_H

#include "engine/mix/mixer.h"

/* Devices 0 to 2 are "u0" to "u2", with 512 channels. Devices 3 and 4 are "p0" and "p1", with 16.
 */
enum { U0, U1, U2, P0, P1 };

/* A show of 10 s at 10 fps, with a gamma of 1. `rig` is further fields of the rig. */
#define MIXING_SHOW(rig, rest)                                                                     \
    "{'cuelight': 1, 'fps': 10, 'duration': 10, 'rig': {'gamma': 1, 'buses': ["                    \
    "{'name': 'net', 'type': 'e131'}, {'name': 'i2c', 'type': 'i2c', 'clock': 400000}], "          \
    "'devices': ["                                                                                 \
    "{'name': 'u0', 'chip': 'dmx', 'bus': 'net', 'universe': 1},"                                  \
    "{'name': 'u1', 'chip': 'dmx', 'bus': 'net', 'universe': 2},"                                  \
    "{'name': 'u2', 'chip': 'dmx', 'bus': 'net', 'universe': 3},"                                  \
    "{'name': 'p0', 'chip': 'pca9955', 'bus': 'i2c', 'address': 96},"                              \
    "{'name': 'p1', 'chip': 'pca9955', 'bus': 'i2c', 'address': 97}], " rig "}, " rest "}"

struct mixing {
    struct show *shows[2];
    struct timeline *timeline; /* of the first */
    struct layer_set *layers;
    struct channel_source *source;
};

/* The layers are `base`, `upper` and `levels`; the last two may be NULL. Fails the test on errors.
 */
void mixing_open(struct mixing *mixing, const char *base, const char *upper, const uint8_t *levels,
                 double brightness);
void mixing_close(struct mixing *mixing);

/* Returns a set whose one layer has a level for each channel of the rig. The caller releases it. */
struct layer_set *layers_of_levels(struct timeline *timeline, const uint8_t *levels);

/* Fails the test unless a device has these duties in a frame, from `channel` on. */
#define EXPECT_DUTIES(mixing, frame, device, channel, ...)                                         \
    mixing_expect(mixing, frame, device, channel, (const double[]){__VA_ARGS__},                   \
                  COUNT_OF(((const double[]){__VA_ARGS__})))

void mixing_expect(const struct mixing *mixing, int64_t frame, size_t device, size_t channel,
                   const double *expected, size_t count);

#endif
