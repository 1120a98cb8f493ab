/* The settings of a core decoder, which other threads may change between its frames. */
#ifndef JSCC_BLOCKS_LOCKED_DECODER_H
#define JSCC_BLOCKS_LOCKED_DECODER_H

#include "core.h"

#include <gnuradio/jscc/decoding.h>

#include <atomic>
#include <mutex>
#include <thread>

namespace gr::jscc {

class locked_decoder : virtual public decoding {
public:
    void set_max_iterations(int max_iterations) override
    {
        const auto lock = lock_for_settings();
        checked(jscc_decoder_set_max_iterations, core_decoder(), max_iterations);
    }

    int max_iterations() const override { return settings().max_iterations; }
    std::string algorithm() const override { return settings().algorithm; }
    std::string kernel() const override { return settings().kernel; }

protected:
    virtual jscc_decoder *core_decoder() const = 0;

    void change_p(double p)
    {
        const auto lock = lock_for_settings();
        checked(jscc_decoder_set_p, core_decoder(), p);
    }

    /* Takes the lock, after letting any waiting setter have it. Otherwise a busy decoder would take
     * it back before a slider got it. */
    std::unique_lock<std::mutex> lock_for_frame() const
    {
        while (d_waiting > 0)
            std::this_thread::yield();
        return std::unique_lock(d_mutex);
    }

    std::unique_lock<std::mutex> lock_for_settings() const
    {
        d_waiting++;
        std::unique_lock lock(d_mutex);
        d_waiting--;
        return lock;
    }

private:
    jscc_decoder_settings settings() const
    {
        const auto lock = lock_for_settings();
        return jscc_decoder_get_settings(core_decoder());
    }

    mutable std::mutex d_mutex;
    mutable std::atomic<int> d_waiting{0};
};

} // namespace gr::jscc

#endif
