#include "devices/transport/pwm.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

enum { UDEV_TRIES = 50, UDEV_WAIT_US = 20000 };

static struct short_string attribute(struct pwm_place place, const char *name)
{
    return format_text("%s/pwm%d/%s", place.path, place.channel, name);
}

/* Returns 0 or the errno. */
static int put(struct short_string path, long value)
{
    int descriptor = open(path.text, O_WRONLY | O_TRUNC | O_CLOEXEC);
    if (descriptor < 0) {
        return errno;
    }
    struct short_string text = format_text("%ld\n", value);
    int code = TEMP_FAILURE_RETRY(write(descriptor, text.text, strlen(text.text))) < 0 ? errno : 0;
    return close(descriptor) != 0 && code == 0 ? errno : code;
}

static bool explain(struct pwm_place place, int code, struct error *error)
{
    const char *hint = "check that nothing else uses it";
    if (code == ENOENT || code == ENODEV) {
        hint = "enable it (on a Raspberry Pi, `dtoverlay=pwm` in config.txt), or correct \"gsclk\"";
    } else if (code == EACCES || code == EPERM) {
        hint = "join its group with `sudo usermod -aG gpio $USER`, and log in again";
    } else if (code == EINVAL || code == ERANGE) {
        hint = "check its \"channel\", or lower its \"clock\"";
    }
    char reason[128];
    return FAIL(error, "%s: cannot make a GSCLK of %s on channel %d: %s; %s", place.path,
                format_hertz(place.clock_hz).text, place.channel,
                strerror_r(code, reason, sizeof reason), hint);
}

/* The files of a new channel belong to root until udev has been at them. */
static int export_channel(struct pwm_place place, const struct clock *clock)
{
    struct short_string period = attribute(place, "period");
    if (access(period.text, F_OK) == 0) {
        return 0;
    }
    int code = put(format_text("%s/export", place.path), place.channel);
    for (int tries = 0; code == 0 && tries < UDEV_TRIES && access(period.text, W_OK) != 0;
         tries++) {
        clock_pause(clock, UDEV_WAIT_US);
    }
    return code;
}

static int set_period(struct pwm_place place, long period_ns)
{
    int code = put(attribute(place, "period"), period_ns);
    if (code == EINVAL && put(attribute(place, "duty_cycle"), 0) == 0) {
        code = put(attribute(place, "period"), period_ns); /* the old duty was longer than it */
    }
    return code != 0 ? code : put(attribute(place, "duty_cycle"), period_ns / 2);
}

bool pwm_prepare(struct pwm_place place, const struct clock *clock, struct error *error)
{
    int code = export_channel(place, clock);
    code = code != 0 ? code : set_period(place, (999999999L + place.clock_hz) / place.clock_hz);
    return code == 0 || explain(place, code, error);
}

bool pwm_enable(struct pwm_place place, bool enabled, struct error *error)
{
    int code = put(attribute(place, "enable"), enabled);
    return code == 0 || explain(place, code, error);
}
