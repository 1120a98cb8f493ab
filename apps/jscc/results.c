/* What the subcommands' results share: JSON, the SNR's unit and limit, and timing. */
#include "command.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#define RESULT_VERSION 1

bool print_json(const arguments *given, json_t *result, jscc_error *error)
{
    const char *name = given->command->format ? given->command->format : given->command->name;
    json_t *whole = json_pack("{ss+% si}", "format", "jscc-", name, strcspn(name, " "), "version",
                              RESULT_VERSION);
    const bool ok = json_object_update_new(whole, result) == 0;
    if (ok) {
        json_dumpf(whole, stdout, JSON_REAL_PRECISION(12));
        putchar('\n');
    }
    json_decref(whole);
    return ok || jscc_fail(error, "out of memory");
}

json_t *code_json(const jscc_code *code)
{
    return json_pack("{ss sI sI ss}", "code", jscc_code_name(code), "k",
                     (json_int_t)jscc_code_k(code), "n", (json_int_t)jscc_code_n(code),
                     "fingerprint", jscc_code_fingerprint(code));
}

json_t *numbers_json(const double *values, size_t count)
{
    json_t *list = values ? json_array() : NULL;
    for (size_t i = 0; list && i < count; i++)
        json_array_append_new(list, isfinite(values[i]) ? json_real(values[i]) : json_null());
    return list;
}

void print_cell(double value, int width, int decimals)
{
    if (isnan(value))
        printf(" %*s", width, "none");
    else
        printf(" %*.*f", width, decimals, value);
}

void print_snr_unit(const char *unit)
{
    printf("SNR is Es/N0 per %s%s", unit, strcmp(unit, "symbol") == 0 ? "" : " bit");
}

double shannon_limit_or_nan(const char *channel, double p, double rate)
{
    double limit;
    return jscc_shannon_limit(channel, p, rate, &limit, NULL) ? limit : NAN;
}

double now(void)
{
    return omp_get_wtime();
}
