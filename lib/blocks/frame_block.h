/* The base of blocks that turn each frame of their input into one frame of output. */
#ifndef JSCC_BLOCKS_FRAME_BLOCK_H
#define JSCC_BLOCKS_FRAME_BLOCK_H

#include <gnuradio/block.h>

#include <algorithm>

namespace gr::jscc {

class frame_block : virtual public gr::block {
public:
    void forecast(int noutput_items, gr_vector_int &required) override
    {
        required[0] = static_cast<int>(std::max<size_t>(noutput_items / d_out, 1) * d_in);
    }

    int general_work(int noutput_items, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input, gr_vector_void_star &output) override
    {
        const size_t frames = std::min(noutput_items / d_out, ninput_items[0] / d_in);
        const size_t kept = work_frames(input[0], frames, output);
        consume_each(static_cast<int>(frames * d_in));
        return static_cast<int>(kept * d_out);
    }

    /* The buffers exist by now; see ask_for_large_buffers(). */
    bool start() override
    {
        set_output_multiple(static_cast<int>(d_out));
        return true;
    }

    bool stop() override
    {
        ask_for_large_buffers();
        return true;
    }

protected:
    /* Takes all frames that are at hand, and returns how many it has put out. */
    virtual size_t work_frames(const void *input, size_t frames, gr_vector_void_star &output) = 0;

    /* `frames_at_once` is how many it could work on at the same time. */
    void set_frames(size_t items_in, size_t items_out, size_t frames_at_once = 1)
    {
        d_at_once = frames_at_once;
        d_in = items_in;
        d_out = items_out;
        set_relative_rate(d_out, d_in);
        ask_for_large_buffers();
    }

    size_t d_in = 1;
    size_t d_out = 1;

private:
    /* GNU Radio's default buffers hold two frames, which are over before a neighbour's thread has
     * woken. A block can size its input buffer only through its output multiple. So that is large
     * while buffers are made, and one frame while running, which lets the last frame out. */
    void ask_for_large_buffers()
    {
        constexpr size_t items = 1 << 16;
        const size_t frames = std::max<size_t>(items / std::max(d_in, d_out), 1) *
                              (d_at_once > 1 ? 4 * d_at_once : 1);
        constexpr size_t most_items = 1 << 24;
        const size_t most = std::max<size_t>(most_items / std::max(d_in, d_out), 1);
        set_output_multiple(static_cast<int>(std::min(frames, most) * d_out));
    }

    size_t d_at_once = 1;
};

/* For a block that has one frame of output for each, one after another. */
class serial_frame_block : public frame_block {
protected:
    /* Reads a frame from item `from` of the input, and writes one from item `to` of the outputs. */
    virtual void work_frame(const void *input, size_t from, gr_vector_void_star &output,
                            size_t to) = 0;

private:
    size_t work_frames(const void *input, size_t frames, gr_vector_void_star &output) final
    {
        for (size_t frame = 0; frame < frames; frame++)
            work_frame(input, frame * d_in, output, frame * d_out);
        return frames;
    }
};

} // namespace gr::jscc

#endif
