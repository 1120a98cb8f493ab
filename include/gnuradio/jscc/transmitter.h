/* The block that sends PDUs as bursts. */
#ifndef GNURADIO_JSCC_TRANSMITTER_H
#define GNURADIO_JSCC_TRANSMITTER_H

#include <gnuradio/hier_block2.h>
#include <gnuradio/jscc/pdu_encoder.h>
#include <gnuradio/jscc/shared_code.h>
#include <jscc/packing.h>

namespace gr::jscc {

/* PDUs on the port "in", and complex samples out: a pdu_encoder and a burst_modulator. */
class JSCC_API transmitter : virtual public gr::hier_block2 {
public:
    using sptr = std::shared_ptr<transmitter>;

    static sptr make(const shared_code &code, double p = JSCC_P_DESIGN,
                     double samples_per_symbol = 2, double peak = 0.7, uint64_t passes = 1);
    static sptr make(const shared_code &code, const jscc_packer_settings &settings,
                     double samples_per_symbol = 2, double peak = 0.7, uint64_t passes = 1);

    /* As the pdu_encoder has it. */
    virtual void set_snr_db(double snr_db) = 0;

    /* Returns the block inside that takes the PDUs. */
    virtual pdu_encoder::sptr encoder() const = 0;
};

} // namespace gr::jscc

#endif
