/*
 * Predicts how long a transfer takes. Real adapters add time for each call, message or byte, so the
 * duration at the bus's clock is corrected by the errors of the last few transfers.
 */
#ifndef CUELIGHT_ENGINE_OUTPUT_TRANSFER_TIME_H
#define CUELIGHT_ENGINE_OUTPUT_TRANSFER_TIME_H

#include <stddef.h>
#include <stdint.h>

enum { TRANSFER_HISTORY = 5 };

/* When zeroed, it predicts the nominal duration. */
struct transfer_time {
    struct transfer_sample {
        int64_t nominal_us, measured_us;
    } samples[TRANSFER_HISTORY];
    size_t oldest;
};

void transfer_time_record(struct transfer_time *time, int64_t nominal_us, int64_t measured_us);

/* One or two transfers that were interrupted do not affect the result, which is never negative. */
int64_t transfer_time_predict_us(const struct transfer_time *time, int64_t nominal_us);

#endif
