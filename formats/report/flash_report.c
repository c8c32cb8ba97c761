#include "formats/report/flash_report.h"

#include <math.h>

#include "engine/flash/flash_detector.h"

void flash_report_write(FILE *file, const struct show *show, const struct flash_report *report)
{
    if (report->passages.count == 0) {
        return;
    }
    fprintf(file,
            "\nFlashes in %s: at least %.0f %% of the lights flash more than %d times a second\n",
            show_title(show), FLASH_MIN_FRACTION * 100, MAX_FLASHES_PER_S);
    for (size_t i = 0; i < report->passages.count; i++) {
        const struct flash_passage *passage = &report->passages.items[i];
        int64_t end_us = MIN(frame_time_us(show->rate, passage->end_frame), show->duration_us);
        fprintf(file, "  from %s to %s, up to %.0f %% of them\n",
                format_time(frame_time_us(show->rate, passage->first_frame)).text,
                format_time(end_us).text, floor(passage->max_fraction * 100));
    }
    fprintf(file,
            "That can cause seizures. In a public place, slow or soften these passages, or warn "
            "visitors.\nA flash is a rise and a fall of %.0f %% of an LED's full light. This is "
            "advice, not a certificate.\n",
            FLASH_MIN_CHANGE * 100);
}
