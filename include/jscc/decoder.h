/* Decoding. A positive LLR means bit 1. A decoder belongs to one thread at a time. */
#ifndef JSCC_DECODER_H
#define JSCC_DECODER_H

#include <jscc/encoder.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/* In place of p: estimate it while decoding, afresh for each frame. A polar code takes its own. */
#define JSCC_P_AUTO (-1.0)

/* A prior of this size or more, infinity included, marks a bit as known. */
#define JSCC_KNOWN_LLR 25.0F

/* It is raised whenever the 8-bit decoder comes to give other bits for the same LLRs. */
#define JSCC_INT8_REVISION 2

/* The "thorough" decoder spends at most this many times its iteration limit on a frame. */
#define JSCC_THOROUGH_EFFORT 64

typedef struct jscc_decoder jscc_decoder;

typedef struct {
    double p;           /* the probability that a source bit is 1, or JSCC_P_AUTO */
    int max_iterations; /* 0 takes the algorithm's own; polar BP has this for each size it tries */

    /* "auto"; or one of the family's: "thorough", "int8", "layered" and "flooding" for LDPC codes,
     * and "bp", "separate", "list" and "genie" for polar codes. */
    const char *algorithm;

    const char *kernel; /* NULL takes jscc_kernel_default() */

    /* The "genie" is one run of BP that is told the size of each frame's error set, as in the
     * double polar paper. It reads that from this encoder, which must have just encoded the same
     * frame. So it serves only in simulations, and jscc_simulate() sets this field itself. */
    const jscc_encoder *genie;
} jscc_decoder_settings;

typedef struct {
    bool checks_hold; /* decoding ended on a codeword, with no bit left undecided; if the
 thorough decoder needed further tries, it has also confirmed that codeword */
    int iterations;
    double p; /* the share of ones among the decoded bits */
} jscc_decode_result;

JSCC_API jscc_decoder_settings jscc_decoder_defaults(void);

JSCC_API jscc_decoder *jscc_decoder_create(const jscc_code *code,
                                           const jscc_decoder_settings *settings,
                                           jscc_error *error);
JSCC_API void jscc_decoder_destroy(jscc_decoder *decoder);

/* Turns n channel LLRs into k bits, one a byte: its best guess, even if the checks do not hold.
 * `priors` is NULL, or k LLRs that take the place of p. NaN counts as an erasure in both. */
JSCC_API jscc_decode_result jscc_decoder_run(jscc_decoder *decoder, const float *llrs,
                                             const float *priors, uint8_t *bits);

/* The k posterior LLRs of the last frame. The 8-bit decoder's are coarse, and saturate. */
JSCC_API void jscc_decoder_llrs(jscc_decoder *decoder, float *llrs);

JSCC_API bool jscc_decoder_set_p(jscc_decoder *decoder, double p, jscc_error *error);
JSCC_API bool jscc_decoder_set_max_iterations(jscc_decoder *decoder, int max_iterations,
                                              jscc_error *error);

/* The settings in force, with the algorithm, kernel and iteration limit that were chosen. */
JSCC_API jscc_decoder_settings jscc_decoder_get_settings(const jscc_decoder *decoder);

/* A decoder for each of several threads. The team itself belongs to one thread at a time. */
typedef struct jscc_team jscc_team;

/* Frames end to end, in the order that their results keep. */
typedef struct {
    size_t frames;
    const float *llrs;
    const float *priors; /* NULL, or k that all frames share */
    uint8_t *bits;
    float *posteriors; /* or NULL */
    jscc_decode_result *results;
    bool priors_per_frame; /* `priors` has k for each frame instead */
} jscc_batch;

/* `threads` may be 0, for one a core. */
JSCC_API jscc_team *jscc_team_create(const jscc_code *code, const jscc_decoder_settings *settings,
                                     int threads, jscc_error *error);
JSCC_API void jscc_team_destroy(jscc_team *team);
JSCC_API size_t jscc_team_threads(const jscc_team *team);

/* The decoder whose settings all follow. */
JSCC_API jscc_decoder *jscc_team_leader(jscc_team *team);

JSCC_API void jscc_team_run(jscc_team *team, const jscc_batch *batch);

/* Reads p as users write it: a number, or "auto". */
JSCC_API bool jscc_parse_p(const char *text, double *p, jscc_error *error);

JSCC_END_DECLS
#endif
