/* The rate-adaptive codes "auto:K", and the table of their modes.
 *
 * Frames of constant weight on a joint code make a MacKay-Neal code, whose rate follows the weight
 * while its length stays the same (Zahr, Ben Yacoub, Matuz and Liva, arXiv 2303.09887).
 */
#include "code/rate_adaptive.h"

#include "base/error.h"
#include "base/random.h"
#include "code/family.h"
#include "ldpc/shipped.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These rows are part of link format 2, so a released one never changes. Each has about the most
 * bytes that keep the frame error rate of real bursts well below the default share of repair
 * frames, and the least weight that holds those bytes. Below -7 dB a short frame would be little
 * more than its header, so there two copies of a faster one carry more. */
// clang-format off
static const jscc_mode modes[] = {
    {12800, -10, "jc01-r2:12800", 135, 134, 1, 128},
    {12800, -9, "jc01-r2:12800", 162, 156, 1, 129},
    {12800, -8, "jc04:12800", 280, 242, 1, 130},
    {12800, -7, "jc04:12800", 381, 308, 1, 131},
    {12800, -6.5, "jc04:12800", 439, 344, 1, 132},
    {12800, -5.9, "jc04:12800", 511, 386, 1, 133},
    {12800, -5, "jc04:12800", 657, 466, 1, 134},
    {12800, -4, "jc04:12800", 828, 552, 1, 135},
    {12800, -3, "jc08-r2:12800", 1064, 660, 1, 136},
    {12800, -2, "jc08-r2:12800", 1307, 760, 1, 137},
    {12800, -1, "jc08-r2:12800", 1533, 845, 1, 138},
    {12800, 0, "jc16-r2:12800", 2137, 1040, 1, 139},
    {12800, 1, "jc16-r2:12800", 2389, 1110, 1, 140},
    {12800, 1.5, "jc16-r2:12800", 2485, 1135, 1, 141},
    {3200, -10, "jc02-r2:3200", 67, 58, 2, 160},
    {3200, -9, "jc04:3200", 98, 78, 2, 161},
    {3200, -8, "jc04:3200", 131, 98, 2, 162},
    {3200, -7, "jc02-r2:3200", 72, 61, 1, 163},
    {3200, -6.5, "jc04:3200", 82, 68, 1, 164},
    {3200, -5.9, "jc04:3200", 108, 84, 1, 165},
    {3200, -5, "jc04:3200", 135, 100, 1, 166},
    {3200, -4, "jc04:3200", 172, 120, 1, 167},
    {3200, -3, "jc08-r2:3200", 227, 147, 1, 168},
    {3200, -2, "jc08-r2:3200", 303, 180, 1, 169},
    {3200, -1, "jc08-r2:3200", 368, 205, 1, 170},
    {3200, 0, "jc16-r2:3200", 433, 228, 1, 171},
    {3200, 1, "jc16-r2:3200", 572, 270, 1, 172},
    {3200, 1.5, "jc16-r2:3200", 601, 278, 1, 173},
};
// clang-format on

/* The first is the one that "auto" means. */
static const struct {
    const char *name;
    const char *fixed;
    size_t k;
} lengths[] = {{"auto:12800", "jc04:12800", 12800}, {"auto:3200", "jc04:3200", 3200}};

static json_t *describe(const jscc_code *code)
{
    json_t *rows = json_array();
    for (const jscc_mode *mode = modes; mode < modes + JSCC_COUNT(modes); mode++)
        if (mode->k == code->k)
            json_array_append_new(rows,
                                  json_pack("{sf ss sI sI si}", "snr_db", mode->snr_db, "code",
                                            mode->code, "weight", (json_int_t)mode->weight, "bytes",
                                            (json_int_t)mode->bytes, "copies", (int)mode->copies));
    return json_pack("{ss so}", "fixed_code", jscc_code_fixed(code)->name, "modes", rows);
}

static void destroy(jscc_code *code)
{
    jscc_code_destroy(code->fixed);
    free(code);
}

/* jscc_check_fixed() guards every use of the functions that this leaves out. */
static const jscc_family auto_family = {.name = "auto", .describe = describe, .destroy = destroy};

bool jscc_is_auto_name(const char *name)
{
    return strcmp(name, "auto") == 0 || strncmp(name, "auto:", strlen("auto:")) == 0;
}

static jscc_code *open_length(size_t index, jscc_error *error)
{
    jscc_code *code = jscc_allocate(1, sizeof *code, error);
    jscc_code *fixed = code ? jscc_shipped_open("jc04", lengths[index].k, error) : NULL;
    if (!fixed) {
        free(code);
        return NULL;
    }
    *code = *fixed;
    code->family = &auto_family;
    code->fixed = fixed;
    snprintf(code->name, sizeof code->name, "%s", lengths[index].name);
    uint64_t hash = 0;
    for (const jscc_mode *mode = modes; mode < modes + JSCC_COUNT(modes); mode++)
        hash = jscc_hash(jscc_hash(hash, mode->word), mode->weight);
    jscc_code_set_fingerprint(code, hash);
    return code;
}

jscc_code *jscc_auto_open(const char *name, jscc_error *error)
{
    for (size_t i = 0; i < JSCC_COUNT(lengths); i++)
        if (strcmp(name, lengths[i].name) == 0 || strcmp(name, "auto") == 0)
            return open_length(i, error);
    jscc_reject(error,
                "there is no code \"%.80s\"; use auto:12800 for files, or auto:3200 for short "
                "messages",
                name);
    return NULL;
}

bool jscc_has_auto_twin(const jscc_code *code)
{
    for (size_t i = 0; i < JSCC_COUNT(lengths); i++)
        if (strcmp(code->name, lengths[i].fixed) == 0)
            return true;
    return false;
}

const jscc_mode *jscc_mode_get(size_t index)
{
    return index < JSCC_COUNT(modes) ? &modes[index] : NULL;
}

static bool check_snr(const jscc_code *code, double snr_db, jscc_error *error)
{
    const double lowest = modes[0].snr_db;
    const double highest = modes[JSCC_COUNT(modes) - 1].snr_db;
    if (!jscc_code_is_auto(code))
        return jscc_reject(error,
                           "%s has one fixed rate, so an SNR cannot choose it; use the code "
                           "\"auto\" to pick the rate by SNR, or leave the SNR out",
                           code->name);
    if (snr_db < lowest)
        return jscc_reject(error,
                           "no rate works at an SNR of %g dB; the range is %g to %g dB. Choose %g "
                           "and send several passes, which the receiver adds up",
                           snr_db, lowest, highest, lowest);
    if (!(snr_db <= highest))
        return jscc_reject(error,
                           "an SNR of %g dB is out of the range %g to %g dB. Choose %g, the "
                           "fastest rate, which also works on any better path",
                           snr_db, lowest, highest, highest);
    return true;
}

const jscc_mode *jscc_mode_select(const jscc_code *code, double snr_db, jscc_error *error)
{
    /* A slider or a float32 may give -5.9000001 for -5.9. */
    const double rounding = 1e-4;
    if (!check_snr(code, snr_db, error))
        return NULL;
    const jscc_mode *fastest = NULL;
    for (const jscc_mode *mode = modes; mode < modes + JSCC_COUNT(modes); mode++)
        if (mode->k == code->k && mode->snr_db <= snr_db + rounding)
            fastest = mode;
    return fastest;
}
