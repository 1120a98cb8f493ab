/**
 * @file
 * Decoding, from log-likelihood ratios (LLRs) to source bits.
 *
 * A positive LLR means bit 1. A decoder, or a pool of them, belongs to one thread at a time.
 */
#ifndef JSCC_DECODER_H
#define JSCC_DECODER_H

#include <jscc/encoder.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/**
 * In place of p, this makes an LDPC decoder estimate p anew for each frame. A polar decoder takes
 * the code's design p.
 */
#define JSCC_P_AUTO (-1.0)

/** A prior LLR of this magnitude or more, infinity included, marks a bit as known. */
#define JSCC_KNOWN_LLR 25.0F

/** This number is raised whenever the 8-bit decoder comes to give other bits for the same LLRs. */
#define JSCC_INT8_REVISION 2

/** This number is raised whenever the "thorough" decoder comes to give other bits. */
#define JSCC_THOROUGH_REVISION 2

/**
 * The "thorough" decoder spends at most this many times its iteration limit on a long frame. A
 * first run that saturates and is repeated is not counted.
 */
#define JSCC_THOROUGH_EFFORT 64

/** For a short frame, which gets list and ordered-statistics decoding, it is 2k, up to this. */
#define JSCC_THOROUGH_SHORT_EFFORT 768

/** A frame is short if its parity-check matrix has at most this many columns. */
#define JSCC_THOROUGH_SHORT_COLUMNS 2560

/** The most paths of a polar code's list decoder. */
#define JSCC_MAX_LIST_SIZE 256

/** Its paths by default. */
#define JSCC_USUAL_LIST_SIZE 32

/** A decoder for one code. */
typedef struct jscc_decoder jscc_decoder;

/** The settings of a decoder. Start from jscc_decoder_defaults(). */
typedef struct {
    /** The probability that a source bit is 1, or JSCC_P_AUTO. */
    double p;

    /**
     * The iteration limit, or 0 for the algorithm's own. Belief propagation for a polar code has
     * this many iterations for each size of error set that it tries.
     */
    int max_iterations;

    /**
     * "auto", or one of the family's: "thorough", "int8", "layered" and "flooding" for LDPC codes,
     * and "bp", "separate", "list" and "genie" for polar codes.
     */
    const char *algorithm;

    /** The instruction set, or NULL for jscc_kernel_default(). */
    const char *kernel;

    /**
     * Only the "genie" algorithm uses this. It is one run of belief propagation that is told the
     * size of the frame's error set, as in the double polar paper. It reads that size from this
     * encoder, which must have just encoded the same frame. jscc_simulate() sets the field itself.
     */
    const jscc_encoder *genie;

    /** The paths of the "list" algorithm, up to JSCC_MAX_LIST_SIZE; or 0 for 32. */
    int list_size;
} jscc_decoder_settings;

/** The outcome of decoding one frame. */
typedef struct {
    /**
     * Whether decoding ended on a codeword, with no bit left undecided. If the thorough decoder
     * found it in further tries, it also takes that codeword for the one that was sent.
     */
    bool checks_hold;

    /** The iterations that it took. A first run that saturates and is repeated is not counted. */
    int iterations;

    double p; /**< The share of ones among the decoded bits. */
} jscc_decode_result;

/**
 * Gives settings to start from.
 * @return The algorithm "auto", with JSCC_P_AUTO.
 */
JSCC_API jscc_decoder_settings jscc_decoder_defaults(void);

/**
 * Creates a decoder.
 * @param code The code, which must outlive the result.
 * @param settings The settings, which are copied.
 * @param[out] error Receives the cause of a failure.
 * @return A decoder for jscc_decoder_destroy(), or NULL.
 */
JSCC_API jscc_decoder *jscc_decoder_create(const jscc_code *code,
                                           const jscc_decoder_settings *settings,
                                           jscc_error *error);

/**
 * Frees a decoder.
 * @param decoder The decoder, or NULL.
 */
JSCC_API void jscc_decoder_destroy(jscc_decoder *decoder);

/**
 * Decodes one frame. It allocates no memory. An LLR that is NaN counts as an erasure.
 * @param decoder The decoder.
 * @param llrs The n channel LLRs.
 * @param priors A prior LLR for each of the k source bits, in place of p; or NULL.
 * @param[out] bits The k source bits, one a byte. They are the best guess even if the checks do not
 *     hold.
 * @return Whether the checks hold, and the iterations.
 */
JSCC_API jscc_decode_result jscc_decoder_run(jscc_decoder *decoder, const float *llrs,
                                             const float *priors, uint8_t *bits);

/**
 * Reads the soft output of the latest frame. The 8-bit decoder's is coarse, and saturates.
 * @param decoder The decoder.
 * @param[out] llrs The posterior LLRs of the k source bits.
 */
JSCC_API void jscc_decoder_llrs(jscc_decoder *decoder, float *llrs);

/**
 * Reads the extrinsic LLRs of the latest frame, for iterating with a model of the source. They are
 * the posteriors less the priors as the decoder held them: the 8-bit decoder rounds those, and
 * limits them to 6.75. A bit that was known gets 0.
 * @param decoder The decoder.
 * @param priors The k priors that the frame was decoded with, or NULL for those of p. An estimate
 *     of p is taken for part of the extrinsic information.
 * @param[out] llrs The extrinsic LLRs of the k source bits.
 */
