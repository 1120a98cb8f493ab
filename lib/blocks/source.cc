/* The Bernoulli source block. */
#include <gnuradio/jscc/source.h>

#include "core.h"
#include "output_buffer.h"

#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

class source_impl final : public source {
public:
    source_impl(size_t frame_bits, double p, uint64_t seed, uint64_t frames)
        : sync_block("jscc_source", io_signature::make(0, 0, 0), io_signature::make(1, 1, 1)),
          d_source(checked(jscc_source_create, frame_bits, p, seed)),
          d_end(frames > 0 ? frames : UINT64_MAX), d_p(pmt::from_double(p))
    {
        set_output_multiple(static_cast<int>(frame_bits));
    }

    void set_p(double p) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        checked(jscc_source_set_p, d_source.get(), p);
        d_p = pmt::from_double(p);
    }

    bool check_topology(int /*ninputs*/, int noutputs) override
    {
        fit_output_buffers(*this, noutputs, output_multiple(), *d_logger);
        return true;
    }

    int work(int noutput_items, gr_vector_const_void_star & /*input*/,
             gr_vector_void_star &output) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        if (d_next == d_end)
            return WORK_DONE;
        int done = 0;
        for (; done + output_multiple() <= noutput_items && d_next < d_end;
             done += output_multiple()) {
            jscc_source_frame(d_source.get(), d_next, static_cast<uint8_t *>(output[0]) + done);
            add_item_tag(0, nitems_written(0) + done, d_frame_key, pmt::from_uint64(d_next++));
            add_item_tag(0, nitems_written(0) + done, d_p_key, d_p);
        }
        return done;
    }

private:
    const owned_source d_source;
    const uint64_t d_end;
    const pmt::pmt_t d_frame_key = pmt::mp(tags::frame);
    const pmt::pmt_t d_p_key = pmt::mp(tags::source_p);
    pmt::pmt_t d_p;
    uint64_t d_next = 0;
};

source::sptr source::make(size_t frame_bits, double p, uint64_t seed, uint64_t frames)
{
    return gnuradio::make_block_sptr<source_impl>(frame_bits, p, seed, frames);
}

} // namespace gr::jscc
