/**
 * @file
 * The asymptotic weight distribution of a protograph: how many codewords of each weight its
 * liftings have on average, as they grow long.
 */
#ifndef JSCC_DISTANCE_H
#define JSCC_DISTANCE_H

#include <jscc/protograph.h>

JSCC_BEGIN_DECLS

/** The number of weights at which the distribution is computed. */
#define JSCC_WEIGHT_POINTS 96

/**
 * A weight distribution. With N counted bits, about exp(N * exponent) codewords have N * weight
 * ones.
 */
typedef struct {
    /** Shares of ones, which rise to 0.5. */
    double weights[JSCC_WEIGHT_POINTS];

    /** The exponent at each weight. */
    double exponents[JSCC_WEIGHT_POINTS];

    /**
     * The typical minimum distance ratio, which is the weight up to which the exponent is negative.
     * It is NaN if there is none, and then the distance does not grow in proportion to the length.
     */
    double tmdr;

    /**
     * Whether the exponent is only nearly 0 up to that ratio: below 0.05 times the weight. The
     * distance then grows more slowly than the length. Such a ratio below 0.001 counts as none.
     */
    bool marginal;
} jscc_weight_distribution;

/**
 * Computes a protograph's weight distribution.
 * @param protograph The protograph.
 * @param counted The role letters of the columns whose bits count toward a weight. NULL means
 *     "stb", all but the punctured ones.
 * @param[out] distribution The distribution.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_distribute_weights(const jscc_protograph *protograph, const char *counted,
                                      jscc_weight_distribution *distribution, jscc_error *error);

JSCC_END_DECLS
#endif