JSCC_API void jscc_decoder_extrinsics(jscc_decoder *decoder, const float *priors, float *llrs);

/**
 * Changes p from the next frame on.
 * @param decoder The decoder.
 * @param p The probability that a source bit is 1, or JSCC_P_AUTO.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_decoder_set_p(jscc_decoder *decoder, double p, jscc_error *error);

/**
 * Changes the iteration limit from the next frame on.
 * @param decoder The decoder.
 * @param max_iterations The limit, or 0 for the algorithm's own.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_decoder_set_max_iterations(jscc_decoder *decoder, int max_iterations,
                                              jscc_error *error);

/**
 * Reads the settings in force.
 * @param decoder The decoder.
 * @return The settings, with the algorithm, kernel and iteration limit that were chosen. Their
 *     strings are static.
 */
JSCC_API jscc_decoder_settings jscc_decoder_get_settings(const jscc_decoder *decoder);

/**
 * Reads p as users write it.
 * @param text A number, or "auto".
 * @param[out] p The number, or JSCC_P_AUTO.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_parse_p(const char *text, double *p, jscc_error *error);

/** One decoder for each of several threads, which share out the frames of a batch. */
typedef struct jscc_team jscc_decoder_pool;

/** Frames that lie end to end in arrays of the caller's. Outputs are in the order of the inputs. */
typedef struct {
    size_t frames;     /**< The number of frames. */
    const float *llrs; /**< n channel LLRs for each frame. */

    /** k prior LLRs that all frames share, or NULL. */
    const float *priors;

    uint8_t *bits; /**< Receives k source bits for each frame. */

    /** Receives k posterior LLRs for each frame, unless it is NULL. */
    float *posteriors;

    jscc_decode_result *results; /**< Receives each frame's outcome. */

    /** If this is set, `priors` has k LLRs for each frame. */
    bool priors_per_frame;

    /** Receives k LLRs of jscc_decoder_extrinsics() for each frame, unless it is NULL. */
    float *extrinsics;
} jscc_batch;

/**
 * Creates a pool of decoders.
 * @param code The code, which must outlive the result.
 * @param settings The settings, which are copied.
 * @param threads The number of threads, or 0 for one on each core.
 * @param[out] error Receives the cause of a failure.
 * @return A pool for jscc_decoder_pool_destroy(), or NULL.
 */
JSCC_API jscc_decoder_pool *jscc_decoder_pool_create(const jscc_code *code,
                                                     const jscc_decoder_settings *settings,
                                                     int threads, jscc_error *error);

/**
 * Frees a pool and its decoders.
 * @param pool The pool, or NULL.
 */
JSCC_API void jscc_decoder_pool_destroy(jscc_decoder_pool *pool);

/**
 * Gives the size of a pool.
 * @param pool The pool.
 * @return The number of its threads.
 */
JSCC_API size_t jscc_decoder_pool_threads(const jscc_decoder_pool *pool);

/**
 * Gives the pool's first decoder. The others copy its settings before each batch.
 * @param pool The pool.
 * @return The decoder, which belongs to the pool.
 */
JSCC_API jscc_decoder *jscc_decoder_pool_first(jscc_decoder_pool *pool);

/**
 * Decodes a batch, and returns when all of it is done. The results do not depend on the threads.
 * @param pool The pool.
 * @param batch The inputs, and where the outputs go.
 */
JSCC_API void jscc_decoder_pool_run(jscc_decoder_pool *pool, const jscc_batch *batch);

/** Another name for jscc_decoder_pool. */
typedef struct jscc_team jscc_team;

/**
 * Is the same as jscc_decoder_pool_create().
 * @param code The code, which must outlive the result.
 * @param settings The settings, which are copied.
 * @param threads The number of threads, or 0 for one on each core.
 * @param[out] error Receives the cause of a failure.
 * @return A pool for jscc_team_destroy(), or NULL.
 */
JSCC_API jscc_team *jscc_team_create(const jscc_code *code, const jscc_decoder_settings *settings,
                                     int threads, jscc_error *error);

/**
 * Is the same as jscc_decoder_pool_destroy().
 * @param team The pool, or NULL.
 */
JSCC_API void jscc_team_destroy(jscc_team *team);

/**
 * Is the same as jscc_decoder_pool_threads().
 * @param team The pool.
 * @return The number of its threads.
 */
JSCC_API size_t jscc_team_threads(const jscc_team *team);

/**
 * Is the same as jscc_decoder_pool_first().
 * @param team The pool.
 * @return The decoder, which belongs to the pool.
 */
JSCC_API jscc_decoder *jscc_team_leader(jscc_team *team);

/**
 * Is the same as jscc_decoder_pool_run().
 * @param team The pool.
 * @param batch The inputs, and where the outputs go.
 */
JSCC_API void jscc_team_run(jscc_team *team, const jscc_batch *batch);

JSCC_END_DECLS
#endif
