/* The modes of link format 3, each of which joins a kind of burst and a code. */
#ifndef JSCC_LINK_PACKET_MODES_H
#define JSCC_LINK_PACKET_MODES_H

#include "link/burst/packets/layout.h"
#include "link/frame/packet_codec.h"

#include <jscc/packets.h>

typedef struct {
    const char *name;
    jscc_packet_description burst;

    /* Below this Es/N0 its code does not decode, however well the packet is predicted. */
    double least_snr;
} jscc_packet_mode_row;

const jscc_packet_mode_row *jscc_packet_mode_at(jscc_packet_mode mode);

static inline jscc_packet_shape jscc_packet_shape_of(jscc_packet_mode mode, size_t length)
{
    return (jscc_packet_shape){jscc_packet_mode_at(mode)->burst.bits_per_byte / 8, length};
}

#endif
