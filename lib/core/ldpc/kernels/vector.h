/* Vectors of bytes, for the instruction set being compiled. vector_generic.h defines what each
 * operation means, and the others match it bit for bit. */
#ifndef JSCC_LDPC_KERNELS_VECTOR_H
#define JSCC_LDPC_KERNELS_VECTOR_H

#include <stdint.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))

#if defined(JSCC_ISA_IS_AVX512)
#include "ldpc/kernels/vector_avx512.h"
#elif defined(JSCC_ISA_IS_AVX2)
#include "ldpc/kernels/vector_avx2.h"
#elif defined(JSCC_ISA_IS_NEON)
#include "ldpc/kernels/vector_neon.h"
#else
#include "ldpc/kernels/vector_generic.h"
#endif

#endif
