/* Logs the LED faults and the overheating that chips detect by themselves while a show plays. */
#ifndef CUELIGHT_ENGINE_OUTPUT_FAULT_MONITOR_H
#define CUELIGHT_ENGINE_OUTPUT_FAULT_MONITOR_H

#include "engine/output/link.h"

/*
 * Reads a unit's fault flags, if it has any, without changing its light. Call it straight after a
 * successful health check. Each fault is logged only the first time that it is seen.
 */
void fault_monitor_poll(struct link *link, struct unit *unit);

#endif
