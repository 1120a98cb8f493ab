/* Writes bits or LLRs in any format, to a file that appears whole or not at all. */
#ifndef JSCC_APP_FRAME_WRITER_H
#define JSCC_APP_FRAME_WRITER_H

#include "formats.h"

/* Start from zeros. */
typedef struct {
    jscc_output *output;
    value_kind kind;
    value_format format;
    size_t frame_values; /* of a line of text, a row of a picture, or an array's last axis */
    uint64_t count;      /* the values so far */
    uint8_t packed;      /* the bits of a byte that is not full yet */

    /* A header that states the size must wait for the end, and so must all that follows it. */
    FILE *stream;
    char *body;
    size_t body_size;
} frame_writer;

/* FORMAT_AUTO takes the format from the path's ending. */
bool frame_writer_open(frame_writer *writer, const char *path, value_kind kind, value_format format,
                       size_t frame_values, jscc_error *error);

/* A reader at the end of a pipe gets the values at once, unless their format has a header. */
bool frame_writer_add(frame_writer *writer, const void *values, size_t count, jscc_error *error);

/* Keeps the file if `ok`, and discards it if not. It may never have been opened. */
bool frame_writer_close(frame_writer *writer, bool ok, jscc_error *error);

#endif
