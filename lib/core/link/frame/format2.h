/* Between a payload and the source bits in link format 2: the CRC, the scrambler and the
 * distribution matcher. */
#ifndef JSCC_LINK_FRAME_FORMAT2_H
#define JSCC_LINK_FRAME_FORMAT2_H

#include "link/frame/bytes.h"

#include <jscc/modes.h>

static inline size_t jscc_format2_payload_bytes(const jscc_mode *mode)
{
    return mode->bytes - JSCC_CRC_BYTES;
}

/* These turn a payload into k source bits, and back. Reading returns whether the weight and the CRC
 * are right. */
void jscc_format2_write(const jscc_mode *mode, const uint8_t *payload, uint8_t *bits);
bool jscc_format2_read(const jscc_mode *mode, const uint8_t *bits, uint8_t *payload);

#endif
