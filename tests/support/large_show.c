#include "tests/support/large_show.h"

#include <sys/param.h>

#include "base/array.h"
#include "tests/support/json_text.h"

enum { UNIVERSES = 200, BUSES = 4, PIXELS = 170, SECTION_SECONDS = 20 };

static void add_rig(struct json_text *text)
{
    json_add(text, "'rig': {'buses': [");
    for (int bus = 0; bus < BUSES; bus++) {
        json_item(text, "{'name': 'net%d', 'type': 'e131'}", bus);
    }
    json_add(text, "], 'devices': [");
    for (int i = 0; i < UNIVERSES; i++) {
        json_item(text, "{'name': 'u%d', 'chip': 'dmx', 'bus': 'net%d', 'universe': %d}", i,
                  i * BUSES / UNIVERSES, i + 1);
    }
    json_add(text, "], 'fixtures': [");
    for (int i = 0; i < UNIVERSES; i++) {
        json_item(text,
                  "{'name': 'row%d', 'device': 'u%d', 'colors': 'rgb', 'count': %d, 'place': "
                  "{'shape': 'line', 'x': 0, 'y': %d, 'x2': %d, 'y2': %d}}",
                  i, i, PIXELS, i, PIXELS - 1, i);
    }
    json_add(text, "], 'groups': [{'name': 'all', 'members': [");
    for (int i = 0; i < UNIVERSES; i++) {
        json_item(text, "'row%d'", i);
    }
    json_add(text, "]}]}");
}

static void add_track(struct json_text *text, const char *const *cues, size_t count, int seconds)
{
    json_item(text, "{'target': 'all', 'cues': [");
    for (int at = 0; at < seconds; at += SECTION_SECONDS) {
        json_item(text, "{'at': %d, 'for': %d, %s}", at, MIN(SECTION_SECONDS, seconds - at),
                  cues[(size_t)(at / SECTION_SECONDS) % count]);
    }
    json_add(text, "]}");
}

struct short_string large_show_write(int seconds)
{
    static const char *const below[] = {"'type': 'rainbow', 'spread': 7",
                                        "'type': 'gradient', 'direction': 'out', 'period': 5",
                                        "'type': 'wave', 'direction': 'right'"};
    static const char *const above[] = {"'type': 'comet', 'count': 40, 'period': 9",
                                        "'type': 'pinwheel', 'twist': 0.5", "'type': 'twinkle'",
                                        "'type': 'ripple'"};
    struct json_text text = {0};
    json_add(&text, "{'cuelight': 1, 'fps': 40, ");
    add_rig(&text);
    json_add(&text, ", 'tracks': [");
    add_track(&text, below, COUNT_OF(below), seconds);
    add_track(&text, above, COUNT_OF(above), seconds);
    json_add(&text, "]}");
    return json_save(&text, format_text("large-%d.json", seconds).text);
}
