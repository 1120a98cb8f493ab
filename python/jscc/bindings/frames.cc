/* The frame codec on NumPy arrays. frames.py makes it pleasant to call. */
#include "bindings.h"

namespace gr::jscc {

using namespace py::literals;

template <class Item>
using values = py::array_t<Item, py::array::c_style>;

static void check_size(const py::array &array, size_t size, const char *what)
{
    if (static_cast<size_t>(array.size()) != size)
        throw std::invalid_argument("this mode takes " + std::to_string(size) + " " + what +
                                    ", not " + std::to_string(array.size()));
}

struct native_frame_codec {
    shared_code code;
    owned_frame_codec codec;

    const jscc_frame_mode *mode_of(unsigned word) const
    {
        const jscc_frame_mode *mode = jscc_frame_codec_mode(codec.get(), word);
        if (!mode)
            throw std::invalid_argument("this codec has no mode " + std::to_string(word));
        return mode;
    }

    py::list modes() const
    {
        py::list rows;
        for (unsigned word = 0; word < JSCC_MODE_WORDS; word++)
            if (const jscc_frame_mode *mode = jscc_frame_codec_mode(codec.get(), word))
                rows.append(py::dict("word"_a = word, "format"_a = mode->format,
                                     "code"_a = jscc_code_name(mode->code),
                                     "payload_bytes"_a = mode->payload_bytes,
                                     "frame_bits"_a = mode->frame_bits, "weight"_a = mode->weight,
                                     "takes_priors"_a = mode->takes_priors,
                                     "snr_db"_a = mode->rate ? py::cast(mode->rate->snr_db)
                                                             : py::object(py::none())));
        return rows;
    }

    unsigned detect(const values<float> &llrs) const
    {
        check_size(llrs, jscc_packed_frame_bits(code.get()), "LLRs");
        return jscc_frame_codec_detect(codec.get(), llrs.data())->word;
    }

    values<uint8_t> encode(unsigned word, const values<uint8_t> &payload) const
    {
        const jscc_frame_mode *mode = mode_of(word);
        check_size(payload, mode->payload_bytes, "bytes");
        values<uint8_t> bits(static_cast<py::ssize_t>(mode->frame_bits));
        checked(jscc_frame_codec_encode, codec.get(), mode, payload.data(), bits.mutable_data());
        return bits;
    }

    py::tuple decode(unsigned word, const values<float> &llrs,
                     const std::optional<values<float>> &priors) const
    {
        const jscc_frame_mode *mode = mode_of(word);
        check_size(llrs, mode->frame_bits, "LLRs");
        if (priors)
            check_size(*priors, 8 * mode->payload_bytes, "priors");
        values<uint8_t> payload(static_cast<py::ssize_t>(mode->payload_bytes));
        values<float> extrinsics(static_cast<py::ssize_t>(8 * mode->payload_bytes));
        jscc_frame_decoding frame{};
        frame.llrs = llrs.data();
        frame.priors = priors ? priors->data() : nullptr;
        frame.payload = payload.mutable_data();
        frame.extrinsics = mode->takes_priors ? extrinsics.mutable_data() : nullptr;
        checked(jscc_frame_codec_decode, codec.get(), mode, &frame);
        return py::make_tuple(payload, frame.good, frame.checks_hold, frame.iterations,
                              mode->takes_priors ? py::object(extrinsics) : py::none());
    }
};

void bind_frames(py::module_ &module)
{
    const auto make = [](const py::object &name, const py::object &p,
                         const python_settings &given) {
        const shared_code code = code_from(name);
        const jscc_decoder_settings settings = given.with_p(JSCC_P_AUTO);
        return native_frame_codec{code,
                                  owned_frame_codec(checked(jscc_frame_codec_create, code.get(),
                                                            packing_p_from(p), &settings))};
    };
    py::class_<native_frame_codec>(module, "FrameCodec")
        .def(py::init(make))
        .def("modes", &native_frame_codec::modes)
        .def("detect", &native_frame_codec::detect)
        .def("encode", &native_frame_codec::encode)
        .def("decode", &native_frame_codec::decode);
}

} // namespace gr::jscc
