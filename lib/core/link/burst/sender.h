/* The burst sender, for any description. jscc/burst.h has its other functions. */
#ifndef JSCC_LINK_BURST_SENDER_H
#define JSCC_LINK_BURST_SENDER_H

#include "link/burst/layout.h"

jscc_burst_sender *jscc_burst_sender_for(jscc_burst_description description,
                                         double samples_per_symbol, double peak, jscc_error *error);

#endif
