/* Compares a valid rig's voltages with its chips' ratings. */
#ifndef CUELIGHT_ENGINE_RIG_VOLTAGE_CHECK_H
#define CUELIGHT_ENGINE_RIG_VOLTAGE_CHECK_H

#include "engine/rig/rig.h"

/*
 * Passes each voltage outside a rating to `record_fault`, and warns where an output has too little
 * voltage to regulate its current. Each is reported once for a supply and a type of chip.
 */
void rig_check_voltages(const struct rig *rig, problem_recorder *record_fault,
                        struct problems *problems);

#endif
