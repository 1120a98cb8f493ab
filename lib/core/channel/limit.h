/* What the source's entropy allows. */
#ifndef JSCC_CHANNEL_LIMIT_H
#define JSCC_CHANNEL_LIMIT_H

#include <jscc/error.h>
#include <stdbool.h>

/* Accepts a rate, in source bits for each channel bit, that a noiseless channel would allow. */
bool jscc_check_rate(double p, double rate, jscc_error *error);

#endif
