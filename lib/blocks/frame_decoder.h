/* The base of blocks that decode a stream of frames to their source bits. */
#ifndef JSCC_BLOCKS_FRAME_DECODER_H
#define JSCC_BLOCKS_FRAME_DECODER_H

#include "frame_block.h"
#include "locked_decoder.h"

#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

/* Decodes frames whose codeword comes after `skipped` other LLRs. */
template <class Interface>
class frame_decoder : public Interface, public frame_block, public locked_decoder {
public:
    void set_p(double p) override { change_p(p); }

protected:
    frame_decoder(const shared_code &code, const jscc_decoder_settings &settings, size_t skipped)
        : d_code(code), d_decoder(create_decoder(d_code.get(), settings)), d_skipped(skipped)
    {
        set_frames(skipped + jscc_code_n(d_code.get()), jscc_code_k(d_code.get()));
    }

    void work_frame(const void *input, size_t from, gr_vector_void_star &output, size_t to) override
    {
        const auto lock = lock_for_frame();
        const float *llrs = static_cast<const float *>(input) + from + d_skipped;
        const jscc_decode_result result = jscc_decoder_run(d_decoder.get(), llrs, nullptr,
                                                           static_cast<uint8_t *>(output[0]) + to);
        if (output.size() > 1)
            jscc_decoder_llrs(d_decoder.get(), static_cast<float *>(output[1]) + to);
        for (unsigned port = 0; port < output.size(); port++) {
            const uint64_t offset = nitems_written(port) + to;
            add_item_tag(port, offset, d_checks_hold_key, pmt::from_bool(result.checks_hold));
            add_item_tag(port, offset, d_iterations_key, pmt::from_long(result.iterations));
            add_item_tag(port, offset, d_p_key, pmt::from_double(result.p));
        }
    }

private:
    jscc_decoder *core_decoder() const override { return d_decoder.get(); }

    const shared_code d_code;
    const owned_decoder d_decoder;
    const size_t d_skipped;
    const pmt::pmt_t d_checks_hold_key = pmt::mp(tags::checks_hold);
    const pmt::pmt_t d_iterations_key = pmt::mp(tags::iterations);
    const pmt::pmt_t d_p_key = pmt::mp(tags::p);
};

} // namespace gr::jscc

#endif
