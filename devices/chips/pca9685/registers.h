/* The registers of the PCA9685, by their datasheet names. */
#ifndef CUELIGHT_DEVICES_CHIPS_PCA9685_REGISTERS_H
#define CUELIGHT_DEVICES_CHIPS_PCA9685_REGISTERS_H

enum {
    PCA9685_CHANNELS = 16,
    PCA9685_TICKS = 4096,

    PCA9685_MODE1 = 0x00,
    PCA9685_MODE2 = 0x01,
    PCA9685_SUBADR1 = 0x02,
    PCA9685_ALLCALLADR = 0x05,
    PCA9685_LED0 = 0x06,
    PCA9685_LED_END = 0x46,
    PCA9685_ALL_LED = 0xfa,
    PCA9685_PRE_SCALE = 0xfe,

    /* Offsets within a channel's four registers. */
    PCA9685_ON_L = 0,
    PCA9685_ON_H = 1,
    PCA9685_OFF_L = 2,
    PCA9685_OFF_H = 3,
    PCA9685_FULL = 0x10, /* full on or full off, in ON_H or OFF_H */

    PCA9685_MODE1_RESTART = 0x80,
    PCA9685_MODE1_EXTCLK = 0x40,
    PCA9685_MODE1_AI = 0x20,
    PCA9685_MODE1_SLEEP = 0x10,
    PCA9685_MODE1_SUB1 = 0x08, /* SUB2, SUB3 and ALLCALL are the next bits down */
    PCA9685_MODE1_ALLCALL = 0x01,

    PCA9685_MODE2_INVRT = 0x10,
    PCA9685_MODE2_OCH = 0x08,
    PCA9685_MODE2_OUTDRV = 0x04,
    PCA9685_MODE2_OUTNE = 0x03, /* while OE is high: 0 low, 1 high, else floating */
};

#endif
