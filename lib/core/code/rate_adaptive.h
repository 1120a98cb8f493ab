/* The rate-adaptive codes "auto:K", for the rest of the core. jscc/modes.h is their public side. */
#ifndef JSCC_CODE_RATE_ADAPTIVE_H
#define JSCC_CODE_RATE_ADAPTIVE_H

#include <jscc/modes.h>

enum {
    /* No mode's frame carries more bytes, or fewer. */
    JSCC_MAX_MODE_BYTES = 1200,
    JSCC_MIN_MODE_BYTES = 40
};

/* Returns whether a code's name is "auto", or begins with "auto:". */
bool jscc_is_auto_name(const char *name);

jscc_code *jscc_auto_open(const char *name, jscc_error *error);

/* Returns whether a code is the fixed code of some "auto:K". */
bool jscc_has_auto_twin(const jscc_code *code);

#endif
