/* How many codewords of each weight a protograph's liftings have, on average, as they grow. */
#ifndef JSCC_DISTANCE_H
#define JSCC_DISTANCE_H

#include <jscc/protograph.h>

JSCC_BEGIN_DECLS

#define JSCC_WEIGHT_POINTS 96

/* With N counted bits, about exp(N * exponent) codewords have the weight N * weight. */
typedef struct {
    double weights[JSCC_WEIGHT_POINTS]; /* rising to 0.5 */
    double exponents[JSCC_WEIGHT_POINTS];

    /* The typical minimum distance ratio: the weight up to which the exponent is negative. NaN if
     * there is none, and then the distance does not grow in proportion to the length. */
    double tmdr;

    /* Up to that ratio the exponent is only nearly 0: below 0.05 times the weight. The distance
     * then grows more slowly than the length. Such a ratio below 0.001 counts as none. */
    bool marginal;
} jscc_weight_distribution;

/* `counted` lists the roles whose bits count towards a weight; NULL is "stb", all but punctured. */
JSCC_API bool jscc_distribute_weights(const jscc_protograph *protograph, const char *counted,
                                      jscc_weight_distribution *distribution, jscc_error *error);

JSCC_END_DECLS
#endif
