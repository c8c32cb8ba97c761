#include "cli/options.h"

#include <string.h>

enum exit_status read_sound_options(const struct arguments *arguments, struct sound_choice *choice)
{
    const char *delay = option_value(arguments, "audio-delay");
    struct error error;
    *choice = (struct sound_choice){.mute = option_value(arguments, "mute"),
                                    .output = option_value(arguments, "audio-device"),
                                    .has_delay = delay};
    return !delay || scalar_parse(schema_field(&rig_schema, NULL, "audio_delay_ms"), delay, NULL,
                                  &choice->delay_ms, &error)
               ? EXIT_DONE
               : usage_error(arguments->command, "--audio-delay: %s", error.message);
}

static enum exit_status disable_tactic(const struct arguments *arguments, const char *name,
                                       unsigned *tactics)
{
    struct short_string choices = format_text("use one of");
    struct spelling spelling = {.word = name};
    for (enum tactic tactic = 0; tactic < TACTIC_COUNT; tactic++) {
        if (strcasecmp(name, tactic_name(tactic)) == 0) {
            *tactics &= ~(1U << tactic);
            return EXIT_DONE;
        }
        spelling_consider(&spelling, tactic_name(tactic));
        format_append(&choices, "%s %s", tactic > 0 ? "," : "", tactic_name(tactic));
    }
    return usage_error(arguments->command, "no tactic named \"%s\"%s", name,
                       spelling_hint(&spelling, choices.text).text);
}

enum exit_status read_compile_options(const struct arguments *arguments,
                                      struct compile_options *options)
{
    *options =
        (struct compile_options){.tactics = option_value(arguments, "plain") ? 0 : ALL_TACTICS,
                                 .fit = option_value(arguments, "fit")};
    enum exit_status status = EXIT_DONE;
    for (size_t i = 0; status == EXIT_DONE && i < arguments->given_count; i++) {
        if (strcmp(arguments->given[i].name, "without") == 0) {
            status = disable_tactic(arguments, arguments->given[i].value, &options->tactics);
        }
    }
    return status;
}

enum exit_status read_bind_option(const struct arguments *arguments, uint16_t port,
                                  struct sockaddr_in *address)
{
    const char *text = option_value(arguments, "bind");
    struct error error;
    return udp_address_parse(text ? text : "127.0.0.1", port, address, &error)
               ? EXIT_DONE
               : usage_error(arguments->command, "--bind: %s", error.message);
}

enum exit_status read_count_option(const struct arguments *arguments, const char *name, long max,
                                   long *value)
{
    const char *text = option_value(arguments, name);
    char *rest = NULL;
    *value = text ? strtol(text, &rest, 10) : *value;
    return !text || (!*rest && *value >= 1 && *value <= max)
               ? EXIT_DONE
               : usage_error(arguments->command, "--%s takes a number from 1 to %ld", name, max);
}

connector *connector_of(const struct arguments *arguments)
{
    return option_value(arguments, "simulate") ? connect_simulation : connect_hardware;
}

enum exit_status read_device_option(const struct arguments *arguments, const struct rig *rig,
                                    const struct device **device)
{
    struct spelling spelling = {.word = option_value(arguments, "device")};
    for (size_t i = 0; spelling.word && i < rig->devices.count; i++) {
        if (strcmp(rig->devices.items[i].name, spelling.word) == 0) {
            *device = &rig->devices.items[i];
            return EXIT_DONE;
        }
        spelling_consider(&spelling, rig->devices.items[i].name);
    }
    return !spelling.word
               ? EXIT_DONE
               : usage_error(arguments->command, "no device named \"%s\"%s", spelling.word,
                             spelling_hint(&spelling, "use a name from the rig").text);
}

enum exit_status read_time_option(const struct arguments *arguments, const char *name,
                                  const struct show *show, int64_t *time_us)
{
    const char *text = option_value(arguments, name);
    struct error error;
    *time_us = 0;
    if (text && !time_base_position(&show->time_base, text, time_us, &error)) {
        return usage_error(arguments->command, "--%s: %s", name, error.message);
    }
    if (*time_us > show->duration_us) {
        return usage_error(arguments->command, "--%s %s is after the show's end at %s", name, text,
                           format_time(show->duration_us).text);
    }
    return EXIT_DONE;
}
