/* Writes the result of the flash check as text. */
#ifndef CUELIGHT_FORMATS_REPORT_FLASH_REPORT_H
#define CUELIGHT_FORMATS_REPORT_FLASH_REPORT_H

#include <stdio.h>

#include "engine/flash/flash_check.h"

/* Writes nothing if there is no passage. */
void flash_report_write(FILE *file, const struct show *show, const struct flash_report *report);

#endif
