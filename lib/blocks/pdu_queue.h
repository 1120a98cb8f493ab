/* The PDUs that wait to be sent. */
#ifndef JSCC_BLOCKS_PDU_QUEUE_H
#define JSCC_BLOCKS_PDU_QUEUE_H

#include <gnuradio/logger.h>
#include <pmt/pmt.h>

#include <deque>
#include <utility>

namespace gr::jscc {

/* Message ports cannot slow their sender down. So this queue warns when it grows, and drops new
 * PDUs before memory runs out. */
class pdu_queue {
public:
    bool empty() const { return d_pdus.empty(); }
    uint64_t dropped() const { return d_dropped; }

    /* PDUs that were queued before the flowgraph started are not `live`, and are all kept. */
    void push(const pmt::pmt_t &pdu, bool live, gr::logger &log)
    {
        if (live && d_bytes > most_bytes) {
            /* This logs the 1st, the 2nd, the 4th, and so on. */
            if (++d_dropped, (d_dropped & (d_dropped - 1)) == 0)
                log.warn("{} PDUs were dropped, because {} MB are waiting", d_dropped,
                         d_bytes >> 20);
            return;
        }
        const bool is_long =
            d_pdus.size() >= many_pdus || (d_pdus.size() > 1 && d_bytes > many_bytes);
        if (live && is_long && !std::exchange(d_has_warned, true))
            log.warn("PDUs come faster than they can be sent: {} are waiting, and beyond {} MB new "
                     "ones are dropped",
                     d_pdus.size(), most_bytes >> 20);
        d_pdus.push_back(pdu);
        d_bytes += bytes_of(pdu);
    }

    pmt::pmt_t pop()
    {
        pmt::pmt_t pdu = d_pdus.front();
        d_pdus.pop_front();
        d_bytes -= bytes_of(pdu);
        d_has_warned &= !d_pdus.empty();
        return pdu;
    }

private:
    static constexpr size_t many_pdus = 1000;
    static constexpr size_t many_bytes = size_t{32} << 20;
    static constexpr size_t most_bytes = size_t{256} << 20;

    static size_t bytes_of(const pmt::pmt_t &pdu)
    {
        constexpr size_t overhead = 256;
        const pmt::pmt_t payload = pmt::is_pair(pdu) ? pmt::cdr(pdu) : pdu;
        return overhead + (pmt::is_u8vector(payload) ? pmt::length(payload) : 0);
    }

    std::deque<pmt::pmt_t> d_pdus;
    size_t d_bytes = 0;
    uint64_t d_dropped = 0;
    bool d_has_warned = false;
};

} // namespace gr::jscc

#endif
