#include "formats/import/xlights_shapes.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

#define MAX_PIXELS 1e6

static double number_of(const xmlNode *element, const char *name, double fallback)
{
    return number_or(attribute_of(element, name), fallback);
}

/* parm1 to parm3, which newer files give names of their own. */
static double size_of(const xmlNode *element, int number)
{
    static const char *const names[3][7] = {
        {"parm1", "NumStrings", "NumArches", "CustomWidth", "NumCanes", "TopNodes", "CubeWidth"},
        {"parm2", "NodesPerString", "NodesPerArch", "CustomHeight", "NodesPerCane", "SideNodes",
         "CubeHeight"},
        {"parm3", "StrandsPerString", "ArmsPerString", "", "", "BottomNodes", "CubeDepth"}};
    double value = 1;
    for (size_t i = 0; i < sizeof names[0] / sizeof names[0][0]; i++) {
        value = number_of(element, names[number - 1][i], value);
    }
    return floor(fmax(1, fmin(value, MAX_PIXELS)));
}

static bool is_a(const xmlNode *element, const char *kind)
{
    return strstr(attribute_of(element, "DisplayAs"), kind);
}

/*
 * Returns the highest node number. With `points`, also stores each node's cell, relative to the
 * grid's centre.
 */
static size_t walk_custom(const xmlNode *element, struct point *points, size_t count)
{
    const char *packed = attribute_of(element, "CustomModelCompressed");
    double highest = 1;
    struct point cell = {0, 0};
    for (const char *text = packed[0] ? packed : attribute_of(element, "CustomModel"); *text;) {
        size_t length = strcspn(text, packed[0] ? ";" : ",;|");
        double node = fmin(number_or(text, 0), MAX_PIXELS);
        const char *row = packed[0] ? memchr(text, ',', length) : NULL;
        const char *column = row ? strchr(row + 1, ',') : NULL;
        cell = column ? (struct point){number_or(column + 1, 0), number_or(row + 1, 0)} : cell;
        highest = fmax(highest, node);
        if (points && node >= 1 && node <= (double)count) {
            points[(size_t)node - 1] =
                (struct point){cell.x - size_of(element, 1) / 2, size_of(element, 2) / 2 - cell.y};
        }
        text += length;
        cell = *text == ',' ? (struct point){cell.x + 1, cell.y}
                            : (struct point){0, *text == ';' ? cell.y + 1 : 0};
        text += *text != '\0';
    }
    return (size_t)highest;
}

size_t xlights_pixel_count(const xmlNode *element, bool has_nodes)
{
    double count = size_of(element, 1) * size_of(element, 2);
    if (is_a(element, "Custom")) {
        return walk_custom(element, NULL, 0);
    }
    if (is_a(element, "Window Frame")) {
        count = has_nodes ? size_of(element, 1) + 2 * size_of(element, 2) + size_of(element, 3) : 1;
    } else if (!has_nodes || is_a(element, "Dmx")) {
        count = size_of(element, 1);
    } else if (is_a(element, "Poly Line") || is_a(element, "MultiPoint")) {
        count = size_of(element, 2);
    } else if (is_a(element, "Spinner") || is_a(element, "Cube")) {
        count *= size_of(element, 3);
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

static struct point on_poly_line(const xmlNode *element, double fraction)
{
    double place = fraction * (fmax(2, fmin(number_of(element, "NumPoints", 2), 1000)) - 1);
    struct point from = corner_of(attribute_of(element, "PointData"), (size_t)place);
    struct point to = corner_of(attribute_of(element, "PointData"), (size_t)place + 1);
    return (struct point){from.x + (to.x - from.x) * fmod(place, 1),
                          from.y + (to.y - from.y) * fmod(place, 1)};
}

/* Strands alternate in direction. A tree is a cone, three times as high as its strands are long. */
static struct point on_strands(const xmlNode *element, size_t index, size_t count)
{
    double strands = fmin(size_of(element, 1) * size_of(element, 3), (double)count);
    double length = ceil((double)count / strands);
    double strand = floor((double)index / length);
    double along = fmod((double)index, length);
    bool turns = fmod(fmod(strand, size_of(element, 3)), 2) == 1;
    along = (turns != (attribute_of(element, "StartSide")[0] == 'T') ? length - 1 - along : along) -
            (length - 1) / 2;
    double across = strand - (strands - 1) / 2;
    if (is_a(element, "Tree")) {
        return (struct point){across / strands * length * 1.7 * (0.55 - along / length), 3 * along};
    }
    return is_a(element, "Horiz") ? (struct point){along, across} : (struct point){across, along};
}

/*
 * Returns a position in model units, with y up. For a model between two points, x is the fraction
 * of the distance.
 */
static struct point local_point(const xmlNode *element, size_t index, size_t count)
{
    double fraction = ((double)index + 0.5) / (double)count;
    fraction = attribute_of(element, "Dir")[0] == 'R' ? 1 - fraction : fraction;
    if (is_a(element, "Arches")) {
        double arch = fraction * size_of(element, 1);
        return (struct point){(floor(arch) + (1 - cos(M_PI * fmod(arch, 1))) / 2) /
                                  size_of(element, 1),
                              sin(M_PI * fmod(arch, 1)) / 2 / size_of(element, 1)};
    }
    if (is_a(element, "Poly Line") || is_a(element, "MultiPoint")) {
        return on_poly_line(element, fraction);
    }
    if (attribute_of(element, "X2")[0] || count == 1) {
        return (struct point){attribute_of(element, "X2")[0] ? fraction : 0, 0};
    }
    if (is_a(element, "Matrix") || is_a(element, "Tree")) {
        return on_strands(element, index, count);
    }
    double radius = is_a(element, "Circle") || is_a(element, "Wreath") ? (double)count / 2
                                                                       : sqrt((double)count);
    return (struct point){radius * sin(2 * M_PI * fraction), -radius * cos(2 * M_PI * fraction)};
}

void xlights_place_pixels(const xmlNode *element, struct point *points, size_t count)
{
    bool is_custom = is_a(element, "Custom");
    bool spans = attribute_of(element, "X2")[0] && !is_custom;
    double angle = number_of(element, "RotateZ", 0) * M_PI / 180;
    struct point across = {number_of(element, "ScaleX", 1) * cos(angle),
                           number_of(element, "ScaleX", 1) * sin(angle)};
    struct point up = {-number_of(element, "ScaleY", 1) * sin(angle),
                       number_of(element, "ScaleY", 1) * cos(angle)};
    across =
        spans ? (struct point){number_of(element, "X2", 0), number_of(element, "Y2", 0)} : across;
    up = spans ? (struct point){-across.y, across.x} : up;
    if (is_custom) {
        walk_custom(element, points, count);
    }
    for (size_t i = 0; i < count; i++) {
        struct point at = is_custom ? points[i] : local_point(element, i, count);
        points[i] =
            (struct point){number_of(element, "WorldPosX", 0) + at.x * across.x + at.y * up.x,
                           -(number_of(element, "WorldPosY", 0) + at.x * across.y + at.y * up.y)};
    }
}
