/* Writes the bounds on any mix of a playlist's shows. */
#ifndef CUELIGHT_FORMATS_REPORT_MIX_REPORT_H
#define CUELIGHT_FORMATS_REPORT_MIX_REPORT_H

#include "engine/playback/show_library.h"

#include <stdio.h>

/* They are for the rig of `base`. Returns false if memory runs out. */
bool mix_report_write(FILE *file, const struct show_library *library, const struct playable *base);

#endif
