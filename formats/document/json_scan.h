/* A first look at JSON, which builds nothing. It keeps the limits, and finds what cJSON refuses. */
#ifndef CUELIGHT_FORMATS_DOCUMENT_JSON_SCAN_H
#define CUELIGHT_FORMATS_DOCUMENT_JSON_SCAN_H

#include "base/error.h"

struct json_survey {
    bool has_comments, has_spare_commas;
};

/* `blanks` is NULL, or a copy of the text, in which comments and spare commas become spaces. */
bool json_scan(const char *text, char *blanks, const char *file, struct json_survey *survey,
               struct error *error);

#endif
