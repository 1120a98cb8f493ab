/* The CRC-32 of IEEE 802.3, on frames and on the blocks of a message. */
#ifndef JSCC_LINK_FRAME_CHECKSUM_H
#define JSCC_LINK_FRAME_CHECKSUM_H

#include "link/frame/bytes.h"

/* Writes the CRC-32 of `length` bytes to `crc`, as JSCC_CRC_BYTES big-endian bytes. */
void jscc_crc_write(const uint8_t *bytes, size_t length, uint8_t *crc);

/* Returns whether `crc` holds what jscc_crc_write() would write. */
bool jscc_crc_holds(const uint8_t *bytes, size_t length, const uint8_t *crc);

/* Returns the CRC-32 of a frame's signalling word, as one byte, followed by `length` bytes. */
uint32_t jscc_frame_crc(unsigned word, const uint8_t *bytes, size_t length);

#endif
