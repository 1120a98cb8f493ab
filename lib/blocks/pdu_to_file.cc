/* The block that writes PDUs to a file. */
#include <gnuradio/jscc/pdu_to_file.h>

#include "core.h"
#include "pdu.h"

namespace gr::jscc {

class pdu_to_file_impl final : public pdu_to_file {
public:
    explicit pdu_to_file_impl(const std::string &path)
        : block("jscc_pdu_to_file", io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)),
          d_path(path), d_first(open_output(path))
    {
        message_port_register_in(d_port);
        set_msg_handler(d_port, [this](const pmt::pmt_t &pdu) { write(pdu); });
    }

    /* A sender's last message can arrive after the handler's turn, together with its end. */
    bool stop() override
    {
        while (const pmt::pmt_t pdu = delete_head_nowait(d_port))
            write(pdu);
        return true;
    }

private:
    void write(const pmt::pmt_t &pdu)
    {
        try {
            size_t length = 0;
            const uint8_t *bytes = pdu_bytes(pdu, length);
            owned_output output = d_first ? std::move(d_first) : open_output(d_path);
            if (length > 0)
                checked(jscc_output_write, output.get(), bytes, length);
            checked(jscc_output_commit, output.release());
        } catch (const std::exception &error) {
            d_logger->error("a message was not written: {}", error.what());
        }
    }

    const std::string d_path;
    owned_output d_first; /* opened early, so that a bad path fails before anything is sent */
    const pmt::pmt_t d_port = pmt::mp("in");
};

pdu_to_file::sptr pdu_to_file::make(const std::string &path)
{
    return gnuradio::make_block_sptr<pdu_to_file_impl>(path);
}

} // namespace gr::jscc
