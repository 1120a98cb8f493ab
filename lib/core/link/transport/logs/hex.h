/* One line of a log in hex. */
#ifndef JSCC_LINK_TRANSPORT_LOGS_HEX_H
#define JSCC_LINK_TRANSPORT_LOGS_HEX_H

#include <jscc/packet_log.h>

/* Reads a line, which it may change, and writes the packet's bytes over its start. A line without
 * a packet, such as a comment, gives NULL for the bytes. */
bool jscc_parse_hex_line(char *line, jscc_logged_packet *packet, jscc_error *error);

#endif
