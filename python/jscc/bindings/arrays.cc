/* The core on NumPy arrays, a frame a row. code.py and signals.py make it pleasant to call. */
#include "bindings.h"

#include <cstdlib>
#include <optional>

namespace gr::jscc {

/* Threads wait for each other after so many frames, so that Ctrl-C can act. */
constexpr size_t FRAMES_FOR_EACH_THREAD = 64;

template <class Item>
using rows = py::array_t<Item, py::array::c_style>;

template <class Item>
static rows<Item> new_rows(size_t count, size_t width)
{
    return rows<Item>(std::vector<size_t>{count, width});
}

static size_t count_rows(const py::array &array, size_t width)
{
    if (array.ndim() != 2 || static_cast<size_t>(array.shape(1)) != width)
        throw std::invalid_argument("expected rows of " + std::to_string(width) + " values");
    return array.shape(0);
}

/* Lets other threads run during a frame, and Ctrl-C act between frames. */
template <class Work>
static void for_each_frame(size_t frames, Work work)
{
    for (size_t frame = 0; frame < frames; frame++) {
        if (PyErr_CheckSignals() != 0)
            throw py::error_already_set();
        const gil_release unlocked;
        work(frame);
    }
}

struct native_code {
    shared_code shared;
    const jscc_code *code = shared.get();
    size_t k = jscc_code_k(code);
    size_t n = jscc_code_n(code);

    std::string describe() const
    {
        const std::unique_ptr<char, destroyer<free>> text(checked(jscc_code_describe, code));
        return text.get();
    }

    /* Also says which frames fit. */
    py::tuple encode(const rows<uint8_t> &source, bool all_columns) const
    {
        const size_t frames = count_rows(source, k);
        const size_t width = all_columns ? jscc_code_word_length(code) : n;
        const owned_encoder encoder(checked(jscc_encoder_create, code));
        auto encoded = new_rows<uint8_t>(frames, width);
        rows<bool> fits(static_cast<py::ssize_t>(frames));
        bool *fit = fits.mutable_data();
        for_each_frame(frames, [&, in = source.data(), out = encoded.mutable_data()](size_t i) {
            jscc_error error{};
            fit[i] = jscc_encoder_run(encoder.get(), in + i * k, out + i * width, &error);
            if (error.status == JSCC_BAD_INPUT)
                throw std::invalid_argument(error.message);
            if (all_columns)
                jscc_encoder_word(encoder.get(), out + i * width);
        });
        return py::make_tuple(encoded, fits);
    }

    /* `priors` has one row for all frames, or one for each. */
    py::tuple decode(const rows<float> &llrs, const py::object &p,
                     const std::optional<rows<float>> &priors, whole<int> max_iterations,
                     const std::string &algorithm, const given_settings &given, bool soft,
                     whole<int> threads) const
    {
        const size_t frames = count_rows(llrs, n);
        const size_t prior_rows = priors ? count_rows(*priors, k) : 1;
        if (prior_rows != 1 && prior_rows != frames)
            throw std::invalid_argument("priors are needed for one frame or for all " +
                                        std::to_string(frames) + ", not for " +
                                        std::to_string(prior_rows));
        const python_settings own = settings_from(max_iterations, algorithm, given);
        const jscc_decoder_settings settings = own.with_p(p_from(p));
        const std::unique_ptr<jscc_decoder_pool, destroyer<jscc_decoder_pool_destroy>> pool(
            checked(jscc_decoder_pool_create, code, &settings, threads.value));
        auto bits = new_rows<uint8_t>(frames, k);
        auto posteriors = new_rows<float>(soft ? frames : 0, k);
        auto extrinsics = new_rows<float>(soft ? frames : 0, k);
        rows<jscc_decode_result> results(static_cast<py::ssize_t>(frames));
        const size_t count = jscc_decoder_pool_threads(pool.get());
        const size_t batch_frames = count == 1 ? 1 : FRAMES_FOR_EACH_THREAD * count;
        for_each_frame((frames + batch_frames - 1) / batch_frames, [&](size_t number) {
            const size_t first = number * batch_frames;
            const jscc_batch batch = {std::min(batch_frames, frames - first),
                                      llrs.data() + first * n,
                                      priors ? priors->data() + first % prior_rows * k : nullptr,
                                      bits.mutable_data() + first * k,
                                      soft ? posteriors.mutable_data() + first * k : nullptr,
                                      results.mutable_data() + first,
                                      prior_rows > 1,
                                      soft ? extrinsics.mutable_data() + first * k : nullptr};
            jscc_decoder_pool_run(pool.get(), &batch);
        });
        return py::make_tuple(bits, posteriors, extrinsics, results);
    }
};

/* `p` has one value, or one for each frame. */
static rows<uint8_t> draw_frames(whole<size_t> frames, whole<size_t> frame_bits,
                                 const rows<double> &p, whole<uint64_t> seed)
{
    const auto create = [&](double own) {
        return owned_source(checked(jscc_source_create, frame_bits.value, own, seed.value));
    };
    const double *values = p.data();
    const size_t count = p.size();
    owned_source source = create(values[0]);
    auto bits = new_rows<uint8_t>(frames, frame_bits);
    for_each_frame(frames, [&, out = bits.mutable_data()](size_t i) {
        if (i > 0 && i < count && values[i] != values[i - 1])
            source = create(values[i]);
        jscc_source_frame(source.get(), i, out + i * frame_bits);
    });
    return bits;
}

/* The bits are as many equal parts as there are SNRs. */
static rows<float> transmit(const rows<uint8_t> &bits, const rows<double> &snrs_db, double rate,
                            const std::string &model, whole<uint64_t> seed)
{
    const owned_channel channel = create_channel(model, JSCC_REAL, seed);
    const size_t parts = snrs_db.size();
    const size_t count = parts ? bits.size() / parts : 0;
    rows<float> llrs(bits.size());
    std::vector<float> storage(jscc_channel_fades(channel.get()) ? count : 0);
    float *gains = storage.empty() ? nullptr : storage.data();
    for (size_t part = 0; part < parts; part++) {
        const double variance = noise_variance(snrs_db.data()[part], rate);
        float *samples = llrs.mutable_data() + part * count;
        jscc_bpsk_modulate(JSCC_REAL, bits.data() + part * count, count, samples);
        jscc_channel_run(channel.get(), part * count, variance, samples, count, samples, gains);
        jscc_bpsk_demodulate(JSCC_REAL, samples, gains, count, 1, variance, samples);
    }
    return llrs;
}

static double shannon_limit(const std::string &model, double p, double rate)
{
    double snr_db = 0;
    checked(jscc_shannon_limit, model.c_str(), p, rate, &snr_db);
    return snr_db;
}

struct native_output {
    owned_output output;

