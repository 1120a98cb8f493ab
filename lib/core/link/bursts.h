/* The bursts that carry a code's frames. */
#ifndef JSCC_LINK_BURSTS_H
#define JSCC_LINK_BURSTS_H

#include "link/burst/layout.h"

jscc_burst_description jscc_describe_burst(const jscc_code *code);

/* Checks that a code's bursts can be sent and received at this sample rate. */
bool jscc_check_burst(const jscc_code *code, double samples_per_symbol, jscc_error *error);

#endif
