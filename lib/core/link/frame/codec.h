/* What the link needs of the frame codec, beyond jscc/frame.h. */
#ifndef JSCC_LINK_FRAME_CODEC_H
#define JSCC_LINK_FRAME_CODEC_H

#include <jscc/frame.h>

/* Creates a codec for another thread. It shares the modes and codes of `original`, which must
 * outlive it. */
jscc_frame_codec *jscc_frame_codec_clone(const jscc_frame_codec *original, jscc_error *error);

/* Makes a mode's encoder, so that encoding in that mode cannot fail for want of it. */
bool jscc_frame_codec_prepare(jscc_frame_codec *codec, const jscc_frame_mode *mode,
                              jscc_error *error);

/* Returns the decoder of link format 1, whose settings the codec was created with. */
jscc_decoder *jscc_frame_codec_decoder(const jscc_frame_codec *codec);

/* Decodes a frame that jscc_frame_codec_decode() would accept, with this iteration limit. */
void jscc_frame_codec_run(jscc_frame_codec *codec, const jscc_frame_mode *mode, int max_iterations,
                          jscc_frame_decoding *frame);

#endif
