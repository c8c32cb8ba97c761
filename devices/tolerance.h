/*
 * How closely a chip can follow any duty, in CIE lightness. A level-only chip uses its nearest
 * level. A chip with a register map uses its effective PWM levels, times any current up to the
 * channel's full current, times the group dimmer at one fixed level.
 */
#ifndef CUELIGHT_DEVICES_TOLERANCE_H
#define CUELIGHT_DEVICES_TOLERANCE_H

#include "devices/chip.h"

/* Without a tolerance, 8-bit PWM may miss a duty by half a step, plus a fraction of that duty. */
#define PWM8_FIXED_MARGIN (1.0 / 512)
#define PWM8_RELATIVE_MARGIN 0.006

/*
 * Returns the level, from 1 to 255, at which a chip with a register map holds its group dimmer to
 * meet its tolerance. It is the highest at which the dimmest light is within twice the tolerance
 * of black.
 */
unsigned chip_fixed_group_level(const struct chip_setup *setup);

/*
 * Returns an upper bound, in L*, on the error of the nearest output to any duty on any used
 * channel. Returns 0 for a chip that cannot dim. The result depends on `setup->tolerance`, since
 * that sets the group dimmer's level.
 */
double chip_reachable_tolerance(const struct chip_setup *setup);

#endif
