/* The family's registers, by their datasheet names. */
#ifndef CUELIGHT_DEVICES_CHIPS_PWM16_REGISTERS_H
#define CUELIGHT_DEVICES_CHIPS_PWM16_REGISTERS_H

enum {
    PWM16_CHANNELS = 16,

    PWM16_MODE1 = 0x00,
    PWM16_MODE2 = 0x01,
    PWM16_LEDOUT0 = 0x02,
    PWM16_LEDOUT3 = 0x05,
    /* First-generation layout. */
    PWM16_GRPPWM = 0x08,
    PWM16_PWM0 = 0x0a,
    PWM16_IREF0 = 0x22,
    PWM16_OFFSET = 0x3a,
    PWM16_PWMALL = 0x42,

    /* PCA9955B layout. */
    PWM16B_GRPPWM = 0x06,
    PWM16B_PWM0 = 0x08,
    PWM16B_IREF0 = 0x18,
    PWM16B_RAMP_RATE0 = 0x28, /* each group has this, STEP_TIME, HOLD_CNTL and IREF_GRP */
    PWM16B_GRAD_MODE_SEL0 = 0x38,
    PWM16B_GRAD_GRP_SEL0 = 0x3a,
    PWM16B_GRAD_CNTL = 0x3e,
    PWM16B_OFFSET = 0x3f,
    PWM16B_PWMALL = 0x44,
    PWM16B_GROUPS = 4,
    PWM16B_STARTS = 0x40, /* not a register: in a chip_state, each group's 4-byte start frame */

    /* Offsets that are the same in both layouts. */
    PWM16_GRPFREQ_AFTER_GRPPWM = 1,
    PWM16_SUBADR1_AFTER_OFFSET = 1,
    PWM16_ALLCALLADR_AFTER_OFFSET = 4,
    PWM16_IREFALL_AFTER_PWMALL = 1,
    PWM16_EFLAG0_AFTER_PWMALL = 2,

    PWM16_CONTROL_AIF = 0x80,

    PWM16_MODE1_AIF = 0x80,
    PWM16_MODE1_AI1 = 0x40,
    PWM16_MODE1_AI0 = 0x20,
    PWM16_MODE1_SLEEP = 0x10,
    PWM16_MODE1_SUB1 = 0x08, /* SUB2 and SUB3 are the next bits down */
    PWM16_MODE1_ALLCALL = 0x01,

    PWM16_MODE2_OVERTEMP = 0x80,
    PWM16_MODE2_FAULTTEST = 0x40,
    PWM16_MODE2_DMBLNK = 0x20,
    PWM16_MODE2_OCH = 0x08,
    PWM16_MODE2_RESERVED_MASK = 0x17,
    PWM16_MODE2_RESERVED = 0x05,
    PWM16B_MODE2_ERROR = 0x40,
    PWM16B_MODE2_CLRERR = 0x10,
    PWM16B_MODE2_EXP_EN = 0x04,
    PWM16B_MODE2_RESERVED = 0x01,

    PWM16B_RAMP_UP_AND_DOWN = 0xc0,
    PWM16B_STEP_TIME_SLOW = 0x40,
    PWM16B_HOLD_ON = 0x80,
    PWM16B_HOLD_OFF = 0x40,
    PWM16B_START_AND_REPEAT = 3, /* two bits per group */
    PWM16B_EFLAG_SHORT = 1,      /* two bits per channel */
    PWM16B_EFLAG_OPEN = 2,

    PWM16_LDR_OFF = 0,
    PWM16_LDR_ON = 1,
    PWM16_LDR_PWM = 2,
    PWM16_LDR_GROUP = 3,
};

#endif
