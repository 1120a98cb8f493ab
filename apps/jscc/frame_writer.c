/* Writes bits or LLRs in any format. */
#include "frame_writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    NPY_HEADER_BYTES = 128
};

static bool has_header(const frame_writer *writer)
{
    return writer->format == FORMAT_NPY || writer->format == FORMAT_PBM;
}

bool frame_writer_open(frame_writer *writer, const char *path, value_kind kind, value_format format,
                       size_t frame_values, jscc_error *error)
{
    *writer = (frame_writer){.output = jscc_output_open(path, error),
                             .kind = kind,
                             .format = format == FORMAT_AUTO ? format_of_name(path, kind) : format,
                             .frame_values = frame_values};
    if (!writer->output)
        return false;
    writer->stream = has_header(writer) ? open_memstream(&writer->body, &writer->body_size)
                                        : jscc_output_stream(writer->output);
    return writer->stream || jscc_fail(error, "out of memory");
}

static void flush_packed(frame_writer *writer, uint64_t bits)
{
    if (bits % 8 > 0)
        fputc(writer->packed << (8 - bits % 8) & UINT8_MAX, writer->stream);
}

/* A picture begins a new byte with each row. */
static void add_packed(frame_writer *writer, uint8_t bit)
{
    const bool has_rows = writer->format == FORMAT_PBM;
    const uint64_t bits = (has_rows ? writer->count % writer->frame_values : writer->count) + 1;
    writer->packed = (uint8_t)(writer->packed << 1 | bit);
    if (bits % 8 == 0)
        fputc(writer->packed, writer->stream);
    if (has_rows && bits == writer->frame_values)
        flush_packed(writer, bits);
}

static void add_text(frame_writer *writer, const void *values, size_t index)
{
    if (writer->count % writer->frame_values > 0 &&
        (writer->format == FORMAT_CSV || writer->kind == LLRS))
        fputc(writer->format == FORMAT_CSV ? ',' : ' ', writer->stream);
    if (writer->kind == BITS)
        fputc('0' + ((const uint8_t *)values)[index], writer->stream);
    else
        fprintf(writer->stream, "%.9g", ((const float *)values)[index]);
    if ((writer->count + 1) % writer->frame_values == 0)
        fputc('\n', writer->stream);
}

bool frame_writer_add(frame_writer *writer, const void *values, size_t count, jscc_error *error)
{
    const bool is_text = writer->format == FORMAT_TEXT || writer->format == FORMAT_CSV;
    const bool is_packed = writer->format == FORMAT_PACKED || writer->format == FORMAT_PBM;
    const size_t plain_bytes = is_text || is_packed ? 0 : count * value_bytes(writer->kind);
    const uint64_t end = writer->count + count;
    for (size_t i = 0; plain_bytes == 0 && i < count; i++, writer->count++) {
        if (is_text)
            add_text(writer, values, i);
        else
            add_packed(writer, ((const uint8_t *)values)[i]);
    }
    writer->count = end;
    if (!has_header(writer))
        return jscc_output_write(writer->output, values, plain_bytes, error);
    fwrite(values, 1, plain_bytes, writer->stream);
    return !ferror(writer->stream) || jscc_fail(error, "out of memory");
}

/* The array has a frame in each row, unless the last frame is cut short. */
static void write_npy_header(const frame_writer *writer, FILE *file)
{
    char shape[64];
    if (writer->count % writer->frame_values == 0)
        snprintf(shape, sizeof shape, "%" PRIu64 ", %zu", writer->count / writer->frame_values,
                 writer->frame_values);
    else
        snprintf(shape, sizeof shape, "%" PRIu64 ",", writer->count);
    const char order = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>';
    char text[NPY_HEADER_BYTES];
    snprintf(text, sizeof text, "{'descr': '%c%s', 'fortran_order': False, 'shape': (%s), }", order,
             writer->kind == BITS ? "u1" : "f4", shape);
    const int length = NPY_HEADER_BYTES - 10;
    fprintf(file, "\x93NUMPY\1%c%c%c%-*s\n", 0, length, 0, length - 1, text);
}

static bool finish(frame_writer *writer, jscc_error *error)
{
    const uint8_t white = 0;
    while (writer->format == FORMAT_PBM && writer->count % writer->frame_values > 0)
        if (!frame_writer_add(writer, &white, 1, error))
            return false;
    if (writer->format == FORMAT_PACKED)
        flush_packed(writer, writer->count);
    if ((writer->format == FORMAT_TEXT || writer->format == FORMAT_CSV) &&
        writer->count % writer->frame_values > 0)
        fputc('\n', writer->stream);
    if (!has_header(writer))
        return true;
    if (fflush(writer->stream) != 0)
        return jscc_fail(error, "out of memory");
    FILE *file = jscc_output_stream(writer->output);
    if (writer->format == FORMAT_NPY)
        write_npy_header(writer, file);
    else
        fprintf(file, "P4\n%zu %" PRIu64 "\n", writer->frame_values,
                writer->count / writer->frame_values);
    return jscc_output_write(writer->output, writer->body, writer->body_size, error);
}

bool frame_writer_close(frame_writer *writer, bool ok, jscc_error *error)
{
    if (!writer->output)
        return ok;
    ok = ok && finish(writer, error);
    if (has_header(writer) && writer->stream)
        fclose(writer->stream);
    free(writer->body);
    if (ok)
        return jscc_output_commit(writer->output, error);
    jscc_output_discard(writer->output);
    return false;
}
