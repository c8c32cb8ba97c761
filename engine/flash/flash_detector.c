#include "engine/flash/flash_detector.h"

int64_t flash_detector_add(struct flash_detector *detector, struct frame_rate rate, int64_t frame,
                           float light)
{
    bool has_risen = detector->change_count % 2 == 1;
    float reversal = has_risen ? detector->extreme - light : light - detector->extreme;
    if (reversal < FLASH_MIN_CHANGE || (has_risen && light >= FLASH_MAX_DARK)) {
        detector->extreme = reversal < 0 ? light : detector->extreme;
        return -1;
    }
    int32_t *oldest = &detector->change_frames[detector->change_count % MAX_CHANGES_PER_S];
    int64_t first_frame = *oldest;
    bool is_rapid = detector->change_count >= MAX_CHANGES_PER_S &&
                    frame_time_us(rate, frame - first_frame) < US_PER_SECOND;
    *oldest = (int32_t)frame;
    detector->change_count++;
    detector->extreme = light;
    return is_rapid ? first_frame : -1;
}
