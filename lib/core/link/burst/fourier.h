/* FFTW's transforms, with their buffers. */
#ifndef JSCC_LINK_BURST_FOURIER_H
#define JSCC_LINK_BURST_FOURIER_H

#include <complex.h> /* first, so that FFTW takes C's complex type */

#include <fftw3.h>
#include <jscc/error.h>
#include <stdbool.h>

typedef struct {
    float complex *in;
    float complex *out;
    fftwf_plan plan;
} jscc_fourier;

/* `sign` is FFTW_FORWARD or FFTW_BACKWARD. Free the transform even after a failure. */
bool jscc_fourier_init(jscc_fourier *transform, size_t size, int sign, jscc_error *error);
void jscc_fourier_free(jscc_fourier *transform);

#endif
