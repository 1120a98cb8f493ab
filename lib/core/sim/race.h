/* Finds the code that needs the least SNR for a frame error rate of 0.01, by short simulations. */
#ifndef JSCC_SIM_RACE_H
#define JSCC_SIM_RACE_H

#include <jscc/recommend.h>
#include <math.h>

/* Rates within 2% of each other count as the same. */
static inline bool jscc_same_rate(double rate, double wanted)
{
    return fabs(rate / wanted - 1) <= 0.02;
}

/* Simulates `best`, if its SNR is finite, and each LDPC code of the catalogue at about `max_k`
 * source bits. It leaves the winner in `best`, whose SNR is infinite if no code serves. */
bool jscc_race_codes(double p, size_t max_k, double rate, jscc_recommendation *best,
                     jscc_error *error);

#endif
