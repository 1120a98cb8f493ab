/* The bursts of link format 3, each of which is as long as its packet needs.
 *
 * All symbols are +1 or -1, so a burst looks the same with I and Q swapped. The preamble comes
 * first. Among the frame's bits lie pilots, whose signs tell the packet's length. They are densest
 * at the start, where the receiver does not yet know the length or the carrier's drift.
 */
#ifndef JSCC_LINK_BURST_PACKETS_LAYOUT_H
#define JSCC_LINK_BURST_PACKETS_LAYOUT_H

#include "link/burst/layout.h"

#include <jscc/source_model.h>

typedef struct {
    uint64_t key;         /* of its pseudo-random sequences */
    size_t preamble;      /* in symbols; a multiple of 16 */
    size_t pilots[2];     /* so many have a period of 8 symbols, then of 16; the rest have 32 */
    size_t bits_per_byte; /* of the frame, for each byte of the packet and of its CRC */
    size_t least_spacing; /* silence makes a shorter burst up to this, so that it is not held up */
} jscc_packet_description;

size_t jscc_packet_burst_bits(const jscc_packet_description *self, size_t length);

/* Returns the number of a burst's symbols, without its silence. */
size_t jscc_packet_burst_symbols(const jscc_packet_description *self, size_t length);

/* Returns the symbols from one burst's start to the next, if they come back to back. */
size_t jscc_packet_burst_spacing(const jscc_packet_description *self, size_t length);

/* Returns the index in the burst of a pilot. */
size_t jscc_pilot_position(const jscc_packet_description *self, size_t pilot);

/* Returns the number of pilots among a long burst's first `symbols`. */
size_t jscc_count_pilots(const jscc_packet_description *self, size_t symbols);

float jscc_preamble_symbol(const jscc_packet_description *self, size_t index);

/* Writes a length's first `count` pilots, `stride` apart. Those beyond its burst are 0. Returns the
 * number of the others. */
size_t jscc_write_pilots(const jscc_packet_description *self, size_t length, size_t count,
                         size_t stride, float *pilots);

/* Writes two values for each symbol. `known` gets the preamble and the pilots, and `scrambler` what
 * is sent for a frame's bit 1. Each is 0 where the other is not. */
void jscc_packet_burst_fill(const jscc_packet_description *self, size_t length, float *known,
                            float *scrambler);

#endif
