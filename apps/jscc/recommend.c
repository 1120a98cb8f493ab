/* jscc recommend: names the best code for a source. */
#include "density.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Bits that are denser than this are taken for an ordinary file. */
#define ORDINARY_P 0.2

/* The SNR is for a frame error rate of this much, so it cannot hold with more dense frames. */
#define FER 0.01

static bool estimate_p(const arguments *given, bit_density *density, double *p, jscc_error *error)
{
    const char *path = option_text(given, "input");
    value_format format;
    if (!option_format(given, "input-format", BITS, &format, error) ||
        !measure_density(path, format, density, error))
        return false;
    if (density->ones == 0 || density->ones == density->bits)
        return jscc_reject(error, "%.300s is %s, so it gives no p; use -p", path,
                           density->bits ? "all of one bit" : "empty");
    *p = (double)density->ones / (double)density->bits;
    fprintf(stderr, "%s: %" PRIu64 " bits, with p = %.4g, read as %s\n", path, density->bits, *p,
            format_name(density->format));
    return true;
}

static bool report(const arguments *given, const jscc_recommendation *best, double p, double rate,
                   const bit_density *density, jscc_error *error)
{
    double densest = p;
    const double dense = density->bits ? share_of_dense_frames(density, best->k, &densest) : 0;
    if (dense > FER)
        fprintf(
            stderr,
            "jscc: the ones are clustered: %.0f%% of the frames are denser than p allows, up to "
            "p = %.3g, and fail at the SNR below. jscc-tx compresses such a file, and sends all of "
            "it\n",
            100 * dense, densest);
    const double limit = shannon_limit_or_nan("awgn", p, rate);
    if (given->json)
        return print_json(given,
                          json_pack("{ss sI sI sf sf sb sb sf ss ss so? sf sf}", "code", best->code,
                                    "k", (json_int_t)best->k, "n", (json_int_t)best->n, "p", p,
                                    "snr_db", best->snr_db, "at_most", best->at_most, "invert",
                                    best->invert, "fer", FER, "channel", "awgn", "snr_per",
                                    "source", "shannon_limit_db", json_real(limit), "dense_share",
                                    dense, "thorough_gain_db", best->thorough_gain_db),
                          error);
    printf("%s\nAt p = %.4g it needs %s%.2f dB per source bit for FER 0.01 over AWGN; the Shannon "
           "limit is %.2f dB.\n",
           best->code, p, best->at_most ? "at most " : "", best->snr_db, limit);
    printf("With --decoder thorough it needs about %.1f dB less.\n", best->thorough_gain_db);
    if (best->invert)
        puts("Invert the bits first, since the code takes ones for the rare bit.");
    return true;
}

static bool run(const arguments *given, jscc_error *error)
{
    const char *path = option_text(given, "input");
    double p = 0;
    double rate = 1;
    uint64_t max_k = SIZE_MAX;
    bit_density density = {0};
    jscc_recommendation best;
    if (!path == !option_text(given, "probability"))
        return jscc_reject(error, "give either -p P, or -i FILE to estimate it from");
    bool ok = option_real(given, "probability", &p, error) &&
              option_real(given, "rate", &rate, error) &&
              option_count(given, "length", 1, SIZE_MAX, &max_k, error) &&
              (!path || estimate_p(given, &density, &p, error));
    if (ok && !jscc_recommend(p, max_k, rate, &best, error)) {
        if (p > ORDINARY_P && p < 1 - ORDINARY_P && rate >= 1)
            jscc_reject(error,
                        "bits with p = %.2g are not sparse, and no code of rate %g suits them; "
                        "jscc-tx compresses any file and sends it, with no code to choose",
                        p, rate);
        ok = false;
    }
    ok = ok && report(given, &best, p, rate, &density, error);
    free(density.weights);
    return ok;
}

const command recommend_command = {
    .name = "recommend",
    .summary = "Name the best code for a source, and the SNR that it needs",
    .options =
        {
            {"probability", 'p', "P", "that a source bit is 1", false},
            {"input", 'i', "FILE", "estimate p from its bits", false},
            {"input-format", 0, "NAME", BIT_FORMATS " (default: by the content)", false},
            {"length", 'k', "K", "the most source bits in a frame (default: the best table's)",
             false},
            {"rate", 0, "R", "source bits for each channel bit (default 1)", false},
        },
    .run = run,
};
