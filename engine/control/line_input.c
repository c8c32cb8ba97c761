#include "engine/control/line_input.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static void end_line(struct line_input *input, struct dispatcher *dispatcher)
{
    char *line = input->line.text;
    line[input->length] = '\0';
    line += strspn(line, " \t\r\xef\xbb\xbf"); /* whitespace and a byte-order mark */
    if (line[0] != '#') {
        dispatch_trigger(dispatcher, line, FROM_HERE);
    }
    input->length = 0;
}

/* Polls rather than setting O_NONBLOCK, since other processes may share the file. */
void line_input_read(struct line_input *input, struct poll_set *poll_set,
                     struct dispatcher *dispatcher)
{
    char buffer[4096];
    if (input->descriptor < 0 ||
        poll(&(struct pollfd){.fd = input->descriptor, .events = POLLIN}, 1, 0) != 1) {
        return;
    }
    ssize_t size = read(input->descriptor, buffer, sizeof buffer);
    if (size == 0 || (size < 0 && errno != EINTR && errno != EAGAIN)) {
        end_line(input, dispatcher);
        poll_set_remove(poll_set, input->descriptor);
        input->descriptor = -1;
    }
    for (ssize_t i = 0; i < size; i++) {
        if (buffer[i] == '\n') {
            end_line(input, dispatcher);
        } else if (input->length + 1 < sizeof input->line.text) {
            input->line.text[input->length++] = buffer[i];
        }
    }
}
