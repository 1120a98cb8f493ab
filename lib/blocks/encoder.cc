/* The stream encoder block. */
#include <gnuradio/jscc/encoder.h>

#include "frame_block.h"
#include "stream_encoder.h"

namespace gr::jscc {

class encoder_impl final : public encoder, public serial_frame_block {
public:
    explicit encoder_impl(const shared_code &code)
        : block("jscc_encoder", io_signature::make(1, 1, 1), io_signature::make(1, 1, 1)),
          d_encoder(code)
    {
        set_frames(jscc_code_k(code.get()), jscc_code_n(code.get()));
    }

private:
    void work_frame(const void *input, size_t from, gr_vector_void_star &output, size_t to) override
    {
        if (nitems_written(0) + to == 0)
            add_item_tag(0, 0, pmt::mp(tags::code_rate),
                         pmt::from_double(static_cast<double>(d_in) / static_cast<double>(d_out)));
        if (const char *fault = d_encoder.run(static_cast<const uint8_t *>(input) + from,
                                              static_cast<uint8_t *>(output[0]) + to, *d_logger))
            add_item_tag(0, nitems_written(0) + to, pmt::mp(fault), pmt::PMT_T);
    }

    stream_encoder d_encoder;
};

encoder::sptr encoder::make(const shared_code &code)
{
    return gnuradio::make_block_sptr<encoder_impl>(code);
}

} // namespace gr::jscc
