/* Packets without a flowgraph. packets.py makes them pleasant to call. */
#include "bindings.h"

#include "blocks/packet_report.h"

namespace gr::jscc {

using namespace py::literals;

static const uint8_t *bytes_of(const std::string &packet)
{
    return reinterpret_cast<const uint8_t *>(packet.data());
}

static py::bytes as_bytes(const uint8_t *bytes, size_t length)
{
    return {reinterpret_cast<const char *>(bytes), length};
}

/* The receiver keeps Python's lock while it works, since a model belongs to one thread at a time.
 */
struct native_model {
    std::shared_ptr<jscc_source_model> pointer;

    py::tuple learn(const std::string &packet, double time) const
    {
        py::array_t<float> bits(static_cast<py::ssize_t>(packet.size()));
        jscc_surprise surprise{0, 0, bits.mutable_data()};
        checked(jscc_source_model_learn, pointer.get(), bytes_of(packet), packet.size(), time,
                &surprise);
        return py::make_tuple(surprise.bits, surprise.kind, bits);
    }

    py::list predict(whole<size_t> length, double time, whole<size_t> most) const
    {
        std::vector<jscc_packet_context> contexts(std::min<size_t>(most, 1024));
        contexts.resize(jscc_source_model_contexts(pointer.get(), length, time, contexts.data(),
                                                   contexts.size()));
        py::list predictions;
        for (const jscc_packet_context &context : contexts) {
            const jscc_prediction *own = jscc_source_model_predict(pointer.get(), &context);
            const py::array_t<float> table({own->length, size_t{256}}, own->probabilities[0]);
            predictions.append(py::make_tuple(context.probability, own->entropy, table));
        }
        return predictions;
    }
};

class native_packet_receiver {
public:
    native_packet_receiver(double sps, double symbol_rate, const std::optional<native_model> &model,
                           double offset, double search, double clock_ppm)
        : d_symbol_rate(symbol_rate), d_model(model ? model->pointer : nullptr)
    {
        jscc_packet_receiver_settings settings =
            packet_receiver_settings(sps, symbol_rate, 0, {search, clock_ppm});
        settings.model = d_model.get();
        settings.context = this;
        settings.on_packet = [](const jscc_received_packet *packet, const jscc_burst *burst,
                                void *context) {
            auto *self = static_cast<native_packet_receiver *>(context);
            if (packet->bytes)
                self->d_found.emplace_back(
                    std::string(packet->bytes, packet->bytes + packet->length),
                    describe_packet(*packet, *burst, self->d_symbol_rate));
        };
        d_receiver.reset(checked(jscc_packet_receiver_create, &settings));
        checked(jscc_packet_receiver_tune, d_receiver.get(), offset);
    }

    /* No samples end the stream. */
    py::list write(const py::array_t<std::complex<float>, py::array::c_style> &samples)
    {
        if (samples.size() == 0)
            checked(jscc_packet_receiver_end, d_receiver.get());
        checked(jscc_packet_receiver_write, d_receiver.get(),
                reinterpret_cast<const float *>(samples.data()), samples.size());
        py::list packets;
        for (const auto &[bytes, report] : std::exchange(d_found, {}))
            packets.append(py::make_tuple(py::bytes(bytes), as_dict(report)));
        return packets;
    }

private:
    const double d_symbol_rate;
    const std::shared_ptr<jscc_source_model> d_model;
    owned_packet_receiver d_receiver;
    std::vector<std::pair<std::string, pmt::pmt_t>> d_found;
};

/* Gives each packet as bytes, and each fault as a string. */
class native_log_reader {
public:
    explicit native_log_reader(const py::object &path)
    {
        jscc_log_format format = JSCC_LOG_KISS;
        checked(jscc_log_format_of, path_from(path).c_str(), &format);
        is_kiss = format == JSCC_LOG_KISS;
        const jscc_log_handler collect = [](const jscc_logged_packet *packet, const char *fault,
                                            void *found) {
            static_cast<py::list *>(found)->append(
                packet ? py::object(as_bytes(packet->bytes, packet->length)) : py::str(fault));
        };
        d_reader.reset(checked(jscc_log_reader_create, format, collect, &d_found));
    }

    py::list write(const std::string &bytes)
    {
        d_found = py::list();
        jscc_log_reader_write(d_reader.get(), bytes_of(bytes), bytes.size());
        return d_found;
    }

    bool is_kiss;

private:
    py::list d_found;
    std::unique_ptr<jscc_log_reader, destroyer<jscc_log_reader_destroy>> d_reader;
};

static py::list modulate(const std::vector<std::string> &packets, const std::string &mode,
                         double sps, double peak)
{
    const owned_packet_sender sender(
        checked(jscc_packet_sender_create, packet_mode(mode), sps, peak));
    py::list bursts;
    for (const std::string &packet : packets) {
        const size_t length = std::min<size_t>(packet.size(), JSCC_MAX_PACKET_BYTES);
        py::array_t<std::complex<float>> burst(
            static_cast<py::ssize_t>(jscc_packet_sender_samples(sender.get(), length)));
        checked(jscc_packet_sender_run, sender.get(), bytes_of(packet), packet.size(),
                reinterpret_cast<float *>(burst.mutable_data()));
        bursts.append(burst);
    }
    return bursts;
}

static py::tuple read_log(const py::object &path)
{
    const owned_packet_log log(checked(jscc_packet_log_read, path_from(path).c_str()));
    py::list packets;
    for (size_t i = 0; i < log->count; i++)
        packets.append(as_bytes(log->packets[i].bytes, log->packets[i].length));
    return py::make_tuple(packets, log->faults, log->first_fault.message);
}

void bind_packets(py::module_ &module)
{
    const auto open_model = [](const py::object &path) {
        return native_model{{path.is_none()
                                 ? checked(jscc_source_model_create)
                                 : checked(jscc_source_model_load, path_from(path).c_str()),
                             jscc_source_model_destroy}};
    };
    py::class_<native_model>(module, "SourceModel")
        .def(py::init(open_model))
        .def("learn", &native_model::learn)
        .def("predict", &native_model::predict)
        .def("packets",
             [](const native_model &self) { return jscc_source_model_packets(self.pointer.get()); })
        .def("save", [](const native_model &self, const py::object &path) {
            checked(jscc_source_model_save, self.pointer.get(), path_from(path).c_str());
        });
    py::class_<native_packet_receiver>(module, "PacketReceiver")
        .def(
            py::init<double, double, const std::optional<native_model> &, double, double, double>())
        .def("write", &native_packet_receiver::write);
    py::class_<native_log_reader>(module, "LogReader")
        .def(py::init<const py::object &>())
        .def_readonly("is_kiss", &native_log_reader::is_kiss)
        .def("write", &native_log_reader::write);
    module.def("modulate_packets", modulate);
    module.def("read_packet_log", read_log);
    module.def("packet_symbols", [](const std::string &mode, whole<size_t> length) {
        return jscc_packet_symbols(packet_mode(mode), length);
    });
    module.attr("max_packet_bytes") = JSCC_MAX_PACKET_BYTES;
    py::list modes;
    for (int mode = 0; mode < JSCC_PACKET_MODES; mode++)
        modes.append(jscc_packet_mode_name(static_cast<jscc_packet_mode>(mode)));
    module.attr("packet_modes") = modes;
}

} // namespace gr::jscc
