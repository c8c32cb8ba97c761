/* Timing tracks, which appear in both .xtiming and .xsq files. */
#ifndef CUELIGHT_FORMATS_IMPORT_TIMING_FILES_H
#define CUELIGHT_FORMATS_IMPORT_TIMING_FILES_H

#include "formats/import/import_model.h"
#include "formats/import/xml_helpers.h"

/* Adds a mark at the start of each interval in the track's first layer. */
void read_timing_track(struct import_model *model, const xmlNode *track, double unit_us);

#endif
