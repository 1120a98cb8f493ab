/* The bursts that carry a code's frames. */
#ifndef JSCC_LINK_BURSTS_H
#define JSCC_LINK_BURSTS_H

#include "link/burst/layout.h"

jscc_burst_description jscc_describe_burst(const jscc_code *code, jscc_uncertainty uncertainty);

#endif
