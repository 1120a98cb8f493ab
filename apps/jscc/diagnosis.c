/* Finds out whether LLRs that do not decode follow another tool's convention. */
#include "diagnosis.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* True LLRs have about this mean size where the codes begin to work. */
#define USUAL_SIZE 1.8

typedef struct {
    jscc_decoder *decoder;
    const float *priors;
    size_t n;
    float *values;
    float *llrs;
    uint8_t *bits;
} trial;

void apply_convention(llr_convention convention, float *llrs, size_t count)
{
    const float factor =
        (float)(convention.positive_is_zero ? -convention.scale : convention.scale);
    for (size_t i = 0; factor != 1 && i < count; i++)
        llrs[i] *= factor;
}

/* Returns whether the frame decodes under a convention. A frame of zeros does not count, since it
 * is a codeword of any linear code. */
static bool decodes(const trial *self, llr_convention convention)
{
    memcpy(self->llrs, self->values, self->n * sizeof(float));
    apply_convention(convention, self->llrs, self->n);
    const jscc_decode_result result =
        jscc_decoder_run(self->decoder, self->llrs, self->priors, self->bits);
    return result.checks_hold && result.p > 0;
}

static bool find_convention(const trial *self, llr_convention *found)
{
    double sum = 0;
    for (size_t i = 0; i < self->n; i++)
        sum += isfinite(self->values[i]) ? fabsf(self->values[i]) : 0;
    const double scales[] = {found->scale, USUAL_SIZE * (double)self->n / sum};
    const bool sign = found->positive_is_zero;
    for (size_t i = 0; i < 2 * JSCC_COUNT(scales); i++) {
        *found = (llr_convention){sign != (i % 2), scales[i / 2]};
        if (isnormal(found->scale) && decodes(self, *found))
            return true;
    }
    return false;
}

bool are_hard_decisions(const float *values, size_t count)
{
    size_t ones = 0;
    for (size_t i = 0; i < count; i++) {
        if (values[i] != 0 && values[i] != 1)
            return false;
        ones += values[i] == 1;
    }
    return ones > 0;
}

/* Returns whether the values explain the failure, and then says how. */
static bool explain(const trial *self, value_format format, value_format used_format,
                    llr_convention used)
{
    if (are_hard_decisions(self->values, self->n)) {
        fputs("jscc: the input holds the bits 0 and 1, but LLRs are needed, which are negative for "
              "0 and positive for 1\n",
              stderr);
        return true;
    }
    llr_convention found = used;
    if (!find_convention(self, &found))
        return false;
    const bool other_sign = found.positive_is_zero != used.positive_is_zero;
    if (format == used_format && !other_sign && found.scale == used.scale)
        return true; /* The first frame was a good one. */
    fputs("jscc: the input seems to follow another convention; its first frame decodes with",
          stderr);
    if (format != used_format)
        fprintf(stderr, " --input-format %s", format_name(format));
    if (other_sign)
        fprintf(stderr, " --positive %d", !found.positive_is_zero);
    if (found.scale != used.scale)
        fprintf(stderr, " --scale %.2g", found.scale);
    fputc('\n', stderr);
    return true;
}

void diagnose_llrs(jscc_decoder *decoder, size_t k, const float *priors, const frame_reader *input,
                   const float *first_frame, llr_convention used)
{
    const size_t n = input->settings.frame_values;
    const value_format own = input->settings.format;
    const trial self = {decoder,
                        priors,
                        n,
                        jscc_allocate(n, sizeof(float), NULL),
                        jscc_allocate(n, sizeof(float), NULL),
                        jscc_allocate(k, 1, NULL)};
    bool is_done = !self.values || !self.llrs || !self.bits;
    if (!is_done && first_frame) {
        memcpy(self.values, first_frame, n * sizeof(float));
        is_done = explain(&self, own, own, used);
    }
    for (value_format other = FORMAT_FLOAT32; !is_done && other <= FORMAT_INT16; other++) {
        if (other == own || !raw_item_bytes(own) || input->head_size < n * raw_item_bytes(other))
            continue;
        convert_raw(other, input->head, n, self.values);
        is_done = explain(&self, other, own, used);
    }
    free(self.values);
    free(self.llrs);
    free(self.bits);
}
