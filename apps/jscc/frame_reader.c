/* Reads bits or LLRs in any format, as whole frames. */
#include "frame_reader.h"

#include "base/bits.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    /* A format is told from at least this many bytes, unless a frame is shorter. */
    DETECTED_BYTES = 64,

    /* A format that is parsed as a whole may have this many. */
    LARGEST_PARSED_MIB = 2048,

    /* Such a format is read in chunks of this size. */
    READ_BYTES = 1 << 16
};

static size_t head_capacity(const frame_reader *reader)
{
    return reader->settings.frame_values * sizeof(double);
}

/* Appends up to `most` bytes to the raw ones. `got` is 0 at the end of the input. */
static bool read_raw(frame_reader *reader, size_t most, size_t *got, jscc_error *error)
{
    char *raw =
        jscc_reserve(reader->raw, &reader->raw_capacity, reader->raw_size + most + 1, 1, error);
    if (!raw)
        return false;
    reader->raw = raw;
    char *bytes = raw + reader->raw_size;
    const ssize_t count = read(reader->file, bytes, most);
    if (count < 0)
        return jscc_reject(error, "cannot read it: %s", strerror(errno));
    *got = (size_t)count;
    reader->raw_size += *got;
    reader->raw[reader->raw_size] = '\0';
    const size_t kept = jscc_min(*got, head_capacity(reader) - reader->head_size);
    memcpy(reader->head + reader->head_size, bytes, kept);
    reader->head_size += kept;
    return true;
}

static bool parse_all(frame_reader *reader, jscc_error *error)
{
    for (size_t got = 1; got > 0;) {
        if (reader->raw_size >> 20 >= LARGEST_PARSED_MIB)
            return jscc_reject(error, "as %s it may have %d MiB; only raw formats have no limit",
                               format_name(reader->settings.format), LARGEST_PARSED_MIB);
        if (!read_raw(reader, READ_BYTES, &got, error))
            return false;
    }
    reader->parsed.kind = reader->settings.kind;
    return parse_values(reader->settings.format, &reader->raw, reader->raw_size, &reader->parsed,
                        error);
}

static bool begin(frame_reader *reader, jscc_error *error)
{
    reader_settings *settings = &reader->settings;
    if (reader->file < 0)
        return jscc_reject(error, "cannot open it: %s", strerror(errno));
    const size_t enough = jscc_min(DETECTED_BYTES, settings->frame_values);
    for (size_t got = 1; settings->format == FORMAT_AUTO && got > 0 && reader->raw_size < enough;)
        if (!read_raw(reader, settings->frame_values, &got, error))
            return false;
    if (settings->format == FORMAT_AUTO)
        settings->format = format_of_content(reader->raw, reader->raw_size, settings->kind);
    return raw_item_bytes(settings->format) > 0 || parse_all(reader, error);
}

bool frame_reader_open(frame_reader *reader, const reader_settings *settings, jscc_error *error)
{
    const bool is_stdin = !settings->path || strcmp(settings->path, "-") == 0;
    *reader =
        (frame_reader){.settings = *settings, .name = is_stdin ? "standard input" : settings->path};
    /* The last packed byte may reach seven bits into a further frame. */
    reader->frames = jscc_allocate(settings->capacity * settings->frame_values + 8,
                                   value_bytes(settings->kind), error);
    reader->head = jscc_allocate(head_capacity(reader), 1, error);
    if (!reader->frames || !reader->head)
        return false;
    reader->file = is_stdin ? STDIN_FILENO : open(settings->path, O_RDONLY | O_CLOEXEC);
    if (begin(reader, error))
        return true;
    jscc_error_prefix(error, reader->name);
    return false;
}

void frame_reader_close(frame_reader *reader)
{
    if (reader->file > STDIN_FILENO)
        close(reader->file);
    free(reader->frames);
    free(reader->head);
    free(reader->raw);
    free(reader->parsed.values);
}

/* Adds to the values that are held. `added` is 0 at the end of the input. */
static bool take_values(frame_reader *reader, size_t *added, jscc_error *error)
{
    const reader_settings *settings = &reader->settings;
    const size_t room = settings->capacity * settings->frame_values - reader->held;
    const size_t item = raw_item_bytes(settings->format);
    const size_t size = value_bytes(settings->kind);
    char *values = (char *)reader->frames + reader->held * size;
    if (item == 0) {
        *added = jscc_min(room, reader->parsed.count - reader->parsed_taken);
        if (*added > 0)
            memcpy(values, reader->parsed.values + reader->parsed_taken * size, *added * size);
        reader->parsed_taken += *added;
        return true;
    }
    const size_t most = settings->format == FORMAT_PACKED ? jscc_divide_up(room, 8) : room;
    for (size_t got = 1; got > 0 && reader->raw_size < item;)
        if (!read_raw(reader, most * item - reader->raw_size, &got, error))
            return false;
    const size_t items = jscc_min(reader->raw_size / item, most);
    *added = convert_raw(settings->format, reader->raw, items, values);
    reader->raw_size -= items * item;
    memmove(reader->raw, reader->raw + items * item, reader->raw_size);
    return true;
}

static bool end_partial_frame(frame_reader *reader, jscc_error *error)
{
    const reader_settings *settings = &reader->settings;
    const size_t item = raw_item_bytes(settings->format);
    const size_t size = value_bytes(settings->kind);
    if (settings->format == FORMAT_PACKED && reader->held < 8 &&
        jscc_bits_weight(reader->frames, reader->held) == 0)
        reader->held = 0; /* These only fill up the last byte. */
    const size_t stray_bytes = item > 0 ? reader->raw_size : 0;
    if (reader->held == 0 && stray_bytes == 0)
        return true;
    if (settings->pads && stray_bytes == 0) {
        reader->padding = settings->frame_values - reader->held;
        memset((char *)reader->frames + reader->held * size, 0, reader->padding * size);
        reader->held = settings->frame_values;
        return true;
    }
    const bool counts_bytes = item > 0 && settings->format != FORMAT_PACKED;
    const size_t unit = counts_bytes ? item : 1;
    return jscc_reject(error,
                       "partial last frame: it has %zu of %zu %s, after %" PRIu64
                       " whole frames; it was read as %s%s",
                       reader->held * unit + stray_bytes, settings->frame_values * unit,
                       counts_bytes ? "bytes" : "values", reader->total,
                       format_name(settings->format),
                       stray_bytes ? "" : ", and --pad would fill it up");
}

bool frame_reader_next(frame_reader *reader, jscc_error *error)
{
    const size_t frame = reader->settings.frame_values;
    const size_t size = value_bytes(reader->settings.kind);
    reader->held -= reader->count * frame;
    memmove(reader->frames, (char *)reader->frames + reader->count * frame * size,
            reader->held * size);
    reader->count = 0;
    for (size_t added = 1; added > 0 && reader->held < frame; reader->held += added) {
        if (!take_values(reader, &added, error) ||
            (added == 0 && !end_partial_frame(reader, error))) {
            jscc_error_prefix(error, reader->name);
            return false;
        }
    }
    reader->count = reader->held / frame;
    reader->total += reader->count;
    return true;
}
