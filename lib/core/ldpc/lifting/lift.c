/* From a protograph and a length to a code: choosing the sizes, and trying until it encodes. */
#include "ldpc/lifting/lift.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/names.h"
#include "ldpc/assembly.h"
#include "ldpc/lifting/expurgation.h"
#include "ldpc/lifting/peg.h"
#include "ldpc/lifting/shifts.h"
#include "ldpc/origin.h"
#include "ldpc/shipped.h"

#include <inttypes.h>
#include <jscc/kernel.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* PEG's work grows with the square of the length. */
    PEG_MAX_K = 32768,
    PEG_MAX_EDGES = 1 << 19,

    /* The lanes of the widest vector. The value is the same on all machines, so that a name means
     * one code. */
    LANES = 64,

    /* The first lifting aims for this many block columns. More allow a larger distance, and
     * fewer make larger circulants, which decode faster. */
    BLOCK_COLUMNS = 40,
    COPIES_TRIED = 10,

    /* In choosing the sizes, each 1% of spare positions costs as much as this many percent of
     * decoding time. */
    SPARE_PENALTY = 6,

    /* The source positions first set aside for balance bits. Later attempts allow more. */
    FIRST_RESERVE = 3,
    ATTEMPTS = 12,
    PERTURBATIONS = 40
};

typedef struct {
    size_t copies;
    size_t circulant;
} geometry;

typedef struct {
    const jscc_protograph *protograph;
    jscc_code common;
    jscc_ldpc_origin origin;
    jscc_random random;
} lifter;

jscc_lifting_settings jscc_lifting_defaults(void)
{
    return (jscc_lifting_settings){.method = "qc"};
}

static size_t largest_entry(const jscc_protograph *protograph)
{
    size_t largest = 1;
    for (size_t row = 0; row < protograph->rows; row++)
        for (size_t column = 0; column < protograph->columns; column++)
            largest = jscc_max(largest, protograph->edges[row][column]);
    return largest;
}

/* Splits a lifting factor into copies and an odd circulant, which the encoder needs, so that few
 * vector lanes and few source positions go to waste. */
static geometry choose_geometry(const jscc_protograph *protograph, size_t factor)
{
    const size_t wanted =
        jscc_min(jscc_divide_up(BLOCK_COLUMNS, protograph->columns), factor / LANES);
    const size_t fewest = jscc_max(wanted, largest_entry(protograph));
    geometry best = {0};
    uint64_t least = UINT64_MAX;
    for (size_t copies = fewest; copies < fewest + COPIES_TRIED; copies++) {
        const size_t circulant = jscc_max(jscc_divide_up(factor, copies) | 1, 3);
        /* Starting on a block row takes about as long as half a vector of it. */
        const uint64_t time = copies * (2 * jscc_divide_up(circulant, LANES) + 1);
        const uint64_t cost = time * (factor + SPARE_PENALTY * (copies * circulant - factor));
        if (cost < least) {
            least = cost;
            best = (geometry){copies, circulant};
        }
    }
    return best;
}

size_t jscc_lifting_least_n(const jscc_protograph *protograph, size_t k)
{
    const size_t sources = jscc_roles_count(protograph->roles, jscc_role_is_source);
    const size_t sent = jscc_roles_count(protograph->roles, jscc_role_is_sent);
    const geometry size = choose_geometry(protograph, jscc_divide_up(k + FIRST_RESERVE, sources));
    const size_t positions = sent * size.copies * size.circulant;
    return jscc_max(jscc_divide_up(k * sent, sources),
                    positions - positions / JSCC_PUNCTURED_ONE_IN);
}

static bool worth_retrying(const jscc_code *code, const jscc_error *error)
{
    return !code && error->status == JSCC_BAD_INPUT;
}

static jscc_code *assemble(lifter *self, jscc_matrix *matrix, jscc_error *error)
{
    return jscc_ldpc_assemble(&self->common, &self->origin, matrix, error);
}

static jscc_code *lift_peg(lifter *self, size_t factor, jscc_error *error)
{
    const size_t copies = jscc_max(factor, largest_entry(self->protograph));
    jscc_matrix matrix = {0};
    jscc_code *code = NULL;
    if (jscc_peg_lift(self->protograph, copies, JSCC_COSTS_PLAIN, &self->random, &matrix, error))
        code = assemble(self, &matrix, error);
    jscc_matrix_free(&matrix);
    return code;
}

