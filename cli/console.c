#include "cli/console.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/file.h"
#include "base/text.h"
#include "base/thread.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

enum { BUFFER_BYTES = 256 * 1024, PART_BYTES = 4096, STALL_US = 1000000 };
enum { LATIN_1_LEAD = 0xc2 }; /* the first byte of U+0080 to U+00BF in UTF-8 */

struct filter {
    int descriptor;
    bool is_binary;
    bool has_lead; /* the last byte was LATIN_1_LEAD, and has not been written */
};

static struct filter output = {.descriptor = STDOUT_FILENO},
                     messages = {.descriptor = STDERR_FILENO};
static bool is_open, shows_status;

/* Guards `messages` and `shows_status`. SDL and the decoders print from the audio threads. */
static pthread_mutex_t messages_lock = PTHREAD_MUTEX_INITIALIZER;

/* Standard error on its way to the writer thread. */
static struct {
    bool is_started;
    pthread_t thread;
    struct monitor monitor; /* guards the rest */
    char data[BUFFER_BYTES];
    size_t size;
    uint64_t dropped_lines;
    bool is_closing;
} queue;

/* Another program may have made the file non-blocking. */
static bool write_all(int descriptor, const char *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(descriptor, data + done, size - done);
        if (count < 0 &&
            (errno != EAGAIN || poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1) < 0)) {
            return false;
        }
        done += (size_t)MAX(0, count);
    }
    return true;
}

static void enqueue(const char *data, size_t size)
{
    monitor_lock(&queue.monitor);
    if (queue.dropped_lines == 0 && size <= BUFFER_BYTES - queue.size) {
        memcpy(queue.data + queue.size, data, size);
        queue.size += size;
    } else {
        for (size_t i = 0; i < size; i++) {
            queue.dropped_lines += data[i] == '\n';
        }
    }
    monitor_wake_all(&queue.monitor);
    monitor_unlock(&queue.monitor);
}

static void *write_queue(void *context)
{
    char part[PART_BYTES];
    monitor_lock(&queue.monitor);
    while (queue.size > 0 || !queue.is_closing) {
        size_t size = MIN(queue.size, sizeof part);
        if (size == 0) {
            monitor_wait(&queue.monitor);
            continue;
        }
        memcpy(part, queue.data, size);
        monitor_unlock(&queue.monitor);
        (void)write_all(STDERR_FILENO, part, size); /* there is nowhere to report a failure */
        monitor_lock(&queue.monitor);
        queue.size -= size;
        memmove(queue.data, queue.data + size, queue.size);
        if (queue.size == 0 && queue.dropped_lines > 0) {
            queue.size =
                (size_t)snprintf(queue.data, sizeof queue.data,
                                 "Standard error was not being read, so %s messages were dropped\n",
                                 format_count(queue.dropped_lines).text);
            queue.dropped_lines = 0;
        }
        monitor_wake_all(&queue.monitor);
    }
    monitor_unlock(&queue.monitor);
    return context;
}

static bool emit(const struct filter *filter, const char *data, size_t size)
{
    if (filter == &messages && queue.is_started) {
        enqueue(data, size);
        return true;
    }
    return write_all(filter->descriptor, data, size);
}

/* Returns the length of what it writes to `text`, which is at most 7. */
static size_t filter_byte(struct filter *filter, unsigned char byte, char *text)
{
    bool had_lead = filter->has_lead;
    bool is_control =
        text_is_control(byte) && (byte < 0x80 || had_lead) && byte != '\n' && byte != '\t';
    size_t length = 0;
    filter->has_lead = byte == LATIN_1_LEAD;
    if (had_lead && !(is_control && byte >= 0x80)) {
        text[length++] = (char)LATIN_1_LEAD;
    }
    if (is_control) {
        length += (size_t)snprintf(text + length, sizeof "\\u0000", "\\u%04x", byte);
    } else if (!filter->has_lead) {
        text[length++] = (char)byte;
    }
    return length;
}

static ssize_t write_filtered(void *context, const char *data, size_t size)
{
    struct filter *filter = context;
    char part[PART_BYTES + 8];
    size_t length = 0;
    if (filter->is_binary) {
        return emit(filter, data, size) ? (ssize_t)size : 0;
    }
    for (size_t i = 0; i < size; i++) {
        length += filter_byte(filter, (unsigned char)data[i], part + length);
        if (length >= PART_BYTES || i + 1 == size) {
            if (!emit(filter, part, length)) {
                return 0;
            }
            length = 0;
        }
    }
    return (ssize_t)size;
}

static void show_status(const char *text)
{
    struct short_string line = format_text(CLEAR_LINE "%s", text_or_empty(text));
    if (text || shows_status) {
        (void)emit(&messages, line.text, strlen(line.text)); /* the next one may get through */
    }
    shows_status = text != NULL;
}

static ssize_t write_message(void *filter, const char *data, size_t size)
{
    pthread_mutex_lock(&messages_lock);
    show_status(NULL);
    ssize_t written = write_filtered(filter, data, size);
    pthread_mutex_unlock(&messages_lock);
    return written;
}

static bool replace_stream(FILE **stream, struct filter *filter, bool by_line)
{
    cookie_io_functions_t functions = {.write =
                                           filter == &messages ? write_message : write_filtered};
    FILE *file = fopencookie(filter, "w", functions);
    *stream = file ? file : *stream;
    return file && setvbuf(file, NULL, by_line ? _IOLBF : _IOFBF, BUFSIZ) == 0;
}

bool console_open(struct error *error)
{
    is_open = file_reserve_standard_descriptors(error) &&
              ((replace_stream(&stdout, &output, isatty(STDOUT_FILENO)) &&
                replace_stream(&stderr, &messages, true)) ||
               FAIL_NO_MEMORY(error));
    return is_open;
}

bool console_stop_blocking(struct error *error)
{
    if (!is_open || queue.is_started) {
        return true;
    }
    queue.is_started = monitor_init(&queue.monitor)
                           ? thread_start(&queue.thread, write_queue, NULL, error)
                           : FAIL_NO_MEMORY(error);
    return queue.is_started;
}

void console_allow_binary_output(void)
{
    output.is_binary = true;
}

void console_show_status(const char *text)
{
    pthread_mutex_lock(&messages_lock);
    show_status(text);
    pthread_mutex_unlock(&messages_lock);
}

void console_close(void)
{
    (void)fflush(stderr);
    if (!queue.is_started) {
        return;
    }
    monitor_lock(&queue.monitor);
    queue.is_closing = true;
    monitor_wake_all(&queue.monitor);
    while (queue.size > 0 &&
           monitor_wait_until(&queue.monitor, clock_now_us(&monotonic_clock) + STALL_US)) {
    }
    bool is_written = queue.size == 0;
    monitor_unlock(&queue.monitor);
    if (is_written) {
        pthread_join(queue.thread, NULL);
    }
}
