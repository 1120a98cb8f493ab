/* Densities of LLRs on a grid. */
#include "design/density.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#define TOP JSCC_DENSITY_TOP
#define BINS JSCC_DENSITY_BINS

/* Smaller masses are dropped, which saves time and keeps products clear of denormals. */
#define NEGLIGIBLE 1e-30

void jscc_box_plus_table_init(jscc_box_plus_table *table)
{
    for (int i = 0; i <= TOP; i++) {
        for (int j = TOP; j >= 0; j--) {
            const double a = exp(-i * JSCC_DENSITY_STEP);
            const double b = exp(-j * JSCC_DENSITY_STEP);
            table->bin[i][j] = (uint8_t)lround(log((1 + a * b) / (a + b)) / JSCC_DENSITY_STEP);
            const bool same = j < TOP && table->bin[i][j + 1] == table->bin[i][j];
            table->next[i][j] = same ? table->next[i][j + 1] : (uint8_t)(j + 1);
        }
    }
}

void jscc_density_add_point(jscc_density *density, double llr, double weight)
{
    density->mass[TOP + lround(fmax(fmin(llr / JSCC_DENSITY_STEP, TOP), -TOP))] += weight;
}

void jscc_density_add_gaussian(jscc_density *density, double variance, double weight)
{
    double below = 0;
    for (int bin = 0; bin < BINS - 1 && isfinite(variance); bin++) {
        const double edge = (bin - TOP + 0.5) * JSCC_DENSITY_STEP;
        const double share = erfc((variance / 2 - edge) / sqrt(2 * variance)) / 2;
        density->mass[bin] += weight * (share - below);
        below = share;
    }
    density->mass[BINS - 1] += weight * (1 - below);
}

/* Scales a density to a total of 1. Rounding errors in the total would otherwise double with every
 * step. */
static void normalise(jscc_density *density)
{
    double total = 0;
    for (int bin = 0; bin < BINS; bin++)
        total += density->mass[bin];
    for (int bin = 0; bin < BINS; bin++)
        density->mass[bin] = density->mass[bin] > NEGLIGIBLE ? density->mass[bin] / total : 0;
}

void jscc_density_sum(jscc_density *into, const jscc_density *other,
                      const jscc_density_kernels *kernels)
{
    double sums[2 * BINS - 1];
    kernels->convolve(into->mass, other->mass, sums);
    memcpy(into->mass, sums + TOP, sizeof into->mass);
    for (int i = 0; i < TOP; i++) {
        into->mass[0] += sums[i];
        into->mass[BINS - 1] += sums[TOP + BINS + i];
    }
    normalise(into);
}

/* The masses of a magnitude's two signs. Each has half of the bin for 0. */
typedef struct {
    double right;
    double wrong;
} signs;

static signs signs_at(const jscc_density *density, int magnitude)
{
    const double share = magnitude == 0 ? 0.5 : 1;
    return (signs){share * density->mass[TOP + magnitude], share * density->mass[TOP - magnitude]};
}

static void add_product(jscc_density *density, int magnitude, signs a, signs b)
{
    density->mass[TOP + magnitude] += a.right * b.right + a.wrong * b.wrong;
    density->mass[TOP - magnitude] += a.right * b.wrong + a.wrong * b.right;
}

/* Takes in the pairs in which `small` has the smaller magnitude, by at least `gap` bins. Many of
 * the larger magnitudes give one bin, and those go in at once. */
static void add_ordered_pairs(jscc_density *result, const jscc_density *small,
                              const jscc_density *large, int gap, const jscc_box_plus_table *table)
{
    signs tails[TOP + 2] = {{0}};
    for (int j = TOP; j >= 0; j--) {
        const signs own = signs_at(large, j);
        tails[j] = (signs){tails[j + 1].right + own.right, tails[j + 1].wrong + own.wrong};
    }
    for (int i = 0; i <= TOP; i++) {
        const signs own = signs_at(small, i);
        for (int j = i + gap; j <= TOP; j = table->next[i][j]) {
            const signs beyond = tails[table->next[i][j]];
            const signs run = {tails[j].right - beyond.right, tails[j].wrong - beyond.wrong};
            add_product(result, table->bin[i][j], own, run);
        }
    }
}

void jscc_density_box_plus(jscc_density *into, const jscc_density *other,
                           const jscc_box_plus_table *table)
{
    jscc_density result = {{0}};
    add_ordered_pairs(&result, into, other, 0, table);
    add_ordered_pairs(&result, other, into, 1, table);
    *into = result;
    normalise(into);
}

double jscc_density_equivocation(const jscc_density *density)
{
    double equivocation = 0;
    for (int bin = 0; bin < BINS; bin++)
        equivocation += density->mass[bin] * log1p(exp((TOP - bin) * JSCC_DENSITY_STEP));
    return equivocation / M_LN2;
}
