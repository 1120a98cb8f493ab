/* The source model's half of iterative source-channel decoding: a bit's prior is
 * its marginal under its byte's distribution, given the extrinsics of the byte's other bits. */
#include <jscc/source_model.h>

#include "base/fast_math.h"

#include <float.h>

/* Beyond this, an extrinsic would make a product of eight odds leave a float's range. */
#define LARGEST_EXTRINSIC 8.0F

/* No prior is so large that the decoder would take its bit for known. */
#define LARGEST_ODDS 1e7F

/* Writes the odds of each value of four bits, from the odds of a 1 in each. */
static void nibble_odds(const float bits[4], float odds[16])
{
    const float high[4] = {1, bits[1], bits[0], bits[0] * bits[1]};
    const float low[4] = {1, bits[3], bits[2], bits[2] * bits[3]};
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 4; j++)
            odds[4 * i + j] = high[i] * low[j];
}

/* Sums the weights of the values of four bits, for a 1 and for a 0 in each. */
static void sum_bits(const float weights[16], float ones[4], float zeros[4])
{
    float by_pair[2][4] = {0};
    for (size_t i = 0; i < 4; i++) {
        for (size_t j = 0; j < 4; j++) {
            by_pair[0][i] += weights[4 * i + j];
            by_pair[1][j] += weights[4 * i + j];
        }
    }
    for (size_t pair = 0; pair < 2; pair++) {
        const float *own = by_pair[pair];
        ones[2 * pair] = own[2] + own[3];
        zeros[2 * pair] = own[0] + own[1];
        ones[2 * pair + 1] = own[1] + own[3];
        zeros[2 * pair + 1] = own[0] + own[2];
    }
}

/* A value's odds are the product of its two halves', so each half can be summed out on its own. */
static void byte_priors(const float probabilities[256], const float extrinsics[8], float priors[8])
{
    float bits[8];
#pragma omp simd
    for (size_t bit = 0; bit < 8; bit++) {
        const float odds = jscc_exp_negative(fabsf(jscc_clamp(extrinsics[bit], LARGEST_EXTRINSIC)));
        bits[bit] = extrinsics[bit] > 0 ? 1 / odds : odds;
    }
    float odds[2][16];
    float weights[2][16] = {0};
    nibble_odds(bits, odds[0]);
    nibble_odds(bits + 4, odds[1]);
    for (size_t high = 0; high < 16; high++) {
        float sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t low = 0; low < 16; low++) {
            const float weight = probabilities[16 * high + low] * odds[1][low] * odds[0][high];
            weights[1][low] += weight;
            sum += weight;
        }
        weights[0][high] = sum;
    }
    float ones[8];
    float zeros[8];
    sum_bits(weights[0], ones, zeros);
    sum_bits(weights[1], ones + 4, zeros + 4);
#pragma omp simd
    for (size_t bit = 0; bit < 8; bit++) {
        const float ratio = (ones[bit] + FLT_MIN) / (zeros[bit] * bits[bit] + FLT_MIN);
        priors[bit] = jscc_log_ratio(ratio < 1 / LARGEST_ODDS ? 1 / LARGEST_ODDS
                                     : ratio > LARGEST_ODDS   ? LARGEST_ODDS
                                                              : ratio,
                                     1);
    }
}

void jscc_prediction_priors(const jscc_prediction *prediction, const float *extrinsics,
                            float *priors)
{
    const float none[8] = {0};
    for (size_t byte = 0; byte < prediction->length; byte++)
        byte_priors(prediction->probabilities[byte], extrinsics ? extrinsics + 8 * byte : none,
                    priors + 8 * byte);
}
