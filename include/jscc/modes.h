/* The rate-adaptive codes "auto:12800" and "auto:3200", and their modes.
 *
 * jscc_code_open() opens them; "auto" is the first. They carry messages in link format 2, where the
 * sender picks a mode for the path's SNR and each frame names its mode. They also serve wherever
 * only a frame's length matters, as in burst.h. They have no encoder or decoder of their own.
 */
#ifndef JSCC_MODES_H
#define JSCC_MODES_H

#include <jscc/code.h>

JSCC_BEGIN_DECLS

/* The Es/N0 per symbol, in dB, that a sender chooses its mode for unless told otherwise. */
#define JSCC_DEFAULT_SNR_DB (-5.9)

/* A mode is a shipped code, and a number of ones that each of its source frames has exactly. */
typedef struct {
    size_t k;         /* it belongs to "auto:K" for this K */
    double snr_db;    /* it works down to this Es/N0 per symbol */
    const char *code; /* the code's name, for jscc_code_open() */
    size_t weight;    /* the number of ones among the k source bits */
    size_t bytes;     /* what a frame carries, its header included */
    unsigned copies;  /* each frame is sent this many times in a row, for the receiver to add up */
    unsigned word;    /* the number of the mode word that names it */
} jscc_mode;

/* Returns the mode at `index`, or NULL past the last. The modes of one K are in order of SNR. They
 * are static, as is each string in them. */
JSCC_API const jscc_mode *jscc_mode_get(size_t index);

/* Returns the fastest mode of a rate-adaptive code that works at `snr_db`, which is Es/N0 per
 * symbol. Fails for an SNR outside the modes' range, and for any other code. */
JSCC_API const jscc_mode *jscc_mode_select(const jscc_code *code, double snr_db, jscc_error *error);

/* Returns whether a code is "auto:K". */
JSCC_API bool jscc_code_is_auto(const jscc_code *code);

/* Returns "jc04:K" for "auto:K", and any other code itself. That is the code of the test pattern
 * and of link format 1. It belongs to `code`. */
JSCC_API const jscc_code *jscc_code_fixed(const jscc_code *code);

JSCC_END_DECLS
#endif
