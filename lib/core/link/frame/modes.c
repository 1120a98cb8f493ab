/* The table of link format 2's modes, and the choice among them by SNR.
 *
 * Frames of constant weight on a joint code make a MacKay-Neal code, whose rate follows the weight
 * while its length stays the same (Zahr, Ben Yacoub, Matuz and Liva, arXiv 2303.09887).
 */
#include "link/frame/modes.h"

#include "base/error.h"

#include <math.h>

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
                           jscc_code_name(code));
    if (snr_db < lowest)
        return jscc_reject(error,
                           "no rate works at an SNR of %g dB; the range is %g to %g dB. Choose %g "
                           "and send several passes, which the receiver adds up",
                           snr_db, lowest, highest, lowest);
    return !isnan(snr_db) || jscc_reject(error, "the SNR is not a number");
}

const jscc_mode *jscc_mode_select(const jscc_code *code, double snr_db, jscc_error *error)
{
    /* A slider or a float32 may give -5.9000001 for -5.9. */
    const double rounding = 1e-4;
    if (!check_snr(code, snr_db, error))
        return NULL;
    const jscc_mode *fastest = NULL;
    for (const jscc_mode *mode = modes; mode < modes + JSCC_COUNT(modes); mode++)
        if (mode->k == jscc_code_k(code) && mode->snr_db <= snr_db + rounding)
            fastest = mode;
    return fastest;
}

const jscc_mode *jscc_mode_of_word(unsigned word)
{
    for (const jscc_mode *mode = modes; mode < modes + JSCC_COUNT(modes); mode++)
        if (mode->word == word)
            return mode;
    return NULL;
}
