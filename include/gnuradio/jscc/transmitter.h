/* The block that sends PDUs as bursts. */
#ifndef GNURADIO_JSCC_TRANSMITTER_H
#define GNURADIO_JSCC_TRANSMITTER_H

#include <gnuradio/hier_block2.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/packing.h>

namespace gr::jscc {

/* PDUs on the port "in", and complex samples out: a pdu_encoder and a burst_modulator. */
class JSCC_API transmitter : virtual public gr::hier_block2 {
public:
    using sptr = std::shared_ptr<transmitter>;

    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     double samples_per_symbol = 2, double peak = 0.7, uint64_t passes = 1);
};

} // namespace gr::jscc

#endif
