/* The base of sink blocks that take in whole frames, and send a last message when the stream ends.
 */
#ifndef JSCC_BLOCKS_FRAME_SINK_H
#define JSCC_BLOCKS_FRAME_SINK_H

#include "work_timer.h"

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <algorithm>
#include <vector>

namespace gr::jscc {

/* GNU Radio ends a sink without another call once its input is empty and done, and a message sent
 * from stop() comes after its receivers have ended. So this block copies its last item but does not
 * consume it, which makes the scheduler call it once more. */
template <class Item>
class frame_sink : virtual public gr::block {
public:
    /* A restart, unlock() included, empties the buffers, so the stream begins with a new frame. */
    bool start() override
    {
        forget_frame();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int &required) override
    {
        required[0] = detail()->input(0)->done() ? 1 : 1 + static_cast<int>(d_held);
    }

    int general_work(int /*noutput_items*/, gr_vector_int &ninput_items,
                     gr_vector_const_void_star &input, gr_vector_void_star & /*output*/) override
    {
        const size_t count = ninput_items[0];
        const work_timer timer;
        size_t next = d_held;
        const auto *items = static_cast<const Item *>(input[0]);
        while (next < count && (next == d_held || !timer.has_run_out())) {
            if (d_filled == 0 && d_frames_ahead == 0)
                d_frames_ahead = look_ahead(items + next, (count - next) / d_frame.size());
            next += take(items, next, count);
        }
        const auto reader = detail()->input(0);
        if (reader->done() && reader->items_available() == static_cast<int>(next)) {
            finish();
            return WORK_DONE;
        }
        d_held = 1;
        consume_each(static_cast<int>(next) - 1);
        return 0;
    }

protected:
    void set_frame(size_t items) { d_frame.resize(items); }

    /* The tags' offsets count from the frame's start. */
    virtual void work_frame(const Item *frame, const std::vector<tag_t> &tags) = 0;
    virtual void work_end() = 0;

    /* Shows the whole frames that are waiting. Returns how many of them it has prepared for
     * work_frame(), after which it is shown more. */
    virtual size_t look_ahead(const Item * /*frames*/, size_t /*count*/) { return 0; }

private:
    /* Copies items up to the end of the frame at most, and returns how many. */
    size_t take(const Item *items, size_t first, size_t end)
    {
        const size_t count = std::min(end - first, d_frame.size() - d_filled);
        std::copy_n(items + first, count, d_frame.data() + d_filled);
        get_tags_in_window(d_new_tags, 0, first, first + count);
        for (tag_t &tag : d_new_tags) {
            tag.offset = d_filled + (tag.offset - nitems_read(0) - first);
            d_tags.push_back(std::move(tag));
        }
        d_filled += count;
        if (d_filled == d_frame.size()) {
            work_frame(d_frame.data(), d_tags);
            d_tags.clear();
            d_filled = 0;
            d_frames_ahead -= d_frames_ahead > 0;
        }
        return count;
    }

    void finish()
    {
        if (d_filled > 0)
            d_logger->warn("the stream ended in a partial frame: {} of {} items", d_filled,
                           d_frame.size());
        work_end();
        forget_frame();
    }

    void forget_frame()
    {
        d_tags.clear();
        d_filled = d_held = d_frames_ahead = 0;
    }

    std::vector<Item> d_frame;
    std::vector<tag_t> d_tags;
    std::vector<tag_t> d_new_tags;
    size_t d_filled = 0;
    size_t d_held = 0;
    size_t d_frames_ahead = 0;
};

} // namespace gr::jscc

#endif
