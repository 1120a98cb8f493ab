/* The codes of link format 3: two MacKay-Neal protographs, lifted for each length of packet. They
 * suit any prior, from random bits to almost known ones. docs/link-format.md has the lifting. */
#ifndef JSCC_LDPC_PACKET_CODE_H
#define JSCC_LDPC_PACKET_CODE_H

#include "ldpc/protograph.h"

#include <jscc/code.h>

enum {
    /* A packet's code has this many block columns of source bits, so its circulant is the number of
     * bytes in the packet and its CRC. */
    JSCC_PACKET_SOURCE_COLUMNS = 8,
    JSCC_PACKET_CRC_BYTES = 4
};

/* Returns whether a name begins as those of these codes do: "packet-quarter:K" or "packet-half:K".
 */
bool jscc_is_packet_code_name(const char *name);
jscc_code *jscc_packet_code_open_named(const char *name, jscc_error *error);

/* Opens the code with 2 or 4 channel bits for each source bit, for a packet of `length` bytes. */
jscc_code *jscc_packet_code_open(size_t expansion, size_t length, jscc_error *error);

/* Lifts a protograph with two source columns. Many seeds give a matrix that cannot encode. */
jscc_code *jscc_packet_code_lift(const jscc_protograph *protograph, size_t length, unsigned seed,
                                 jscc_error *error);

#endif
