/**
 * @file
 * The rate-adaptive codes "auto:12800" and "auto:3200", and their modes.
 *
 * jscc_code_open() opens them, and "auto" is the first. They carry messages in link format 2, where
 * the sender picks a mode for the channel's SNR and each frame names its mode. They also serve
 * wherever only a frame's length matters, as in burst.h. They have no encoder or decoder of their
 * own.
 */
#ifndef JSCC_MODES_H
#define JSCC_MODES_H

#include <jscc/code.h>

JSCC_BEGIN_DECLS

/** The Es/N0 per symbol, in dB, for which a sender chooses its mode by default. */
#define JSCC_DEFAULT_SNR_DB (-5.9)

/** A mode: a shipped code, and the exact number of ones in each of its source frames. */
typedef struct {
    size_t k;         /**< The mode belongs to "auto:K" for this K. */
    double snr_db;    /**< It works down to this Es/N0 per symbol, in dB. */
    const char *code; /**< The code's name, for jscc_code_open(). */
    size_t weight;    /**< The number of ones among the k source bits. */

    /** The bytes that a frame carries, its header included. */
    size_t bytes;

    /** Each frame is sent this many times in a row, for the receiver to add up. */
    unsigned copies;

    unsigned word; /**< The number of the mode word that names it. */
} jscc_mode;

/**
 * Lists the modes. Those of one K are in order of rising SNR.
 * @param index The mode's number, from 0.
 * @return A static mode, or NULL past the last.
 */
JSCC_API const jscc_mode *jscc_mode_get(size_t index);

/**
 * Chooses the fastest mode that works at an SNR.
 * @param code A rate-adaptive code.
 * @param snr_db Es/N0 per symbol, in dB.
 * @param[out] error Receives the cause of a failure.
 * @return A static mode. It is NULL for an SNR outside the modes' range, and for any other code.
 */
JSCC_API const jscc_mode *jscc_mode_select(const jscc_code *code, double snr_db, jscc_error *error);

/**
 * Tells the rate-adaptive codes from the others.
 * @param code The code.
 * @return Whether the code is "auto:K".
 */
JSCC_API bool jscc_code_is_auto(const jscc_code *code);

/**
 * Gives the code that carries the test pattern and link format 1.
 * @param code The code.
 * @return "jc04:K" for "auto:K", and any other code itself. It belongs to `code`.
 */
JSCC_API const jscc_code *jscc_code_fixed(const jscc_code *code);

JSCC_END_DECLS
#endif
