/* Reports frames that are too large for their wire, with the ways to make them fit. */
#ifndef CUELIGHT_ENGINE_COMPILE_OVERLOAD_CHECK_H
#define CUELIGHT_ENGINE_COMPILE_OVERLOAD_CHECK_H

#include "engine/encode/plan/report.h"

/* Adds an error if the bus is the first on an overloaded wire. */
void overload_check(const struct show *show, const struct bus *bus, const struct bus_report *report,
                    struct problems *problems);

#endif
