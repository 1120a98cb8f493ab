/* A sweep as text, and as the 64 bits in which a sender states it. */
#ifndef JSCC_SIM_SWEEP_H
#define JSCC_SIM_SWEEP_H

#include <jscc/curve.h>

static inline uint64_t jscc_sweep_length(const jscc_sweep *sweep)
{
    return sweep->steps * sweep->frames;
}

bool jscc_check_sweep(const jscc_sweep *sweep, jscc_error *error);

/* The word is 0 if there is no sweep. It keeps the attenuations to 0.01 dB. */
uint64_t jscc_sweep_to_word(const jscc_sweep *sweep);
jscc_sweep jscc_sweep_from_word(uint64_t word);

/* Returns the bit of the word that a frame carries. */
static inline uint64_t jscc_sweep_bit_of(uint64_t frame)
{
    return UINT64_C(1) << (63 - frame % 64);
}

typedef struct {
    char text[96];
} jscc_sweep_text;

jscc_sweep_text jscc_sweep_describe(const jscc_sweep *sweep);

#endif