static jscc_code *lift_qc(lifter *self, size_t factor, jscc_error *error)
{
    const geometry size = choose_geometry(self->protograph, factor);
    jscc_matrix matrix = {0};
    jscc_shift_search shift_search = {
        .matrix = &matrix, .protograph = self->protograph, .random = &self->random};
    jscc_code *code = NULL;
    const bool is_lifted =
        jscc_peg_lift(self->protograph, size.copies, JSCC_COSTS_ACE, &self->random, &matrix, error);
    matrix.circulant = size.circulant;
    if (is_lifted && jscc_shift_search_run(&shift_search, error) &&
        jscc_expurgate_lifting(&shift_search, error)) {
        code = assemble(self, &matrix, error);
        for (int perturbation = 0; perturbation < PERTURBATIONS && worth_retrying(code, error);
             perturbation++) {
            jscc_shift_search_perturb(&shift_search);
            code = assemble(self, &matrix, error);
        }
    }
    jscc_shift_search_free(&shift_search);
    jscc_matrix_free(&matrix);
    return code;
}

static bool check_size(const jscc_protograph *protograph, size_t k, bool peg, jscc_error *error)
{
    if (k < JSCC_LDPC_MIN_K || k > JSCC_LDPC_MAX_K)
        return jscc_reject(error, "the length k = %zu is out of range: %d to %d", k,
                           JSCC_LDPC_MIN_K, JSCC_LDPC_MAX_K);
    if (peg && k > PEG_MAX_K)
        return jscc_reject(error, "the length k = %zu is out of range for PEG lifting: %d to %d", k,
                           JSCC_LDPC_MIN_K, PEG_MAX_K);
    const size_t sources = jscc_roles_count(protograph->roles, jscc_role_is_source);
    const size_t edges = jscc_protograph_edge_count(protograph) * jscc_divide_up(k, sources);
    /* Half of the limit leaves room for rounding the lifting up. */
    const size_t limit = peg ? PEG_MAX_EDGES : JSCC_LDPC_MAX_EDGES / 2;
    if (edges > limit)
        return jscc_reject(error, "at k = %zu this code has %zu edges; the limit is %zu", k, edges,
                           limit);
    return true;
}

/* For a protograph of the catalogue, this name builds the same code again. */
static void set_name(lifter *self)
{
    char seed[32] = "";
    /* Without an option, such a name may mean a refined table. */
    if (self->origin.seed || jscc_is_shipped_table(self->protograph->name, self->common.k))
        snprintf(seed, sizeof seed, ",seed=%" PRIu64, self->origin.seed);
    snprintf(self->common.name, sizeof self->common.name, "%.100s:%zu%s%s", self->protograph->name,
             self->common.k, self->origin.method == JSCC_LIFTING_PEG ? ",lifting=peg" : "", seed);
}

jscc_code *jscc_protograph_lift(const jscc_protograph *protograph, size_t k,
                                const jscc_lifting_settings *settings, jscc_error *error)
{
    lifter self = {
        .protograph = protograph,
        .common = {.k = k, .design_p = protograph->design_p},
        .origin = {.seed = settings->seed},
        .random = {.key = jscc_random_key(settings->seed, JSCC_STREAM_LIFTING)},
    };
    /* A bad JSCC_KERNEL would otherwise look like a lifting that cannot encode. */
    if (!jscc_kernel_default(error))
        return NULL;
    if (!jscc_lifting_method_find(settings->method, &self.origin.method, NULL) ||
        self.origin.method > JSCC_LIFTING_PEG) {
        jscc_reject(error, "unknown lifting \"%.80s\"; choose qc or peg", settings->method);
        return NULL;
    }
    const bool peg = self.origin.method == JSCC_LIFTING_PEG;
    if (!check_size(protograph, k, peg, error) ||
        !jscc_protograph_check_encodable(protograph, error))
        return NULL;
    memcpy(self.origin.roles, protograph->roles, sizeof self.origin.roles);
    set_name(&self);

    const size_t sources = jscc_roles_count(protograph->roles, jscc_role_is_source);
    jscc_error cause = {JSCC_BAD_INPUT, ""};
    jscc_code *code = NULL;
    for (size_t attempt = 0; attempt < ATTEMPTS && worth_retrying(code, &cause); attempt++) {
        const size_t factor = jscc_divide_up(k + ((size_t)FIRST_RESERVE << attempt), sources);
        code = peg ? lift_peg(&self, factor, &cause) : lift_qc(&self, factor, &cause);
    }
    if (worth_retrying(code, &cause))
        jscc_error_prefix(&cause, "the protograph cannot encode at this length");
    if (!code && error)
        *error = cause;
    return code;
}
