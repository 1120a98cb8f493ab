/* The stream decoder block. */
#include <gnuradio/jscc/decoder.h>

#include "frame_decoder.h"

namespace gr::jscc {

class decoder_impl final : public frame_decoder<decoder> {
public:
    decoder_impl(const shared_code &code, const jscc_decoder_settings &settings, int threads)
        : block("jscc_decoder", io_signature::make(1, 1, sizeof(float)),
                io_signature::makev(1, 2, {1, sizeof(float)})),
          frame_decoder(code, settings, threads, 0)
    {
    }

private:
    size_t work_frames(const void *input, size_t from, size_t frames, gr_vector_void_star &output,
                       size_t to) override
    {
        decode(static_cast<const float *>(input) + from, frames, output, to);
        return frames;
    }
};

decoder::sptr decoder::make(const shared_code &code, double p, int max_iterations,
                            const std::string &algorithm, int threads)
{
    return gnuradio::make_block_sptr<decoder_impl>(
        code, decoder_settings(p, max_iterations, algorithm), threads);
}

} // namespace gr::jscc
