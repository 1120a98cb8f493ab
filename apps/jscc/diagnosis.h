/* Finds out whether LLRs that do not decode follow another tool's convention. */
#ifndef JSCC_APP_DIAGNOSIS_H
#define JSCC_APP_DIAGNOSIS_H

#include "frame_reader.h"

/* How values become LLRs. */
typedef struct {
    bool positive_is_zero;
    double scale;
} llr_convention;

void apply_convention(llr_convention convention, float *llrs, size_t count);

/* Returns whether the values are the bits 0 and 1, and not all zeros. */
bool are_hard_decisions(const float *values, size_t count);

/* Tries the input's first frame in other formats, signs and scales. If it decodes in one of them,
 * it prints the options for that to standard error. `first_frame` is as the reader gave it, or
 * NULL. */
void diagnose_llrs(jscc_decoder *decoder, size_t k, const float *priors, const frame_reader *input,
                   const float *first_frame, llr_convention used);

#endif
