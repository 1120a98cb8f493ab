/* The base of sink blocks that hand samples to a receiver of the core. */
#ifndef JSCC_BLOCKS_SAMPLE_SINK_H
#define JSCC_BLOCKS_SAMPLE_SINK_H

#include "work_timer.h"

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>

namespace gr::jscc {

/* GNU Radio ends a sink without another call once its input is empty and done. So this block leaves
 * its last sample, already taken, in the buffer, which makes the scheduler call it once more. */
class sample_sink : virtual public gr::block {
public:
    bool start() override
    {
        d_held = 0;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &required) override
    {
        required[0] = detail()->input(0)->done() ? 1 : 1 + d_held;
    }

    int general_work(int /*noutput_items*/, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input, gr_vector_void_star & /*output*/) override
    {
        const work_timer timer;
        int next = d_held;
        while (!d_has_finished && next < ninput_items[0] &&
               (next == d_held || !timer.has_run_out())) {
            const int count = std::min(d_chunk, ninput_items[0] - next);
            work_samples(static_cast<const float *>(input[0]) + 2 * next, count);
            next += count;
        }
        const auto reader = detail()->input(0);
        if (d_has_finished || (reader->done() && reader->items_available() == next)) {
            work_end();
            return WORK_DONE;
        }
        if (reader->items_available() == next)
            work_idle();
        d_held = 1;
        consume_each(next - 1);
        return 0;
    }

protected:
    virtual void work_samples(const float *samples, size_t count) = 0;

    /* Is called when no more samples are waiting. */
    virtual void work_idle() {}
    virtual void work_end() = 0;

    /* Sets the most samples for one call of work_samples(), which cannot be interrupted. */
    void set_chunk(int samples) { d_chunk = samples; }

    /* Ends the block after this call of work_samples(), as if the stream had ended. */
    void finish() { d_has_finished = true; }

private:
    bool d_has_finished = false;
    int d_chunk = 1 << 15;
    int d_held = 0;
};

} // namespace gr::jscc

#endif
