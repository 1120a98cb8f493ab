/* Stands in for the compiler's header, so that the AVX-512 kernel runs on any processor. */
#ifndef JSCC_TESTS_SIMDE_IMMINTRIN_H
#define JSCC_TESTS_SIMDE_IMMINTRIN_H

#define SIMDE_NO_NATIVE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* Debian 12's SIMDe has this conversion only for half a vector. */
#ifndef _mm512_cvtps_epi32
static inline __m512i _mm512_cvtps_epi32(__m512 values)
{
    const union {
        __m512 whole;
        __m256 halves[2];
    } in = {values};
    const union {
        __m256i halves[2];
        __m512i whole;
    } out = {{_mm256_cvtps_epi32(in.halves[0]), _mm256_cvtps_epi32(in.halves[1])}};
    return out.whole;
}
#endif

#endif
