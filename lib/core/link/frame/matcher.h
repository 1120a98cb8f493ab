/* A constant-composition distribution matcher (Schulte and Böcherer). It maps each string of bytes
 * to its own word of k source bits with exactly a mode's Hamming weight. That is the source that
 * the code was designed for. */
#ifndef JSCC_LINK_FRAME_MATCHER_H
#define JSCC_LINK_FRAME_MATCHER_H

#include <jscc/modes.h>
#include <stdint.h>

/* Turns mode->bytes bytes into mode->k bits, one a byte. */
void jscc_match(const jscc_mode *mode, const uint8_t *bytes, uint8_t *bits);

/* Is the inverse of jscc_match(). Returns false, and writes nothing, if the bits have another
 * weight. */
bool jscc_dematch(const jscc_mode *mode, const uint8_t *bits, uint8_t *bytes);

#endif
