/**
 * @file
 * The block that sends a file as one protocol data unit (PDU).
 */
#ifndef GNURADIO_JSCC_FILE_TO_PDU_H
#define GNURADIO_JSCC_FILE_TO_PDU_H

#include <gnuradio/block.h>
#include <jscc/api.h>

namespace gr::jscc {

/** Sends a file on the message port "out" when the flowgraph starts, and then ends. */
class JSCC_API file_to_pdu : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<file_to_pdu>;

    /**
     * Makes the block, and reads the file.
     * @param path The file's name.
     * @return The block.
     */
    static sptr make(const std::string &path);
};

} // namespace gr::jscc

#endif
