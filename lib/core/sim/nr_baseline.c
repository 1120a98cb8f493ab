/* The baseline of separate coding: base graph 2 of 5G NR, sized for a joint code's k and n. */
#include <jscc/simulate.h>

#include "base/bits.h"
#include "base/embedded.h"
#include "base/error.h"
#include "base/numbers.h"
#include "ldpc/code.h"
#include "ldpc/files/protograph_file.h"

#include <gsl/gsl_cdf.h>
#include <jscc/channel.h>
#include <math.h>
#include <stdlib.h>

#define FER 0.01

enum {
    INFORMATION_COLUMNS = 10,
    PUNCTURED_COLUMNS = 2,
    CORE_ROWS = 4,
    ROWS = 42
};

/* A longer index loses fewer heavy frames, and leaves the channel code a higher rate. The normal
 * approximation weighs the two. Returns 0 if no index serves. */
static size_t choose_index_bits(size_t k, size_t n, const jscc_simulation *simulation)
{
    const double p = fmin(simulation->p, 1 - simulation->p);
    double class_bits = 0; /* log2 of the number of frames of this weight */
    double total_bits = 0;
    double least_db = INFINITY;
    size_t best = 0;
    for (size_t weight = 1; weight <= k; weight++) {
        class_bits += log2((double)(k - weight + 1) / (double)weight);
        total_bits += log2(1 + exp2(class_bits - total_bits));
        const size_t bits = jscc_max((size_t)ceil(total_bits - 1e-9), JSCC_LDPC_MIN_K);
        if (weight < k && (double)weight < p * (double)k && bits < k)
            continue;
        const double overflow =
            bits >= k ? 0 : gsl_cdf_binomial_Q((unsigned)weight, p, (unsigned)k);
        double snr_db = INFINITY;
        if (overflow >= FER)
            continue;
        if (!jscc_finite_length_limit(simulation->channel, 0.5, bits, n, FER - overflow, &snr_db,
                                      NULL))
            break;
        snr_db += 10 * log10((double)bits);
        if (snr_db > least_db)
            break;
        least_db = snr_db;
        best = bits;
    }
    return best;
}

/* Each row after the core has a parity column of its own, so the first rows are a code too. */
static jscc_code *lift_rows(size_t rows, size_t k, jscc_error *error)
{
    jscc_protograph *protograph = jscc_allocate(1, sizeof *protograph, error);
    if (!protograph ||
        !jscc_protograph_read_json(protograph, jscc_embedded_text("nr-bg2.json"), NULL, error)) {
        free(protograph);
        return NULL;
    }
    snprintf(protograph->name, sizeof protograph->name, "nr-bg2-%zu", rows);
    protograph->rows = rows;
    protograph->columns = INFORMATION_COLUMNS + rows;
    protograph->roles[protograph->columns] = '\0';
    const jscc_lifting_settings settings = jscc_lifting_defaults();
    jscc_code *code = jscc_protograph_lift(protograph, k, &settings, error);
    free(protograph);
    return code;
}

jscc_code *jscc_nr_baseline(const jscc_code *joint, jscc_simulation *simulation, jscc_error *error)
{
    double unused;
    if (!jscc_shannon_limit(simulation->channel, simulation->p, (double)joint->k / (double)joint->n,
                            &unused, error))
        return NULL;
    const size_t bits = choose_index_bits(joint->k, joint->n, simulation);
    const size_t sent_information = INFORMATION_COLUMNS - PUNCTURED_COLUMNS;
    if (bits == 0 || INFORMATION_COLUMNS * joint->n < (sent_information + CORE_ROWS) * bits) {
        jscc_reject(error,
                    "at p = %g, %zu bits do not compress far enough for 5G's base graph 2 in %zu "
                    "symbols; its highest rate is 5/6",
                    simulation->p, joint->k, joint->n);
        return NULL;
    }
    const size_t rows = jscc_divide_up(INFORMATION_COLUMNS * joint->n, bits) - sent_information;
    simulation->separate_bits = joint->k;
    simulation->symbols = joint->n;
    simulation->decoder.p = 0.5;
    return lift_rows(jscc_min(rows, ROWS), bits, error);
}
