/* jscc distance: a protograph's asymptotic weight distribution. */
#include "analysis.h"

#include <math.h>

/* The table shows one point in this many. JSON has them all. */
#define TABLE_STRIDE 5

static json_t *result_json(const jscc_protograph *protograph, const char *counted,
                           const jscc_weight_distribution *found)
{
    return json_pack("{ss ss so? sb so so}", "protograph", jscc_protograph_name(protograph),
                     "counted", counted, "tmdr", json_real(found->tmdr), "marginal",
                     found->marginal, "weights", numbers_json(found->weights, JSCC_WEIGHT_POINTS),
                     "exponents", numbers_json(found->exponents, JSCC_WEIGHT_POINTS));
}

static void print_table(const char *name, const char *counted,
                        const jscc_weight_distribution *found)
{
    if (isnan(found->tmdr))
        printf("%s has no typical minimum distance ratio", name);
    else
        printf("%s has the typical minimum distance ratio %.3g", name, found->tmdr);
    printf(", counting the roles %s\n", counted);
    if (found->marginal)
        puts("It is marginal: the exponent is nearly 0 up to there, but never negative");
    printf("\n%10s %12s\n", "weight", "exponent");
    for (int i = (JSCC_WEIGHT_POINTS - 1) % TABLE_STRIDE; i < JSCC_WEIGHT_POINTS; i += TABLE_STRIDE)
        printf("%10.3g %12.3e\n", found->weights[i], found->exponents[i]);
}

static bool run(const arguments *given, jscc_error *error)
{
    const char *counted = option_or(given, "count", "stb");
    jscc_weight_distribution found;
    jscc_protograph *protograph = open_protograph(given, error);
    if (protograph)
        warn_unless_encodable(protograph);
    bool ok = protograph && jscc_distribute_weights(protograph, counted, &found, error);
    if (ok && given->json)
        ok = print_json(given, result_json(protograph, counted, &found), error);
    else if (ok)
        print_table(given->operand, counted, &found);
    jscc_protograph_destroy(protograph);
    return ok;
}

const command distance_command = {
    .name = "distance",
    .operand = "PROTOGRAPH",
    .summary = "Find a protograph's weight distribution and distance ratio",
    .options =
        {
            {"count", 0, "ROLES", "whose bits make up a weight (default stb: not punctured)",
             false},
            COLUMNS_OPTION,
        },
    .run = run,
};
