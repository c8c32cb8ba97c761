#include "formats/import/xlights_shapes.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

#define MAX_PIXELS 1e6

static double number_of(const xmlNode *model, const char *name, double otherwise)
{
    return number_or(attribute_of(model, name), otherwise);
}

/* parm1 to parm3, which newer files give names of their own. */
static double size_of(const xmlNode *model, int number)
{
    static const char *const names[3][7] = {
        {"parm1", "NumStrings", "NumArches", "CustomWidth", "NumCanes", "TopNodes", "CubeWidth"},
        {"parm2", "NodesPerString", "NodesPerArch", "CustomHeight", "NodesPerCane", "SideNodes",
         "CubeHeight"},
        {"parm3", "StrandsPerString", "ArmsPerString", "", "", "BottomNodes", "CubeDepth"}};
    double value = 1;
    for (size_t i = 0; i < sizeof names[0] / sizeof names[0][0]; i++) {
        value = number_of(model, names[number - 1][i], value);
    }
    return floor(fmax(1, fmin(value, MAX_PIXELS)));
}

static bool is_a(const xmlNode *model, const char *kind)
{
    return strstr(attribute_of(model, "DisplayAs"), kind);
}

/* Returns the highest node. With `points`, it also sets each node's cell, from the grid's
 * middle. */
static size_t walk_custom(const xmlNode *model, struct point *points, size_t count)
{
    const char *packed = attribute_of(model, "CustomModelCompressed");
    double highest = 1;
    struct point cell = {0, 0};
    for (const char *text = packed[0] ? packed : attribute_of(model, "CustomModel"); *text;) {
        size_t length = strcspn(text, packed[0] ? ";" : ",;|");
        double node = fmin(number_or(text, 0), MAX_PIXELS);
        const char *row = packed[0] ? memchr(text, ',', length) : NULL;
        const char *column = row ? strchr(row + 1, ',') : NULL;
        cell = column ? (struct point){number_or(column + 1, 0), number_or(row + 1, 0)} : cell;
        highest = fmax(highest, node);
        if (points && node >= 1 && node <= (double)count) {
            points[(size_t)node - 1] =
                (struct point){cell.x - size_of(model, 1) / 2, size_of(model, 2) / 2 - cell.y};
        }
        text += length;
        cell = *text == ',' ? (struct point){cell.x + 1, cell.y}
                            : (struct point){0, *text == ';' ? cell.y + 1 : 0};
        text += *text != '\0';
    }
    return (size_t)highest;
}

size_t xlights_pixel_count(const xmlNode *model, bool has_nodes)
{
    double count = size_of(model, 1) * size_of(model, 2);
    if (is_a(model, "Custom")) {
        return walk_custom(model, NULL, 0);
    }
    if (is_a(model, "Window Frame")) {
        count = has_nodes ? size_of(model, 1) + 2 * size_of(model, 2) + size_of(model, 3) : 1;
    } else if (!has_nodes || is_a(model, "Dmx")) {
        count = size_of(model, 1);
    } else if (is_a(model, "Poly Line") || is_a(model, "MultiPoint")) {
        count = size_of(model, 2);
    } else if (is_a(model, "Spinner") || is_a(model, "Cube")) {
        count *= size_of(model, 3);
    }
    return (size_t)fmin(count, MAX_PIXELS);
}

static struct point corner_of(const char *data, size_t index)
{
    double values[2] = {0, 0};
    for (size_t i = 0; data && i < 3 * index + 2; i++) {
        values[i % 3 % 2] = i >= 3 * index ? number_or(data, 0) : 0;
        data = strchr(data, ',') ? strchr(data, ',') + 1 : NULL;
    }
    return (struct point){values[0], values[1]};
}

static struct point on_poly_line(const xmlNode *model, double fraction)
{
    double place = fraction * (fmax(2, fmin(number_of(model, "NumPoints", 2), 1000)) - 1);
    struct point from = corner_of(attribute_of(model, "PointData"), (size_t)place);
    struct point to = corner_of(attribute_of(model, "PointData"), (size_t)place + 1);
    return (struct point){from.x + (to.x - from.x) * fmod(place, 1),
                          from.y + (to.y - from.y) * fmod(place, 1)};
}

/* Strands go up and down in turn. A tree is a cone, three times as high as its strands are long. */
static struct point on_strands(const xmlNode *model, size_t index, size_t count)
{
    double strands = fmin(size_of(model, 1) * size_of(model, 3), (double)count);
    double length = ceil((double)count / strands);
    double strand = floor((double)index / length);
    double along = fmod((double)index, length);
    bool turns = fmod(fmod(strand, size_of(model, 3)), 2) == 1;
    along = (turns != (attribute_of(model, "StartSide")[0] == 'T') ? length - 1 - along : along) -
            (length - 1) / 2;
    double across = strand - (strands - 1) / 2;
    if (is_a(model, "Tree")) {
        return (struct point){across / strands * length * 1.7 * (0.55 - along / length), 3 * along};
    }
    return is_a(model, "Horiz") ? (struct point){along, across} : (struct point){across, along};
}

/* In the model's own units, with y upwards. For one between two points, x is the share of the
 * way. */
static struct point local_point(const xmlNode *model, size_t index, size_t count)
{
    double fraction = ((double)index + 0.5) / (double)count;
    fraction = attribute_of(model, "Dir")[0] == 'R' ? 1 - fraction : fraction;
    if (is_a(model, "Arches")) {
        double arch = fraction * size_of(model, 1);
        return (struct point){(floor(arch) + (1 - cos(M_PI * fmod(arch, 1))) / 2) /
                                  size_of(model, 1),
                              sin(M_PI * fmod(arch, 1)) / 2 / size_of(model, 1)};
    }
    if (is_a(model, "Poly Line") || is_a(model, "MultiPoint")) {
        return on_poly_line(model, fraction);
    }
    if (attribute_of(model, "X2")[0] || count == 1) {
        return (struct point){attribute_of(model, "X2")[0] ? fraction : 0, 0};
    }
    if (is_a(model, "Matrix") || is_a(model, "Tree")) {
        return on_strands(model, index, count);
    }
    double radius =
        is_a(model, "Circle") || is_a(model, "Wreath") ? (double)count / 2 : sqrt((double)count);
    return (struct point){radius * sin(2 * M_PI * fraction), -radius * cos(2 * M_PI * fraction)};
}

void xlights_place_pixels(const xmlNode *model, struct point *points, size_t count)
{
    bool is_custom = is_a(model, "Custom");
    bool spans = attribute_of(model, "X2")[0] && !is_custom;
    double angle = number_of(model, "RotateZ", 0) * M_PI / 180;
    struct point across = {number_of(model, "ScaleX", 1) * cos(angle),
                           number_of(model, "ScaleX", 1) * sin(angle)};
    struct point up = {-number_of(model, "ScaleY", 1) * sin(angle),
                       number_of(model, "ScaleY", 1) * cos(angle)};
    across = spans ? (struct point){number_of(model, "X2", 0), number_of(model, "Y2", 0)} : across;
    up = spans ? (struct point){-across.y, across.x} : up;
    if (is_custom) {
        walk_custom(model, points, count);
    }
    for (size_t i = 0; i < count; i++) {
        struct point at = is_custom ? points[i] : local_point(model, i, count);
        points[i] =
            (struct point){number_of(model, "WorldPosX", 0) + at.x * across.x + at.y * up.x,
                           -(number_of(model, "WorldPosY", 0) + at.x * across.y + at.y * up.y)};
    }
}
