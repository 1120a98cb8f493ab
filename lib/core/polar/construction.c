/* Chooses a double polar code's kept bits, its channel positions, and the mapping between them. */
#include "polar/construction.h"

#include "base/bits.h"
#include "base/error.h"
#include "polar/reliability.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* By default a bit is kept if its errors would cost more than 1 / this of a payload bit. Errors
     * come in bursts, and the frames that have them are the ones that fail. */
    ERROR_WEIGHT = 6,

    /* Slots by default: these, and so many for each error of the mean. At the paper's setting,
     * about one frame in a million needs more. */
    SPARE_SLOTS = 12,
    SLOTS_PER_ERROR = 5,

    /* Limits that reject a code of no use, unless the user asks for just that one. */
    LEAST_SLOTS_PER_ERROR = 3,
    MOST_MEAN_ERRORS = 40
};

typedef struct {
    /* Sort keys: the error probability, then a tie-break, then the position. They fall for the
     * source, and rise for the channel. */
    uint64_t source[JSCC_POLAR_MAX_K];
    uint64_t channel[JSCC_POLAR_MAX_N];
    uint64_t errors[JSCC_POLAR_MAX_K +
                    1]; /* the mean, in JSCC_PROBABILITY_ONE, for each count of kept */
    uint32_t error_rates[JSCC_POLAR_MAX_N];
} rankings;

static uint16_t position_of(uint64_t key)
{
    return (uint16_t)key;
}

static int compare(const void *a, const void *b)
{
    const uint64_t one = *(const uint64_t *)a;
    const uint64_t other = *(const uint64_t *)b;
    return (one > other) - (one < other);
}

/* Sorts positions by rising error probability. Those too small to tell apart go by He et al.'s
 * polarisation weight. */
static void rank(const uint32_t *error_rates, size_t count, uint64_t *keys)
{
    for (size_t position = 0; position < count; position++) {
        uint64_t weight = 0;
        uint64_t worth = 256;
        for (size_t bits = position; bits; bits >>= 1, worth = worth * 19 / 16)
            weight += (bits & 1) * worth;
        keys[position] =
            (uint64_t)error_rates[position] << 32 | (UINT16_MAX - weight) << 16 | position;
    }
    qsort(keys, count, sizeof *keys, compare);
}

static void rank_source(const jscc_polar_code *code, rankings *ranks)
{
    const size_t k = code->design.k;
    jscc_polar_source_error_rates(code->length, k, code->design.p, ranks->error_rates);
    ranks->error_rates[0] = UINT32_MAX; /* so that a code keeps at least the whole frame's parity */
    rank(ranks->error_rates, k, ranks->channel);
    ranks->errors[k] = 0;
    for (size_t i = 0; i < k; i++) {
        ranks->source[k - 1 - i] = ranks->channel[i];
        ranks->errors[k - 1 - i] = ranks->errors[k - i] + (ranks->channel[i] >> 32);
    }
}

static size_t times_errors(const rankings *ranks, size_t kept, size_t factor)
{
    return (size_t)((factor * ranks->errors[kept] + JSCC_PROBABILITY_ONE / 2) /
                    JSCC_PROBABILITY_ONE);
}

static bool can_work(const jscc_polar_code *code, const rankings *ranks, size_t kept, size_t n)
{
    if (kept < 1 || kept > code->design.k || times_errors(ranks, kept, 1) > MOST_MEAN_ERRORS)
        return false;
    const size_t slots = code->design.slots == JSCC_POLAR_USUAL
                             ? times_errors(ranks, kept, LEAST_SLOTS_PER_ERROR)
                             : (size_t)code->design.slots;
    return kept + JSCC_POLAR_CRC_BITS + slots * code->index_bits <= n;
}

/* The nearest count that can work; 0 if none can. */
static size_t nearest_kept(const jscc_polar_code *code, const rankings *ranks, size_t n)
{
    for (size_t away = 0; away <= code->kept + code->design.k; away++) {
        if (can_work(code, ranks, code->kept + away, n))
            return code->kept + away;
        if (away < code->kept && can_work(code, ranks, code->kept - away, n))
            return code->kept - away;
    }
    return 0;
}

