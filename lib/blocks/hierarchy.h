/* The base of hierarchical blocks that have message ports. */
#ifndef JSCC_BLOCKS_HIERARCHY_H
#define JSCC_BLOCKS_HIERARCHY_H

#include <gnuradio/hier_block2.h>

namespace gr::jscc {

/* GNU Radio 3.10.5 counts a hierarchical block with message ports among its own parts. So it
 * recurses until it crashes when it passes these settings on, and this class passes them on itself.
 */
class hierarchy : virtual public gr::hier_block2 {
public:
    void set_processor_affinity(const std::vector<int> &mask) override
    {
        for (const basic_block_sptr &part : parts())
            part->set_processor_affinity(mask);
    }

    void unset_processor_affinity() override
    {
        for (const basic_block_sptr &part : parts())
            part->unset_processor_affinity();
    }

    void set_log_level(const std::string &level) override
    {
        for (const basic_block_sptr &part : parts())
            part->set_log_level(level);
    }

    std::vector<int> processor_affinity() override { return parts()[0]->processor_affinity(); }
    std::string log_level() override { return parts()[0]->log_level(); }

protected:
    /* For message connections in place of self(), with which the block would own itself and never
     * be freed. */
    basic_block_sptr unowned_self() { return {basic_block_sptr(), this}; }

    virtual std::vector<basic_block_sptr> parts() const = 0;
};

} // namespace gr::jscc

#endif
