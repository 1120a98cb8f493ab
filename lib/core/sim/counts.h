/* Adding to error counts. */
#ifndef JSCC_SIM_COUNTS_H
#define JSCC_SIM_COUNTS_H

#include <jscc/statistics.h>

/* Counts a frame of `bits` bits that arrived with `errors` wrong. `result` may be NULL. */
void jscc_counts_add(jscc_counts *counts, size_t bits, size_t errors,
                     const jscc_decode_result *result);

static inline jscc_counts jscc_lost_counts(uint64_t frames)
{
    return (jscc_counts){.frames = frames, .frame_errors = frames, .lost = frames};
}

/* Returns the first frame number from `start` on that has the given remainder. */
static inline uint64_t jscc_first_fit(jscc_frame_number number, uint64_t start)
{
    const uint64_t modulus = number.modulus;
    return start + (number.remainder % modulus + modulus - start % modulus) % modulus;
}

#endif
