/* What .xtiming files share with .xsq files. */
#ifndef CUELIGHT_FORMATS_IMPORT_TIMING_FILES_H
#define CUELIGHT_FORMATS_IMPORT_TIMING_FILES_H

#include "formats/import/draft_show.h"
#include "formats/import/foreign_xml.h"

/* A mark at the start of each interval of the track's first layer. */
void read_timing_track(struct draft_show *draft, const xmlNode *track, double unit_us);

#endif
