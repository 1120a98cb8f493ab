/* Reading a whole log of packets. */
#include <jscc/packet_log.h>

#include "base/error.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Stations whose clocks agree this well, in seconds, have logged the same packet. */
#define SAME_TIME 1.0

bool jscc_log_format_of(const char *path, jscc_log_format *format, jscc_error *error)
{
    static const char *const endings[] = {".kiss", ".kss", ".hex", ".txt", ".csv"};
    const char *ending = strcmp(path, "-") == 0 ? ".kiss" : strrchr(path, '.');
    for (size_t i = 0; ending && i < sizeof endings / sizeof *endings; i++) {
        *format = i < 2 ? JSCC_LOG_KISS : JSCC_LOG_HEX;
        if (strcasecmp(ending, endings[i]) == 0)
            return true;
    }
    return jscc_reject(error,
                       "%.300s: a log of packets is named NAME.kiss, or for lines of hex NAME.hex, "
                       ".txt or .csv; - is KISS in a pipe",
                       path);
}

/* Each packet's bytes follow its place in the file, which keeps equal times in order. */
typedef struct {
    size_t place;
    uint8_t bytes[];
} stored_packet;

static stored_packet *storage_of(const jscc_logged_packet *packet)
{
    return (stored_packet *)(packet->bytes - offsetof(stored_packet, bytes));
}

typedef struct {
    jscc_packet_log *log;
    size_t capacity;
    bool is_out_of_memory;
} collection;

static void collect(const jscc_logged_packet *packet, const char *fault, void *context)
{
    collection *self = context;
    jscc_packet_log *log = self->log;
    if (!packet && log->faults++ == 0)
        jscc_reject(&log->first_fault, "%s", fault);
    if (!packet || self->is_out_of_memory)
        return;
    if (log->count == self->capacity) {
        self->capacity = 2 * self->capacity + 64;
        void *larger = realloc(log->packets, self->capacity * sizeof *log->packets);
        log->packets = larger ? larger : log->packets;
        self->is_out_of_memory = !larger;
    }
    stored_packet *copy = self->is_out_of_memory ? NULL : malloc(sizeof *copy + packet->length);
    self->is_out_of_memory = !copy;
    if (!copy)
        return;
    copy->place = log->count;
    memcpy(copy->bytes, packet->bytes, packet->length);
    log->packets[log->count++] = (jscc_logged_packet){copy->bytes, packet->length, packet->time};
}

static int by_time(const void *first, const void *second)
{
    const jscc_logged_packet *a = first;
    const jscc_logged_packet *b = second;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return storage_of(a)->place < storage_of(b)->place ? -1 : 1;
}

static bool is_repeat(const jscc_packet_log *log, size_t kept, const jscc_logged_packet *packet)
{
    const size_t compared = 32;
    for (size_t i = kept; i-- > 0 && kept - i <= compared;) {
        const jscc_logged_packet *other = &log->packets[i];
        if (packet->time - other->time <= SAME_TIME && other->length == packet->length &&
            memcmp(other->bytes, packet->bytes, packet->length) == 0)
            return true;
    }
    return false;
}

/* SatNOGS exports the latest packet first, and one that several stations heard several times. */
static void put_in_order(jscc_packet_log *log)
{
    const bool is_reversed = log->packets[0].time > log->packets[log->count - 1].time;
    for (size_t i = 0; i < log->count; i++) {
        if (isnan(log->packets[i].time))
            return;
        storage_of(&log->packets[i])->place = is_reversed ? log->count - i : i;
    }
    qsort(log->packets, log->count, sizeof *log->packets, by_time);
    size_t kept = 0;
    for (size_t i = 0; i < log->count; i++) {
        if (is_repeat(log, kept, &log->packets[i]))
            free(storage_of(&log->packets[i]));
        else
            log->packets[kept++] = log->packets[i];
    }
    log->count = kept;
}

static bool read_all(FILE *file, jscc_log_format format, jscc_packet_log *log, jscc_error *error)
{
    collection found = {.log = log};
    jscc_log_reader *reader = jscc_log_reader_create(format, collect, &found, error);
    if (!reader)
        return false;
    uint8_t bytes[1 << 14];
    for (size_t count = 1; count > 0 && !found.is_out_of_memory;) {
        count = fread(bytes, 1, sizeof bytes, file);
        jscc_log_reader_write(reader, bytes, count);
    }
    jscc_log_reader_destroy(reader);
    if (ferror(file))
        return jscc_reject(error, "cannot read it: %s", strerror(errno));
    if (found.is_out_of_memory)
        return jscc_fail(error, "out of memory after %zu packets", log->count);
    return log->count > 0 || jscc_reject(error, "it holds no packet%s%s", log->faults ? "; " : "",
                                         log->first_fault.message);
}

jscc_packet_log *jscc_packet_log_read(const char *path, jscc_error *error)
{
    jscc_log_format format;
    jscc_packet_log *log =
        jscc_log_format_of(path, &format, error) ? jscc_allocate(1, sizeof *log, error) : NULL;
    if (!log)
        return NULL;
    const bool is_stdin = strcmp(path, "-") == 0;
    FILE *file = is_stdin ? stdin : fopen(path, "rb");
    const bool ok = file ? read_all(file, format, log, error)
                         : jscc_reject(error, "cannot read it: %s", strerror(errno));
    if (file && !is_stdin)
        fclose(file);
    if (ok) {
        put_in_order(log);
        return log;
    }
    jscc_error_prefix(error, is_stdin ? "standard input" : path);
    jscc_packet_log_destroy(log);
    return NULL;
}

void jscc_packet_log_destroy(jscc_packet_log *log)
{
    for (size_t i = 0; log && i < log->count; i++)
        free(storage_of(&log->packets[i]));
    if (log)
        free(log->packets);
    free(log);
}
