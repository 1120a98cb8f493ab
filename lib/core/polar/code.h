/* A double polar code (Dong and Niu): one polar code compresses, and another protects.
 *
 * The source's polar transform keeps its bits of high entropy. A source decoder estimates the
 * others from those, and the error set lists where it is wrong. The payload is the kept bits, a CRC
 * of the source, and a slot with the index of each error. A frame with fewer errors than slots
 * leaves the last slots' channel positions frozen.
 *
 * Within this folder a positive LLR means 0, as in the paper.
 */
#ifndef JSCC_POLAR_CODE_H
#define JSCC_POLAR_CODE_H

#include "code/family.h"

enum {
    JSCC_POLAR_MIN_LENGTH = 64,
    JSCC_POLAR_MAX_K = 8192,
    JSCC_POLAR_MAX_N = 16384,
    JSCC_POLAR_CRC_BITS = 16,
    JSCC_POLAR_MAX_SLOTS = 250,
    JSCC_POLAR_FROZEN = 255,
    JSCC_POLAR_USUAL = -1
};

/* The parameters of a code. They are whole numbers, so that they mean the same on every machine. */
typedef struct {
    size_t k;
    size_t n;
    uint32_t p; /* in billionths */
    long kept;  /* bits of high entropy, or JSCC_POLAR_USUAL */
    long slots; /* or JSCC_POLAR_USUAL */
    bool systematic;
    bool mapped;     /* the highest entropy goes to the most reliable position; else in order */
    bool bp_guesses; /* by the paper's BP check decoding; else by successive cancellation */
} jscc_polar_design;

typedef struct {
    jscc_code common;
    jscc_polar_design design; /* with nothing left usual */
    size_t length;            /* of the source's transform: k, rounded up to a power of two */
    size_t index_bits;        /* its logarithm, and a slot's size */
    size_t kept;
    size_t slots;
    double mean_errors;

    uint8_t is_kept[JSCC_POLAR_MAX_K];
    uint16_t kept_bits[JSCC_POLAR_MAX_K]; /* rising */
    uint16_t positions[JSCC_POLAR_MAX_N]; /* the channel position of each payload bit */

    /* For each channel position, the least number of errors at which it carries payload, or
     * JSCC_POLAR_FROZEN. */
    uint8_t least_errors[JSCC_POLAR_MAX_N];
} jscc_polar_code;

static inline const jscc_polar_code *jscc_polar(const jscc_code *code)
{
    return (const jscc_polar_code *)code;
}

static inline size_t jscc_polar_payload_bits(const jscc_polar_code *code, size_t errors)
{
    return code->kept + JSCC_POLAR_CRC_BITS + errors * code->index_bits;
}

#endif
