/* jscc recommend: names the best code for a source. */
#include "command.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

/* A file of only the bytes 0 and 1 has a bit a byte. Any other has eight. */
static bool count_ones(FILE *file, double *p, uint64_t *bits)
{
    uint64_t bytes = 0;
    uint64_t ones = 0;
    unsigned seen = 0;
    uint8_t buffer[1 << 16];
    while (!feof(file) && !ferror(file)) {
        const size_t count = fread(buffer, 1, sizeof buffer, file);
        for (size_t i = 0; i < count; i++) {
            ones += (uint64_t)__builtin_popcount(buffer[i]);
            seen |= buffer[i];
        }
        bytes += count;
    }
    *bits = seen > 1 ? 8 * bytes : bytes;
    *p = (double)ones / (double)(*bits ? *bits : 1);
    return !ferror(file);
}

static bool estimate_p(const char *path, double *p, jscc_error *error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    uint64_t bits = 0;
    const bool ok = file && count_ones(file, p, &bits);
    const int cause = errno;
    if (file && file != stdin)
        fclose(file);
    if (!ok)
        return jscc_reject(error, "cannot read %.300s: %s", path, strerror(cause));
    if (*p == 0 || *p == 1)
        return jscc_reject(error, "%.300s is %s, so it gives no p; use -p", path,
                           bits ? "all of one bit" : "empty");
    fprintf(stderr, "%s: %" PRIu64 " bits, with p = %.4g\n", path, bits, *p);
    return true;
}

static bool run(const arguments *given, jscc_error *error)
{
    const char *path = option_text(given, "input");
    double p = 0;
    double rate = 1;
    uint64_t max_k = SIZE_MAX;
    jscc_recommendation best;
    if (!path == !option_text(given, "probability"))
        return jscc_reject(error, "give either -p P, or -i FILE to estimate it from");
    if (!option_real(given, "probability", &p, error) ||
        !option_real(given, "rate", &rate, error) ||
        !option_count(given, "length", 1, SIZE_MAX, &max_k, error) ||
        (path && !estimate_p(path, &p, error)) || !jscc_recommend(p, max_k, rate, &best, error))
        return false;
    const double limit = shannon_limit_or_nan("awgn", p, rate);
    if (given->json)
        return print_json(given,
                          json_pack("{ss sI sI sf sf sb sb sf ss ss so?}", "code", best.code, "k",
                                    (json_int_t)best.k, "n", (json_int_t)best.n, "p", p, "snr_db",
                                    best.snr_db, "at_most", best.at_most, "invert", best.invert,
                                    "fer", 0.01, "channel", "awgn", "snr_per", "source",
                                    "shannon_limit_db", json_real(limit)),
                          error);
    printf("%s\nAt p = %.4g it needs %s%.2f dB per source bit for FER 0.01 over AWGN; the Shannon "
           "limit is %.2f dB.\n",
           best.code, p, best.at_most ? "at most " : "", best.snr_db, limit);
    if (best.invert)
        puts("Invert the bits first, since the code takes ones for the rare bit.");
    return true;
}

const command recommend_command = {
    .name = "recommend",
    .summary = "Name the best code for a source, and the SNR that it needs",
    .options =
        {
            {"probability", 'p', "P", "that a source bit is 1", false},
            {"input", 'i', "FILE", "estimate p from its bytes, or its bits if it has one a byte",
             false},
            {"length", 'k', "K", "the most source bits in a frame (default: any)", false},
            {"rate", 0, "R", "source bits for each channel bit (default 1)", false},
        },
    .run = run,
};
