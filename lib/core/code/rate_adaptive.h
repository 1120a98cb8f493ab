/* The rate-adaptive codes "auto:K", for the rest of the core. jscc/modes.h is their public side. */
#ifndef JSCC_CODE_RATE_ADAPTIVE_H
#define JSCC_CODE_RATE_ADAPTIVE_H

#include <jscc/modes.h>

/* Returns whether a code's name is "auto", or begins with "auto:". */
bool jscc_is_auto_name(const char *name);

jscc_code *jscc_auto_open(const char *name, jscc_error *error);

/* Lists the names of these codes, and returns NULL past the last. */
const char *jscc_auto_name(size_t index);

/* Returns the name of the one with k source bits, or NULL. */
const char *jscc_auto_name_of(size_t k);

#endif
