/* The base of blocks that turn each frame of their input into one frame of output. */
#ifndef JSCC_BLOCKS_FRAME_BLOCK_H
#define JSCC_BLOCKS_FRAME_BLOCK_H

#include "output_buffer.h"
#include "work_timer.h"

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
        const work_timer timer;
        size_t taken = 0;
        size_t kept = 0;
        do {
            const size_t batch = std::min(frames - taken, d_is_slow ? d_at_once : large_batch());
            kept += work_frames(input[0], taken * d_in, batch, output, kept * d_out);
            taken += batch;
        } while (taken < frames && !timer.has_run_out());
        d_is_slow = timer.has_run_out();
        if (tag_propagation_policy() == TPP_CUSTOM)
            pass_tags_on(taken, output.size());
        consume(0, static_cast<int>(taken * d_in));
        return static_cast<int>(kept * d_out);
    }

    bool check_topology(int /*ninputs*/, int noutputs) override
    {
        ask_for_large_buffers(fit_output_buffers(*this, noutputs, d_out, *d_logger));
        return true;
    }

    /* The buffers exist by now; see ask_for_large_buffers(). */
    bool start() override
    {
        set_output_multiple(static_cast<int>(d_out));
        return true;
    }

protected:
    /* Reads `frames` from item `from` of the input, and writes from item `to` of the outputs.
     * Returns the number of frames that it has written. */
    virtual size_t work_frames(const void *input, size_t from, size_t frames,
                               gr_vector_void_star &output, size_t to) = 0;

    /* `frames_at_once` is how many it could work on at the same time. */
    void set_frames(size_t items_in, size_t items_out, size_t frames_at_once = 1)
    {
        d_at_once = frames_at_once;
        d_in = items_in;
        d_out = items_out;
        set_relative_rate(d_out, d_in);
        set_tag_propagation_policy(TPP_CUSTOM);
    }

    size_t d_in = 1;
    size_t d_out = 1;

private:
    /* GNU Radio's default buffers hold two frames, which are over before a neighbour's thread has
     * woken. A block can size its input buffer only through its output multiple. So that is large
     * while buffers are made, and one frame while running, which lets the last frame out. */
    void ask_for_large_buffers(size_t most_frames)
    {
        constexpr size_t items = 1 << 16;
        const size_t frames = std::max<size_t>(items / std::max(d_in, d_out), 1) *
                              (d_at_once > 1 ? 4 * d_at_once : 1);
        constexpr size_t most_items = 1 << 24;
        const size_t most = std::max<size_t>(most_items / std::max(d_in, d_out), 1);
        set_output_multiple(static_cast<int>(std::min({frames, most, most_frames}) * d_out));
    }

    /* Returns the frames that a buffer should hold. Threads wait for each other at the end of a
     * batch, so they need many frames. */
    size_t large_batch() const { return d_at_once > 1 ? 16 * d_at_once : 1; }

    /* Propagates tags as GNU Radio would, but also scales the length of a tagged stream's packets.
     */
    void pass_tags_on(size_t frames, size_t outputs)
    {
        get_tags_in_window(d_passing, 0, 0, frames * d_in);
        for (tag_t &tag : d_passing) {
            const uint64_t place = ((tag.offset - nitems_read(0)) * d_out + d_in / 2) / d_in;
            if (tag.key == d_length_key && pmt::is_integer(tag.value))
                tag.value = pmt::from_long(pmt::to_long(tag.value) * static_cast<long>(d_out) /
                                           static_cast<long>(d_in));
            for (unsigned port = 0; port < outputs; port++) {
                tag.offset = nitems_written(port) + std::min<uint64_t>(place, frames * d_out - 1);
                add_item_tag(port, tag);
            }
        }
    }

    const pmt::pmt_t d_length_key = pmt::mp("packet_len");
    size_t d_at_once = 1;
    bool d_is_slow = true;
    std::vector<tag_t> d_passing;
};

/* For a block that has one frame of output for each, one after another. */
class serial_frame_block : public frame_block {
protected:
    /* Reads a frame from item `from` of the input, and writes one from item `to` of the outputs. */
    virtual void work_frame(const void *input, size_t from, gr_vector_void_star &output,
                            size_t to) = 0;

private:
    size_t work_frames(const void *input, size_t from, size_t frames, gr_vector_void_star &output,
                       size_t to) final
    {
        for (size_t frame = 0; frame < frames; frame++)
            work_frame(input, from + frame * d_in, output, to + frame * d_out);
        return frames;
    }
};

} // namespace gr::jscc

#endif
