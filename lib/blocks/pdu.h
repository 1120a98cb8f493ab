/* Reading PDUs of bytes. */
#ifndef JSCC_BLOCKS_PDU_H
#define JSCC_BLOCKS_PDU_H

#include <gnuradio/jscc/tags.h>
#include <pmt/pmt.h>

#include <stdexcept>

namespace gr::jscc {

/* Returns the bytes of a PDU, or of a bare vector. Throws for any other message. */
inline const uint8_t *pdu_bytes(const pmt::pmt_t &pdu, size_t &length)
{
    const pmt::pmt_t payload = pmt::is_pair(pdu) ? pmt::cdr(pdu) : pdu;
    if (!pmt::is_u8vector(payload))
        throw std::invalid_argument("it is not a PDU of bytes (a u8vector)");
    return pmt::u8vector_elements(payload, length);
}

/* Returns the entries of a PDU's metadata that become tags for a radio. */
inline std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> radio_commands_of(const pmt::pmt_t &pdu)
{
    std::vector<std::pair<pmt::pmt_t, pmt::pmt_t>> commands;
    const pmt::pmt_t metadata = pmt::is_pair(pdu) ? pmt::car(pdu) : pmt::PMT_NIL;
    for (const char *name : tags::radio_commands)
        if (const pmt::pmt_t key = pmt::mp(name);
            pmt::is_dict(metadata) && pmt::dict_has_key(metadata, key))
            commands.emplace_back(key, pmt::dict_ref(metadata, key, pmt::PMT_NIL));
    return commands;
}

inline pmt::pmt_t make_pdu(const pmt::pmt_t &metadata, const uint8_t *bytes, size_t length)
{
    return pmt::cons(metadata,
                     length > 0 ? pmt::init_u8vector(length, bytes) : pmt::make_u8vector(0, 0));
}

} // namespace gr::jscc

#endif
