/* Writes video as YUV4MPEG2, which includes its size and rate, so ffmpeg needs no options. */
#ifndef CUELIGHT_FORMATS_PICTURE_Y4M_H
#define CUELIGHT_FORMATS_PICTURE_Y4M_H

#include <stdio.h>

#include "engine/document/timing.h"
#include "formats/picture/png_file.h"

void y4m_write_header(FILE *file, const struct picture *picture, struct frame_rate rate);
void y4m_write_frame(FILE *file, const struct picture *picture);

#endif
