/* NumPy's .npy files of integers, booleans or floats. */
#ifndef JSCC_BASE_NPY_H
#define JSCC_BASE_NPY_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    JSCC_NPY_MAX_DIMENSIONS = 8
};

/* An array, which points into the file's bytes. */
typedef struct {
    const char *items;
    char kind; /* b, i, u or f */
    size_t item_bytes;
    bool is_big_endian;
    bool is_column_major;
    size_t dimensions;
    size_t shape[JSCC_NPY_MAX_DIMENSIONS];
    size_t count;
} jscc_npy;

/* Returns whether the bytes begin as such a file does. */
bool jscc_is_npy(const char *bytes, size_t size);

/* Reads the header of a whole file. The error does not name the file. */
bool jscc_npy_parse(const char *bytes, size_t size, jscc_npy *array, jscc_error *error);

/* Does the same for an array that must have two dimensions. */
bool jscc_npy_parse_matrix(const char *bytes, size_t size, jscc_npy *array, jscc_error *error);

/* Returns an item by its index in the flattened array, in which the last axis runs fastest. */
double jscc_npy_at(const jscc_npy *array, size_t index);

#endif
