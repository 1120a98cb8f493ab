/* The stream decoder block. */
#include <gnuradio/jscc/decoder.h>

#include "frame_decoder.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

namespace gr::jscc {

class decoder_impl final : public frame_decoder<decoder> {
public:
    decoder_impl(const shared_code &code, const jscc_decoder_settings &settings, int threads)
        : block("jscc_decoder", io_signature::make(1, 2, sizeof(float)),
                io_signature::makev(1, 2, {1, sizeof(float)})),
          frame_decoder(code, settings, threads, 0)
    {
    }

    void forecast(int noutput_items, gr_vector_int &required) override
    {
        frame_decoder::forecast(noutput_items, required);
        /* If the priors have ended, none are required, so that the scheduler calls the block once
         * more and it can report that. */
        if (required.size() > 1)
            required[1] = have_priors_ended() ? 0 : static_cast<int>(required[0] / d_in * d_out);
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input, gr_vector_void_star &output) override
    {
        d_priors = input.size() > 1 ? static_cast<const float *>(input[1]) : nullptr;
        if (!d_priors)
            return frame_decoder::general_work(noutput_items, ninput_items, input, output);
        const int room = std::min(noutput_items, ninput_items[1]);
        if (room < static_cast<int>(d_out))
            return have_priors_ended() ? end_without_priors(ninput_items[0]) : 0;
        const int produced = frame_decoder::general_work(room, ninput_items, input, output);
        consume(1, produced);
        return produced;
    }

private:
    size_t work_frames(const void *input, size_t from, size_t frames, gr_vector_void_star &output,
                       size_t to) override
    {
        decode(static_cast<const float *>(input) + from, d_priors ? d_priors + to : nullptr, frames,
               output, to);
        return frames;
    }

    bool have_priors_ended() const
    {
        const auto reader = detail()->input(1);
        return reader->done() && reader->items_available() < static_cast<int>(d_out);
    }

    int end_without_priors(size_t waiting_llrs)
    {
        const uint64_t frames = (nitems_read(0) + waiting_llrs) / d_in;
        d_logger->error("the priors ended after {} values, but the LLRs have at least {} frames, "
                        "which need {}: k = {} for each",
                        nitems_read(1) + detail()->input(1)->items_available(), frames,
                        frames * d_out, d_out);
        return WORK_DONE;
    }

    const float *d_priors = nullptr; /* of this call's first frame */
};

decoder::sptr decoder::make(const shared_code &code, const jscc_decoder_settings &settings,
                            int threads)
{
    return gnuradio::make_block_sptr<decoder_impl>(code, settings, threads);
}

decoder::sptr decoder::make(const shared_code &code, double p, int max_iterations,
                            const std::string &algorithm, int threads)
{
    return make(code, decoder_settings(p, max_iterations, algorithm), threads);
}

} // namespace gr::jscc
