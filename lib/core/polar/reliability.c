/* The error probability of each bit under successive cancellation. */
#include "polar/reliability.h"

/* LLRs are whole numbers, and saturate here. */
enum {
    TOP = 63,
    BINS = 2 * TOP + 1
};

typedef struct {
    uint32_t mass[BINS]; /* bin TOP is 0 */
} density;

/* A node's inputs: the first `count` have one density, and the rest another. Padding does not
 * need more, since pairing the two halves leaves two runs again. */
typedef struct {
    density first;
    density rest;
    size_t count;
} inputs;

static density from_products(const uint64_t *sums)
{
    density result;
    for (int bin = 0; bin < BINS; bin++)
        result.mass[bin] =
            (uint32_t)((sums[bin] + JSCC_PROBABILITY_ONE / 2) / JSCC_PROBABILITY_ONE);
    return result;
}

static density add(const density *a, const density *b)
{
    uint64_t wide[2 * BINS - 1] = {0};
    for (int i = 0; i < BINS; i++)
        for (int j = 0; a->mass[i] && j < BINS; j++)
            wide[i + j] += (uint64_t)a->mass[i] * b->mass[j];
    for (int i = 0; i < TOP; i++) {
        wide[TOP] += wide[i];
        wide[TOP + BINS - 1] += wide[TOP + BINS + i];
    }
    return from_products(wide + TOP);
}

/* Returns the density of the min-sum of two LLRs. It goes from the largest magnitude down, and
 * keeps the probabilities of that magnitude or more. */
static density min_sum(const density *a, const density *b)
{
    uint64_t sums[BINS] = {0};
    uint64_t right[2] = {0};
    uint64_t wrong[2] = {0};
    uint64_t agree = 0;
    uint64_t differ = 0;
    for (int size = TOP; size > 0; size--) {
        right[0] += a->mass[TOP + size];
        right[1] += b->mass[TOP + size];
        wrong[0] += a->mass[TOP - size];
        wrong[1] += b->mass[TOP - size];
        sums[TOP + size] = right[0] * right[1] + wrong[0] * wrong[1] - agree;
        sums[TOP - size] = right[0] * wrong[1] + wrong[0] * right[1] - differ;
        agree += sums[TOP + size];
        differ += sums[TOP - size];
    }
    sums[TOP] = (right[0] + wrong[0] + a->mass[TOP]) * (right[1] + wrong[1] + b->mass[TOP]) -
                agree - differ;
    return from_products(sums);
}

static inputs pair_up(const inputs *from, size_t half,
                      density (*combine)(const density *, const density *))
{
    if (from->count > half && from->count < 2 * half)
        return (inputs){combine(&from->first, &from->first), combine(&from->first, &from->rest),
                        from->count - half};
    if (from->count > half)
        return (inputs){.first = combine(&from->first, &from->first), .count = half};
    return (inputs){combine(&from->first, &from->rest), combine(&from->rest, &from->rest),
                    from->count};
}

static void evolve(const inputs *from, size_t length, uint32_t *error_rates)
{
    if (length == 1) {
        uint64_t wrong = from->first.mass[TOP] / 2;
        for (int bin = 0; bin < TOP; bin++)
            wrong += from->first.mass[bin];
        *error_rates = (uint32_t)wrong;
        return;
    }
    const size_t half = length / 2;
    inputs next = pair_up(from, half, min_sum);
    evolve(&next, half, error_rates);
    next = pair_up(from, half, add);
    evolve(&next, half, error_rates + half);
}

void jscc_polar_source_error_rates(size_t length, size_t k, uint32_t p, uint32_t *error_rates)
{
    const uint32_t billion = 1000000000;
    inputs start = {.count = k};
    start.first.mass[TOP - 1] =
        (uint32_t)((p < billion / 2 ? p : billion - p) * JSCC_PROBABILITY_ONE / billion);
    start.first.mass[TOP + 1] = (uint32_t)(JSCC_PROBABILITY_ONE - start.first.mass[TOP - 1]);
    start.rest.mass[BINS - 1] = JSCC_PROBABILITY_ONE;
    evolve(&start, length, error_rates);
    for (size_t i = k; i < length; i++)
        error_rates[i] = 0;
}

void jscc_polar_channel_error_rates(size_t n, size_t bits, uint32_t *error_rates)
{
    /* Twice Es/N0 is 2.4 R + 2 R^2 + 2 R^3, a fit, which is -4 dB at the paper's R = 0.27. */
    const uint64_t unit = 1024;
    const uint64_t rate = unit * bits / n;
    const uint64_t square = rate * (24 * unit / 10 + rate * (2 * unit + 2 * rate) / unit);
    uint64_t amplitude = 1; /* in 1/1024 of the noise's deviation */
    while (amplitude * amplitude < square)
        amplitude++;

    /* The sum of 32 steps of -1, 0 or 1, with a deviation of 4, stands in for a Gaussian. */
    const uint64_t steps = 32;
    const uint32_t lean = (uint32_t)(JSCC_PROBABILITY_ONE * 2 * amplitude / (steps * unit));
    density step = {{0}};
    step.mass[TOP - 1] = JSCC_PROBABILITY_ONE / 4 - lean;
    step.mass[TOP] = JSCC_PROBABILITY_ONE / 2;
    step.mass[TOP + 1] = JSCC_PROBABILITY_ONE / 4 + lean;
    inputs start = {.first = step, .count = n};
    for (uint64_t i = 1; i < steps; i++)
        start.first = add(&start.first, &step);
    evolve(&start, n, error_rates);
}
