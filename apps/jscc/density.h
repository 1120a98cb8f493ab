/* Measures the share of ones in a file of bits, and how evenly they are spread. */
#ifndef JSCC_APP_DENSITY_H
#define JSCC_APP_DENSITY_H

#include "frame_reader.h"

/* Start from zeros, and free `weights` even after a failure. */
typedef struct {
    value_format format;
    uint64_t bits;
    uint64_t ones;
    uint8_t *weights; /* the ones in each whole stretch of 100 bits */
    size_t stretches;
    size_t capacity; /* of `weights` */
} bit_density;

/* With FORMAT_AUTO, a file that is in none of the other formats counts as packed. */
bool measure_density(const char *path, value_format format, bit_density *density,
                     jscc_error *error);

/* Returns the share of frames of k bits whose rarer bit is clearly more common than chance would
 * make it. `densest` gets that bit's share in the frame that has the most. */
double share_of_dense_frames(const bit_density *density, size_t k, double *densest);

#endif
