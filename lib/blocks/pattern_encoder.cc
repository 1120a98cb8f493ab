/* The block that sends the test pattern. */
#include <gnuradio/jscc/pattern_encoder.h>

#include "frame_block.h"
#include "stream_encoder.h"

#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

class pattern_encoder_impl final : public pattern_encoder, public serial_frame_block {
public:
    explicit pattern_encoder_impl(const shared_code &code)
        : block("jscc_pattern_encoder", io_signature::make(1, 1, 1), io_signature::make(1, 1, 1)),
          d_encoder(code)
    {
        set_frames(jscc_code_k(code.get()), jscc_packed_frame_bits(code.get()));
    }

private:
    void work_frame(const void *input, size_t from, gr_vector_void_star &output, size_t to) override
    {
        /* The source's own count also holds after a restart has dropped some frames. */
        get_tags_in_window(d_tags, 0, from, from + 1, d_frame_key);
        if (!d_tags.empty() && pmt::is_uint64(d_tags[0].value))
            d_next = pmt::to_uint64(d_tags[0].value);
        uint8_t *frame = static_cast<uint8_t *>(output[0]) + to;
        jscc_pattern_word_write(d_next++, frame);
        if (const char *fault = d_encoder.run(static_cast<const uint8_t *>(input) + from,
                                              frame + JSCC_MODE_WORD_BITS, *d_logger))
            add_item_tag(0, nitems_written(0) + to, pmt::mp(fault), pmt::PMT_T);
    }

    stream_encoder d_encoder;
    const pmt::pmt_t d_frame_key = pmt::mp(tags::frame);
    std::vector<tag_t> d_tags;
    uint64_t d_next = 0;
};

pattern_encoder::sptr pattern_encoder::make(const shared_code &code)
{
    return gnuradio::make_block_sptr<pattern_encoder_impl>(code.fixed());
}

} // namespace gr::jscc
