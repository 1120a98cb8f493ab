/* FFTW's transforms, with their buffers. */
#ifndef JSCC_LINK_BURST_FOURIER_H
#define JSCC_LINK_BURST_FOURIER_H

#include "base/arena.h"

#include <complex.h> /* before fftw3.h, so that FFTW takes C's complex type */

#include <fftw3.h>

typedef struct {
    float complex *in;
    float complex *out;
    fftwf_plan plan;
} jscc_fourier;

/* `sign` is FFTW_FORWARD or FFTW_BACKWARD. */
jscc_fourier jscc_fourier_for(size_t size, int sign, jscc_arena *arena);

#endif
