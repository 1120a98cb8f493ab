/* Limits the time that a block spends in one call. */
#ifndef JSCC_BLOCKS_WORK_TIMER_H
#define JSCC_BLOCKS_WORK_TIMER_H

#include <chrono>

namespace gr::jscc {

/* Nothing comes out of a block during a call, and the flowgraph cannot stop. So a slow decoder must
 * leave some of the frames at hand for the next call. */
class work_timer {
public:
    bool has_run_out() const { return clock::now() - d_started > std::chrono::milliseconds(20); }

private:
    using clock = std::chrono::steady_clock;
    const clock::time_point d_started = clock::now();
};

} // namespace gr::jscc

#endif