    jscc_output *get() const
    {
        if (!output)
            throw std::invalid_argument("the output is closed");
        return output.get();
    }

    jscc_output *release() { return get() ? output.release() : nullptr; }
};

void bind_arrays(py::module_ &module)
{
    PYBIND11_NUMPY_DTYPE(jscc_decode_result, checks_hold, iterations, p);
    const py::class_<shared_code> opaque(module, "SharedCode");
    py::class_<native_code>(module, "Code")
        .def(py::init([](const py::object &name) { return native_code{code_from(name)}; }))
        .def_readonly("shared", &native_code::shared)
        .def("describe", &native_code::describe)
        .def("encode", &native_code::encode)
        .def("decode", &native_code::decode)
        .def("save",
             [](const native_code &self, const std::string &path) {
                 checked(jscc_code_save, self.code, path.c_str());
             })
        .def("export",
             [](const native_code &self, const std::string &format, const std::string &path) {
                 checked(jscc_code_export, self.code, format.c_str(), path.c_str());
             });
    module.def("draw_frames", draw_frames);
    module.def("transmit", transmit);
    module.def("noise_variance", noise_variance);
    module.def("shannon_limit", shannon_limit);
    module.def("catalogue", catalogue_names, py::arg("family") = py::none(),
               "The names of the catalogue's codes, or of one family's.");
    module.def("number_advice", jscc_number_advice);
    module.def("is_stdout", [](const py::object &path) {
        return jscc_output_is_stdout(path_from(path).c_str());
    });
    py::class_<native_output>(module, "Output")
        .def(py::init([](const py::object &path) {
            const std::string name = path_from(path);
            const gil_release unlocked; /* a pipe waits for its reader */
            return native_output{open_output(name)};
        }))
        .def("fileno",
             [](const native_output &self) { return fileno(jscc_output_stream(self.get())); })
        .def("commit", [](native_output &self) { checked(jscc_output_commit, self.release()); })
        .def("discard", [](native_output &self) { self.output.reset(); });
    module.attr("max_message_bytes") = JSCC_MAX_MESSAGE_BYTES;
    module.attr("default_snr_db") = JSCC_DEFAULT_SNR_DB;
    module.attr("default_repair_percent") = JSCC_DEFAULT_REPAIR_PERCENT;
    module.attr("sps_range") =
        py::make_tuple(JSCC_MIN_SAMPLES_PER_SYMBOL, JSCC_MAX_SAMPLES_PER_SYMBOL);
    module.attr("max_frequency_offset") = JSCC_MAX_FREQUENCY_OFFSET;
    module.attr("roll_off") = JSCC_ROLL_OFF;
    module.attr("burst_version") = JSCC_BURST_VERSION;
}

} // namespace gr::jscc
