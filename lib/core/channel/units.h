/* Converts SNRs between energy per source bit, per symbol and per compressed bit. */
#ifndef JSCC_CHANNEL_UNITS_H
#define JSCC_CHANNEL_UNITS_H

#include <jscc/error.h>
#include <stdbool.h>

/* How many of the other units a code has for each source bit. */
typedef struct {
    const char *name; /* of the code, for the error */
    double symbols;
    double compressed_bits; /* 0 if there is no separate source code */
} jscc_snr_units;

bool jscc_snr_convert(jscc_snr_units units, double snr_db, const char *unit, double *source_snr_db,
                      jscc_error *error);

#endif