static bool reject_sizes(const jscc_polar_code *code, const rankings *ranks, jscc_error *error)
{
    const jscc_polar_design *design = &code->design;
    const double k = (double)design->k;
    const size_t kept = nearest_kept(code, ranks, design->n);
    if (kept)
        return jscc_reject(error,
                           "a source rate of %.4g cannot work at p = %g and n = %zu, since %s; the "
                           "nearest that can is rate=%.5g",
                           (double)code->kept / k, design->p * 1e-9, design->n,
                           kept > code->kept ? "its error sets are too large" : "it does not fit",
                           (double)kept / k);
    size_t n = design->n;
    while (n <= JSCC_POLAR_MAX_N && !nearest_kept(code, ranks, n))
        n *= 2;
    return jscc_reject(
        error,
        "n = %zu cannot carry %zu bits at p = %g with their CRC and error set, at any "
        "source rate; the nearest that can is n=%zu",
        design->n, design->k, design->p * 1e-9, n);
}

static bool choose_sizes(jscc_polar_code *code, const rankings *ranks, jscc_error *error)
{
    jscc_polar_design *design = &code->design;
    code->kept = (size_t)design->kept;
    if (design->kept == JSCC_POLAR_USUAL) {
        code->kept = 1;
        while (code->kept < design->k &&
               (ranks->source[code->kept] >> 32) * ERROR_WEIGHT * code->index_bits >
                   JSCC_PROBABILITY_ONE)
            code->kept++;
        const size_t possible = nearest_kept(code, ranks, design->n);
        code->kept = possible ? possible : code->kept;
    }
    if (!can_work(code, ranks, code->kept, design->n))
        return reject_sizes(code, ranks, error);
    const size_t room = (design->n - jscc_polar_payload_bits(code, 0)) / code->index_bits;
    const size_t usual = SPARE_SLOTS + times_errors(ranks, code->kept, SLOTS_PER_ERROR);
    code->slots = design->slots == JSCC_POLAR_USUAL ? jscc_min(usual, room) : (size_t)design->slots;
    code->mean_errors = (double)ranks->errors[code->kept] / JSCC_PROBABILITY_ONE;
    design->kept = (long)code->kept;
    design->slots = (long)code->slots;
    return true;
}

static void choose_positions(jscc_polar_code *code, rankings *ranks)
{
    const size_t n = code->design.n;
    const size_t base = jscc_polar_payload_bits(code, 0);
    const size_t usual_bits = base + times_errors(ranks, code->kept, code->index_bits);
    jscc_polar_channel_error_rates(n, jscc_min(usual_bits, n), ranks->error_rates);
    rank(ranks->error_rates, n, ranks->channel);
    for (size_t i = 0; i < n; i++) {
        const size_t slot = i < base ? 0 : (i - base) / code->index_bits + 1;
        code->least_errors[position_of(ranks->channel[i])] =
            slot <= code->slots ? (uint8_t)slot : JSCC_POLAR_FROZEN;
        code->positions[i] = position_of(ranks->channel[i]);
    }
    if (!code->design.mapped) {
        for (size_t position = 0, next = 0; position < n; position++)
            if (code->least_errors[position] == 0)
                code->positions[next++] = (uint16_t)position;
        return;
    }
    /* The paper's Algorithm 1. The CRC's bits have the highest entropy of all. */
    uint32_t *position_of_bit = ranks->error_rates;
    for (size_t i = 0; i < code->kept; i++)
        position_of_bit[position_of(ranks->source[i])] = code->positions[JSCC_POLAR_CRC_BITS + i];
    for (size_t i = 0; i < JSCC_POLAR_CRC_BITS; i++)
        code->positions[code->kept + i] = position_of(ranks->channel[i]);
    for (size_t i = 0; i < code->kept; i++)
        code->positions[i] = (uint16_t)position_of_bit[code->kept_bits[i]];
}

bool jscc_polar_construct(jscc_polar_code *code, const jscc_polar_design *design, jscc_error *error)
{
    rankings *ranks = jscc_allocate(1, sizeof *ranks, error);
    if (!ranks)
        return false;
    code->design = *design;
    for (code->length = 1; code->length < design->k; code->length *= 2)
        code->index_bits++;
    rank_source(code, ranks);
    const bool ok = choose_sizes(code, ranks, error);
    if (ok) {
        for (size_t i = 0; i < code->kept; i++)
            code->is_kept[position_of(ranks->source[i])] = true;
        for (size_t bit = 0, next = 0; bit < design->k; bit++)
            if (code->is_kept[bit])
                code->kept_bits[next++] = (uint16_t)bit;
        choose_positions(code, ranks);
    }
    free(ranks);
    return ok;
}

/* A geometric tail fits the sizes of error sets well. */
double jscc_polar_slot_share(const jscc_polar_code *code, size_t error)
{
    const double ratio = (code->mean_errors + 0.5) / (code->mean_errors + 1.5);
    return fmax(code->mean_errors * (1 - ratio) * pow(ratio, (double)error - 1), 1e-9);
}
