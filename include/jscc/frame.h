/**
 * @file
 * The frame codec, which turns a payload into a frame, and a frame's LLRs back into the payload.
 *
 * It is the middle layer of the link, and knows of neither samples nor messages. A frame is a mode
 * word and a codeword, and the codeword holds a CRC-32 and the payload. docs/link-format.md has
 * the details. A codec belongs to one thread at a time.
 */
#ifndef JSCC_FRAME_H
#define JSCC_FRAME_H

#include <jscc/packing.h>

JSCC_BEGIN_DECLS

/** The number of different mode words. */
#define JSCC_MODE_WORDS 256

/** One way to code a frame. */
typedef struct {
    int format;            /**< The link format that it belongs to. */
    unsigned word;         /**< The number of the mode word that names it. */
    const jscc_code *code; /**< Its code, which belongs to the codec. */
    size_t payload_bytes;  /**< The bytes that a frame carries, without its CRC. */
    size_t frame_bits;     /**< The channel bits of a frame, with its mode word. */

    /**
     * In format 1, the most ones that the mode is meant for in the payload after its header. In
     * format 2, the exact number of ones that the distribution matcher makes of any payload.
     */
    size_t weight;

    /**
     * Whether the decoder takes a prior and gives an extrinsic LLR for each bit of the payload.
     * That needs an LDPC code whose source bits are the payload's own, so format 2 has neither.
     */
    bool takes_priors;

    const jscc_mode *rate; /**< Its row of jscc_mode_get() in format 2, or else NULL. */
} jscc_frame_mode;

/** Encodes and decodes single frames, in any mode of one code. */
typedef struct jscc_frame_codec jscc_frame_codec;

/**
 * Creates a codec. It has the modes of link format 1. It also has those of format 2 if the code is
 * "auto:K", or has the fingerprint of "jc04:K".
 * @param code The code, which must outlive the result.
 * @param p The p of format 1, or JSCC_P_DESIGN.
 * @param settings Those of its decoders, whose `p` is not used; or NULL if it will only encode.
 * @param[out] error Receives the cause of a failure.
 * @return A codec for jscc_frame_codec_destroy(), or NULL.
 */
JSCC_API jscc_frame_codec *jscc_frame_codec_create(const jscc_code *code, double p,
                                                   const jscc_decoder_settings *settings,
                                                   jscc_error *error);

/**
 * Frees a codec.
 * @param codec The codec, or NULL.
 */
JSCC_API void jscc_frame_codec_destroy(jscc_frame_codec *codec);

/**
 * Looks up a mode.
 * @param codec The codec.
 * @param word The number of its mode word, below JSCC_MODE_WORDS.
 * @return The mode, which belongs to the codec; or NULL if the codec has none by that number.
 */
JSCC_API const jscc_frame_mode *jscc_frame_codec_mode(const jscc_frame_codec *codec, unsigned word);

/**
 * Decodes a frame's mode word.
 * @param codec The codec.
 * @param llrs The frame's LLRs. It reads the first JSCC_MODE_WORD_BITS.
 * @return The likeliest of the codec's modes.
 */
JSCC_API const jscc_frame_mode *jscc_frame_codec_detect(const jscc_frame_codec *codec,
                                                        const float *llrs);

/**
 * Encodes a frame. The first frame of each code allocates its encoder.
 * @param codec The codec.
 * @param mode One of its modes.
 * @param payload The mode's `payload_bytes`. In format 1 they begin with a header that states how
 *     many of the others are in use, and the rest must be zeros.
 * @param[out] channel The mode's `frame_bits`, one a byte.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded. The status is JSCC_DOES_NOT_FIT if a polar code cannot compress the
 *     payload in this mode.
 */
JSCC_API bool jscc_frame_codec_encode(jscc_frame_codec *codec, const jscc_frame_mode *mode,
                                      const uint8_t *payload, uint8_t *channel, jscc_error *error);

/** The inputs and outputs of decoding one frame. The arrays are the caller's. */
typedef struct {
    const float *llrs; /**< The mode's `frame_bits` channel LLRs. */

    /**
     * A prior LLR for each bit of the payload, most significant first, in place of the mode's own;
     * or NULL. The CRC never has a prior, so it still shows whether the frame was heard.
     */
    const float *priors;

    /** Receives the payload. It is the best guess in format 1 even if the frame is not good. */
    uint8_t *payload;

    /** Receives what the channel and the code say of each bit of the payload, unless it is NULL. */
    float *extrinsics;

    bool good;        /**< Receives the verdict: whether the CRC holds. */
    bool checks_hold; /**< Receives whether decoding ended on a codeword. */
    int iterations;   /**< Receives the decoder's iterations. */
} jscc_frame_decoding;

/**
 * Decodes a frame in one mode. It allocates no memory.
 * @param codec The codec.
 * @param mode One of its modes.
 * @param[in,out] frame The frame.
 * @param[out] error Receives the cause of a failure.
 * @return False if the codec only encodes, or if the mode takes no priors and `frame` has priors or
 *     asks for extrinsics. A frame that is not good is no failure.
 */
JSCC_API bool jscc_frame_codec_decode(jscc_frame_codec *codec, const jscc_frame_mode *mode,
                                      jscc_frame_decoding *frame, jscc_error *error);

JSCC_END_DECLS
#endif
