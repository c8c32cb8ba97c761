#include "devices/transport/pwm.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

enum { UDEV_TRIES = 50, UDEV_WAIT_US = 20000 };

static struct short_string attribute(struct pwm_config config, const char *name)
{
    return format_text("%s/pwm%d/%s", config.path, config.channel, name);
}

/* Writes a number to a sysfs attribute. Returns 0 or the errno value. */
static int write_attribute(struct short_string path, long value)
{
    int descriptor = open(path.text, O_WRONLY | O_TRUNC | O_CLOEXEC);
    if (descriptor < 0) {
        return errno;
    }
    struct short_string text = format_text("%ld\n", value);
    int code = TEMP_FAILURE_RETRY(write(descriptor, text.text, strlen(text.text))) < 0 ? errno : 0;
    return close(descriptor) != 0 && code == 0 ? errno : code;
}

static bool fail_with_hint(struct pwm_config config, int code, struct error *error)
{
    const char *hint = "check that no other program uses this PWM output";
    if (code == ENOENT || code == ENODEV) {
        hint = "enable the PWM output (on a Raspberry Pi, `dtoverlay=pwm` in config.txt), or "
               "correct \"gsclk\"";
    } else if (code == EACCES || code == EPERM) {
        hint = "join its group with `sudo usermod -aG gpio $USER`, and log in again";
    } else if (code == EINVAL || code == ERANGE) {
        hint =
            "check its \"channel\" (GPIO18 is 2 on a Raspberry Pi 5, and 0 before), or lower its "
            "\"clock\"";
    }
    char reason[128];
    return FAIL(error, "%s: cannot generate a GSCLK of %s on channel %d: %s; %s", config.path,
                format_hertz(config.clock_hz).text, config.channel,
                strerror_r(code, reason, sizeof reason), hint);
}

/* A newly exported channel's files belong to root until udev changes their permissions. */
static int export_channel(struct pwm_config config, const struct clock *clock)
{
    struct short_string period = attribute(config, "period");
    if (access(period.text, F_OK) == 0) {
        return 0;
    }
    int code = write_attribute(format_text("%s/export", config.path), config.channel);
    for (int tries = 0; code == 0 && tries < UDEV_TRIES && access(period.text, W_OK) != 0;
         tries++) {
        clock_sleep_us(clock, UDEV_WAIT_US);
    }
    return code;
}

static int set_period(struct pwm_config config, long period_ns)
{
    int code = write_attribute(attribute(config, "period"), period_ns);
    /* The kernel rejects a period that is shorter than the old duty cycle. */
    if (code == EINVAL && write_attribute(attribute(config, "duty_cycle"), 0) == 0) {
        code = write_attribute(attribute(config, "period"), period_ns);
    }
    return code != 0 ? code : write_attribute(attribute(config, "duty_cycle"), period_ns / 2);
}

bool pwm_prepare(struct pwm_config config, const struct clock *clock, struct error *error)
{
    int code = export_channel(config, clock);
    code = code != 0 ? code : set_period(config, (999999999L + config.clock_hz) / config.clock_hz);
    return code == 0 || fail_with_hint(config, code, error);
}

bool pwm_enable(struct pwm_config config, bool enabled, struct error *error)
{
    int code = write_attribute(attribute(config, "enable"), enabled);
    return code == 0 || fail_with_hint(config, code, error);
}
