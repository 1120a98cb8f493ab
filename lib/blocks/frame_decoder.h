/* The base of blocks that decode a stream of frames to their source bits. */
#ifndef JSCC_BLOCKS_FRAME_DECODER_H
#define JSCC_BLOCKS_FRAME_DECODER_H

#include "frame_block.h"
#include "locked_decoder.h"
#include "restart_watch.h"

#include <gnuradio/jscc/tags.h>

namespace gr::jscc {

template <class Interface>
class frame_decoder : public Interface, public frame_block, public locked_decoder {
public:
    void set_p(double p) override { change_p(p); }

    bool start() override
    {
        d_restarts.start();
        return frame_block::start();
    }

protected:
    /* Each frame's codeword comes after `skipped` other LLRs. */
    frame_decoder(const shared_code &code, const jscc_decoder_settings &settings, int threads,
                  size_t skipped)
        : d_code(code), d_pool(checked(jscc_decoder_pool_create, d_code.get(), &settings, threads))
    {
        set_frames(skipped + jscc_code_n(d_code.get()), jscc_code_k(d_code.get()), this->threads());
    }

    size_t threads() const { return jscc_decoder_pool_threads(d_pool.get()); }

    bool latest_checks_hold() const { return d_results.back().checks_hold; }

    /* Decodes codewords that lie end to end, to item `to` of the outputs. `priors` is null, or has
     * k for each. */
    void decode(const float *llrs, const float *priors, size_t frames, gr_vector_void_star &output,
                size_t to)
    {
        const auto lock = lock_for_frame();
        d_results.resize(frames);
        float *soft = output.size() > 1 ? static_cast<float *>(output[1]) + to : nullptr;
        const jscc_batch batch = {
            frames,           llrs, priors, static_cast<uint8_t *>(output[0]) + to, soft,
            d_results.data(), true, nullptr};
        jscc_decoder_pool_run(d_pool.get(), &batch);
        for (const jscc_decode_result &result : d_results)
            d_restarts.add_frame(result.checks_hold, *d_logger);
        for (unsigned port = 0; port < output.size(); port++) {
            uint64_t offset = nitems_written(port) + to;
            for (const jscc_decode_result &result : d_results) {
                add_item_tag(port, offset, d_checks_hold_key, pmt::from_bool(result.checks_hold));
                add_item_tag(port, offset, d_iterations_key, pmt::from_long(result.iterations));
                add_item_tag(port, offset, d_p_key, pmt::from_double(result.p));
                offset += d_out;
            }
        }
    }

private:
    jscc_decoder *core_decoder() const override { return jscc_decoder_pool_first(d_pool.get()); }

    const shared_code d_code;
    const std::unique_ptr<jscc_decoder_pool, destroyer<jscc_decoder_pool_destroy>> d_pool;
    std::vector<jscc_decode_result> d_results;
    restart_watch d_restarts;
    const pmt::pmt_t d_checks_hold_key = pmt::mp(tags::checks_hold);
    const pmt::pmt_t d_iterations_key = pmt::mp(tags::iterations);
    const pmt::pmt_t d_p_key = pmt::mp(tags::p);
};

} // namespace gr::jscc

#endif
