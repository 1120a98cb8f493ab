/* Decodes a packed frame's codeword in any mode of either link format, on one or more threads. */
#ifndef JSCC_LINK_MESSAGE_MODE_DECODER_H
#define JSCC_LINK_MESSAGE_MODE_DECODER_H

#include <jscc/packing.h>

typedef struct jscc_mode_decoder jscc_mode_decoder;

/* `code` has a fixed rate, and must outlive the result. If "auto:K" uses it, the decoder also has
 * the codes of link format 2. `p` is the link's, for format 1. It starts with one thread. */
jscc_mode_decoder *jscc_mode_decoder_create(const jscc_code *code, double p,
                                            const jscc_decoder_settings *settings,
                                            jscc_error *error);
void jscc_mode_decoder_destroy(jscc_mode_decoder *self);

/* Makes decoders for this many threads, unless it has them. */
bool jscc_mode_decoder_add_threads(jscc_mode_decoder *self, size_t threads, jscc_error *error);

/* Returns the decoder whose iteration limit all others follow. */
jscc_decoder *jscc_mode_decoder_first(const jscc_mode_decoder *self);

/* Turns a codeword's LLRs into k source bits, and returns the iterations that this took. `word`
 * names a mode that the code has. Calls with different `thread` may run at the same time. */
int jscc_mode_decoder_run(const jscc_mode_decoder *self, size_t thread, unsigned word,
                          const float *llrs, uint8_t *bits);

#endif
