/* The checks on a message's contents, which both link formats use. */
#ifndef JSCC_LINK_MESSAGE_CHECKSUM_H
#define JSCC_LINK_MESSAGE_CHECKSUM_H

#include "link/message/bytes.h"

enum {
    JSCC_DIGEST_BYTES = 3
};

/* Returns a 24-bit hash of a message, which keeps apart the frames of different messages. It is not
 * a CRC, because all files that end in their own CRC have the same one. */
uint32_t jscc_message_digest(const uint8_t *message, size_t length);

/* Writes the CRC-32 of `length` bytes to `crc`, as JSCC_CRC_BYTES big-endian bytes. */
void jscc_crc_write(const uint8_t *bytes, size_t length, uint8_t *crc);

/* Returns whether `crc` holds what jscc_crc_write() would write. */
bool jscc_crc_holds(const uint8_t *bytes, size_t length, const uint8_t *crc);

/* Returns the CRC-32 of a frame's mode word number, as one byte, followed by `length` bytes. */
uint32_t jscc_frame_crc(unsigned word, const uint8_t *bytes, size_t length);

#endif
