/* A protograph's matrix from a NumPy .npy file. */
#include "base/error.h"
#include "ldpc/files/entries.h"

#include <stdlib.h>
#include <string.h>

#define MAGIC "\x93NUMPY"

enum {
    MAGIC_BYTES = sizeof MAGIC - 1,
    LONGEST_HEADER = 1000
};

typedef struct {
    bool big_endian;
    char kind; /* b, i, u or f */
    size_t item_bytes;
    bool by_column;
    size_t rows;
    size_t columns;
} array_form;

bool jscc_is_npy(const char *bytes, size_t size)
{
    return size >= MAGIC_BYTES && memcmp(bytes, MAGIC, MAGIC_BYTES) == 0;
}

static uint64_t read_number(const char *bytes, size_t count, bool big_endian)
{
    uint64_t value = 0;
    for (size_t i = 0; i < count; i++)
        value = value << 8 | (uint8_t)bytes[big_endian ? i : count - 1 - i];
    return value;
}

/* What follows a key of the header, which is a Python dictionary; "" if the key is missing. */
static const char *value_of(const char *header, const char *key)
{
    const char *found = strstr(header, key);
    return found ? found + strlen(key) + strspn(found + strlen(key), "'\": (") : "";
}

static bool read_form(const char *header, array_form *form, jscc_error *error)
{
    const char *type = value_of(header, "descr");
    char *rest;
    if (!strspn(type, "<>|") || !strspn(type + 1, "biuf") || !strspn(type + 2, "1248") ||
        !strspn(type + 3, "'\"") || (type[1] == 'f' && type[2] < '4'))
        return jscc_reject(error, "its array must hold integers, or floats of 32 or 64 bits");
    *form = (array_form){*type == '>',
                         type[1],
                         (size_t)(type[2] - '0'),
                         *value_of(header, "fortran_order") == 'T',
                         strtoul(value_of(header, "shape"), &rest, 10),
                         0};
    form->columns = strtoul(rest + strspn(rest, "L, "), &rest, 10);
    if (form->rows == 0 || form->columns == 0 || rest[strspn(rest, "L, ")] != ')')
        return jscc_reject(error, "its array must have two dimensions");
    if (form->rows > JSCC_MAX_PROTOGRAPH_ROWS || form->columns > JSCC_MAX_PROTOGRAPH_COLUMNS)
        return jscc_reject_large_matrix(error);
    return true;
}

static double item_at(const char *item, const array_form *form)
{
    const union {
        uint64_t bits;
        double real;
    } wide = {read_number(item, form->item_bytes, form->big_endian)};
    const union {
        uint32_t bits;
        float real;
    } narrow = {(uint32_t)wide.bits};
    if (form->kind == 'f')
        return form->item_bytes == sizeof(double) ? wide.real : narrow.real;
    const uint64_t sign = (uint64_t)1 << (8 * form->item_bytes - 1) % 64;
    return form->kind == 'i' ? (double)(int64_t)((wide.bits ^ sign) - sign) : (double)wide.bits;
}

bool jscc_read_npy(jscc_protograph *protograph, const char *bytes, size_t size, jscc_error *error)
{
    /* After the magic come two bytes of version, and the header's length. */
    const size_t length_bytes = bytes[MAGIC_BYTES] == 1 ? 2 : 4;
    const size_t start = MAGIC_BYTES + 2 + length_bytes;
    const size_t length =
        size < start ? SIZE_MAX : read_number(bytes + start - length_bytes, length_bytes, false);
    if (length > LONGEST_HEADER || start + length > size)
        return jscc_reject(error,
                           "it is a damaged NumPy file: its header is cut short or too long");
    char header[LONGEST_HEADER + 1] = "";
    memcpy(header, bytes + start, length);
    array_form form;
    if (!read_form(header, &form, error))
        return false;
    if (size - start - length != form.rows * form.columns * form.item_bytes)
        return jscc_reject(error, "it is a damaged NumPy file: it does not hold %zu by %zu entries",
                           form.rows, form.columns);
    for (size_t row = 0; row < form.rows; row++) {
        for (size_t column = 0; column < form.columns; column++) {
            const size_t index =
                form.by_column ? column * form.rows + row : row * form.columns + column;
            const char *item = bytes + start + length + index * form.item_bytes;
            if (!jscc_set_entry(protograph, column, item_at(item, &form), error))
                return false;
        }
        if (!jscc_end_row(protograph, form.columns, error))
            return false;
    }
    return true;
}
