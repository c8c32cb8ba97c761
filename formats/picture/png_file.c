#include "formats/picture/png_file.h"

#include <png.h>

#include "base/file.h"

static bool write_picture(FILE *file, const void *context, struct error *error)
{
    const struct picture *picture = context;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_RGB};
    /* The caller reports write errors, because it knows the file's name. */
    return png_image_write_to_stdio(&image, file, 0, picture->rgb, 0, NULL) || ferror(file) ||
           FAIL(error, "cannot make the PNG: %s", image.message);
}

bool png_file_save(const struct picture *picture, const char *path, struct error *error)
{
    return file_replace(path, write_picture, picture, error);
}
