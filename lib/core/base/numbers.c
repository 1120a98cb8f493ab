/* Reading and checking the numbers that users give. */
#include "base/numbers.h"

#include "base/bits.h"
#include "base/error.h"

#include <ctype.h>
#include <errno.h>
#include <jscc/kernel.h>
#include <locale.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Keeps every prior well below JSCC_KNOWN_LLR. */
#define SMALLEST_P 1e-9

const char *jscc_number_advice(const char *text)
{
    if (strstr(text, "\u2212") || strstr(text, "\u2013"))
        return "; write its minus sign as a plain hyphen";
    const char *comma = strchr(text, ',');
    if (comma && comma > text && isdigit((unsigned char)comma[-1]) &&
        isdigit((unsigned char)comma[1]))
        return "; write a decimal point, and no commas";
    return strchr(text, '%') ? "; write a share, such as 0.04 for 4%" : "";
}

bool jscc_parse_count(const char *what, const char *text, uint64_t *value, jscc_error *error)
{
    char *end;
    errno = 0;
    *value = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end)
        return jscc_reject(
            error, "%s must be a whole number, 0 or more, not \"%.80s\"%s", what, text,
            isdigit((unsigned char)*text) && strpbrk(text, ",. '") ? "; write it without separators"
                                                                   : "");
    if (errno == ERANGE)
        return jscc_reject(error, "%s is too large: %.80s", what, text);
    return true;
}

bool jscc_parse_real(const char *what, const char *text, double *value, jscc_error *error)
{
    locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!plain)
        return jscc_fail(error, "out of memory");
    char *end;
    *value = strtod_l(text, &end, plain);
    freelocale(plain);
    if (end == text || *end || !isfinite(*value))
        return jscc_reject(error, "%s must be a number, not \"%.80s\"%s", what, text,
                           jscc_number_advice(text));
    return true;
}

bool jscc_parse_range(const char *what, const char *text, size_t most, jscc_range *range,
                      jscc_error *error)
{
    char copy[128];
    double values[3] = {0};
    size_t count = 0;
    char *rest = copy;
    bool ok = snprintf(copy, sizeof copy, "%s", text) < (int)sizeof copy;
    while (ok && rest)
        ok = count < 3 && jscc_parse_real("", strsep(&rest, ":"), &values[count++], NULL);
    if (!ok || count == 2)
        return jscc_reject(error, "%s must be a number or FROM:TO:STEP, not \"%.80s\"%s", what,
                           text, jscc_number_advice(text));
    const double rounding = 1e-6;
    const double steps = count == 1 ? 0 : (values[1] - values[0]) / values[2] + rounding;
    if (!(steps >= 0 && isfinite(steps)))
        return jscc_reject(error, "%s %s: the step does not lead from FROM to TO", what, text);
    if (steps >= (double)most)
        return jscc_reject(error, "%s %s has more than %zu points", what, text, most);
    *range = (jscc_range){values[0], values[2], (size_t)steps + 1};
    return true;
}

bool jscc_check_p(double p, jscc_error *error)
{
    if (!(p > 0 && p < 1))
        return jscc_reject(error, "p = %g is out of range: it must be above 0 and below 1", p);
    if (fmin(p, 1 - p) < SMALLEST_P)
        return jscc_reject(error, "p = %.12g is out of range: it must be at least %g from 0 and 1",
                           p, SMALLEST_P);
    return true;
}

bool jscc_check_iterations(int limit, jscc_error *error)
{
    if (limit < 1 || limit > JSCC_MAX_ITERATIONS)
        return jscc_reject(error, "an iteration limit of %d is out of range: 1 to %d", limit,
                           JSCC_MAX_ITERATIONS);
    return true;
}

bool jscc_count_threads(int asked, size_t *threads, jscc_error *error)
{
    if (asked < 0 || asked > JSCC_MAX_THREADS)
        return jscc_reject(error, "%d threads are out of range: 1 to %d", asked, JSCC_MAX_THREADS);
    *threads = jscc_min((size_t)(asked ? asked : omp_get_max_threads()), JSCC_MAX_THREADS);
    return true;
}

void jscc_release_threads(void)
{
    omp_pause_resource_all(omp_pause_soft);
}

float jscc_prior(double p)
{
    return (float)log(p / (1 - p));
}
