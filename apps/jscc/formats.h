/* The forms in which people keep bits and LLRs. */
#ifndef JSCC_APP_FORMATS_H
#define JSCC_APP_FORMATS_H

#include "command.h"

/* In memory, a bit is a byte, and an LLR is a float. */
typedef enum {
    BITS,
    LLRS
} value_kind;

typedef enum {
    FORMAT_AUTO,
    FORMAT_NPY,
    FORMAT_TEXT,
    FORMAT_CSV,

    /* Only bits have these. */
    FORMAT_BYTES,
    FORMAT_PACKED,
    FORMAT_PBM,

    /* Only LLRs have these. */
    FORMAT_FLOAT32,
    FORMAT_FLOAT64,
    FORMAT_INT8,
    FORMAT_INT16
} value_format;

#define BIT_FORMATS "bytes, packed, npy, text, csv or pbm"
#define LLR_FORMATS "float32, float64, int8, int16, npy, text or csv"

static inline size_t value_bytes(value_kind kind)
{
    return kind == BITS ? 1 : sizeof(float);
}

const char *format_name(value_format format);

/* Reads an option that names a format. It gives FORMAT_AUTO if the option is absent. */
bool option_format(const arguments *given, const char *name, value_kind kind, value_format *format,
                   jscc_error *error);

/* Returns the format that a path's ending asks for, or else bytes or float32. `path` may be NULL.
 */
value_format format_of_name(const char *path, value_kind kind);

/* Returns the format that a file's first bytes show, or else bytes or float32. */
value_format format_of_content(const char *bytes, size_t size, value_kind kind);

/* Returns the bytes of one raw item, or 0 for a format that must be parsed as a whole. */
size_t raw_item_bytes(value_format format);

/* Converts raw items, of which a packed one holds eight bits. Returns the number of values. */
size_t convert_raw(value_format format, const char *bytes, size_t items, void *values);

#endif
