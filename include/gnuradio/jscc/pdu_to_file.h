/**
 * @file
 * The block that writes protocol data units (PDUs) to a file.
 */
#ifndef GNURADIO_JSCC_PDU_TO_FILE_H
#define GNURADIO_JSCC_PDU_TO_FILE_H

#include <gnuradio/block.h>
#include <jscc/api.h>

namespace gr::jscc {

/** Writes each PDU on the message port "in" in place of the one before, whole or not at all. */
class JSCC_API pdu_to_file : virtual public gr::block {
public:
    /** A shared pointer to the block. */
    using sptr = std::shared_ptr<pdu_to_file>;

    /**
     * Makes the block.
     * @param path The file's name.
     * @return The block.
     */
    static sptr make(const std::string &path);
};

} // namespace gr::jscc

#endif
