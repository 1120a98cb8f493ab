/* Converts SNRs between energy per source bit, per symbol and per compressed bit. */
#include "channel/units.h"

#include "base/error.h"
#include "base/names.h"

#include <math.h>

bool jscc_snr_convert(jscc_snr_units units, double snr_db, const char *unit, double *source_snr_db,
                      jscc_error *error)
{
    static const char *const names[] = {"source", "symbol", "compressed"};
    const double bits[] = {1, units.symbols, units.compressed_bits};
    size_t index;
    if (!jscc_name_find("SNR unit", unit, names, JSCC_COUNT(names), &index, error))
        return false;
    if (bits[index] == 0)
        return jscc_reject(error,
                           "%s has no compressed bits to count the SNR by: its source and "
                           "channel parts are not separate",
                           units.name);
    *source_snr_db = snr_db + 10 * log10(bits[index]);
    return true;
}
