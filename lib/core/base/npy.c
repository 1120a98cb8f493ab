/* NumPy's .npy files. */
#include "base/npy.h"

#include "base/error.h"

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "\x93NUMPY"

enum {
    MAGIC_BYTES = sizeof MAGIC - 1,
    LONGEST_HEADER = 1000
};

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

/* Returns what follows a key of the header, which is a Python dictionary, or "" if the key is
 * missing. */
static const char *value_of(const char *header, const char *key)
{
    const char *found = strstr(header, key);
    return found ? found + strlen(key) + strspn(found + strlen(key), "'\": (") : "";
}

static bool read_shape(const char *text, jscc_npy *array, jscc_error *error)
{
    array->count = 1;
    while (isdigit((unsigned char)*text) && array->dimensions < JSCC_NPY_MAX_DIMENSIONS) {
        char *rest;
        const size_t length = array->shape[array->dimensions++] = strtoul(text, &rest, 10);
        if (__builtin_mul_overflow(array->count, length, &array->count))
            break;
        text = rest + strspn(rest, "L, ");
    }
    return *text == ')' ||
           jscc_reject(error, "it is a damaged NumPy file: its shape cannot be read");
}

static bool read_header(const char *header, jscc_npy *array, jscc_error *error)
{
    const char *type = value_of(header, "descr");
    if (!strspn(type, "<>|") || !strspn(type + 1, "biuf") || !strspn(type + 2, "1248") ||
        !strspn(type + 3, "'\"") || (type[1] == 'f' && type[2] < '4'))
        return jscc_reject(error, "its array must hold integers, or floats of 32 or 64 bits");
    *array = (jscc_npy){.kind = type[1],
                        .item_bytes = (size_t)(type[2] - '0'),
                        .is_big_endian = *type == '>',
                        .is_column_major = *value_of(header, "fortran_order") == 'T'};
    return read_shape(value_of(header, "shape"), array, error);
}

bool jscc_npy_parse(const char *bytes, size_t size, jscc_npy *array, jscc_error *error)
{
    if (!jscc_is_npy(bytes, size))
        return jscc_reject(error, "it does not begin as a NumPy .npy file does");
    /* After the magic come two bytes of version, and the header's length. */
    const size_t length_bytes = size > MAGIC_BYTES && bytes[MAGIC_BYTES] == 1 ? 2 : 4;
    const size_t start = MAGIC_BYTES + 2 + length_bytes;
    const size_t length =
        size < start ? SIZE_MAX : read_number(bytes + start - length_bytes, length_bytes, false);
    if (length > LONGEST_HEADER || start + length > size)
        return jscc_reject(error,
                           "it is a damaged NumPy file: its header is cut short or too long");
    char header[LONGEST_HEADER + 1] = "";
    memcpy(header, bytes + start, length);
    if (!read_header(header, array, error))
        return false;
    array->items = bytes + start + length;
    const size_t data_bytes = size - start - length;
    return (data_bytes % array->item_bytes == 0 &&
            data_bytes / array->item_bytes == array->count) ||
           jscc_reject(error, "it is a damaged NumPy file: it does not hold %zu entries",
                       array->count);
}

bool jscc_npy_parse_matrix(const char *bytes, size_t size, jscc_npy *array, jscc_error *error)
{
    return jscc_npy_parse(bytes, size, array, error) &&
           ((array->dimensions == 2 && array->count > 0) ||
            jscc_reject(error, "its array must have two dimensions"));
}

/* Returns where an item lies in a file whose first axis runs fastest. */
static size_t transposed_index(const jscc_npy *array, size_t index)
{
    size_t place = 0;
    for (size_t axis = array->dimensions; axis-- > 0; index /= array->shape[axis])
        place = place * array->shape[axis] + index % array->shape[axis];
    return place;
}

double jscc_npy_at(const jscc_npy *array, size_t index)
{
    const size_t place = array->is_column_major ? transposed_index(array, index) : index;
    const union {
        uint64_t bits;
        double real;
    } wide = {read_number(array->items + place * array->item_bytes, array->item_bytes,
                          array->is_big_endian)};
    const union {
        uint32_t bits;
        float real;
    } narrow = {(uint32_t)wide.bits};
    if (array->kind == 'f')
        return array->item_bytes == sizeof(double) ? wide.real : narrow.real;
    const uint64_t sign = (uint64_t)1 << (8 * array->item_bytes - 1) % 64;
    return array->kind == 'i' ? (double)(int64_t)((wide.bits ^ sign) - sign) : (double)wide.bits;
}
