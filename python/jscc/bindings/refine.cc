/* Refining codes, their floors, and choosing among them. refining.py and choice.py wrap these. */
#include "callback.h"

#include <optional>

namespace gr::jscc {

static auto as_tuple(const jscc_refinement &state)
{
    return std::make_tuple(state.rounds, state.changes, state.snr_db, state.floor_fer,
                           state.floor_db, state.interrupted);
}

static py::tuple refine(const py::object &given, std::optional<double> p, std::optional<int> rounds,
                        std::optional<double> max_floor, std::optional<int> floor_effort,
                        std::optional<double> floor_price, whole<uint64_t> seed, whole<int> threads,
                        const py::object &checkpoint, const py::object &progress)
{
    const shared_code code = code_from(given);
    const optional_path path(checkpoint);
    callback report(progress);
    const jscc_refine_settings usual = jscc_refine_defaults();
    const jscc_refine_settings settings = {
        p.value_or(usual.p),
        rounds.value_or(usual.rounds),
        max_floor.value_or(usual.max_floor),
        floor_effort.value_or(usual.floor_effort),
        floor_price.value_or(usual.floor_price),
        seed,
        threads,
        path.get(),
        [](const jscc_code * /* best */, const jscc_refinement *so_far, void *context) {
            return (*static_cast<callback *>(context))(as_tuple(*so_far));
        },
        &report};
    jscc_refinement outcome = {};
    owned_code refined;
    report.run(refined, [&] { return checked(jscc_refine, code.get(), &settings, &outcome); });
    return py::make_tuple(shared_code(std::move(refined)), as_tuple(outcome));
}

static auto estimate_floor(const shared_code &code, double p, double snr_db)
{
    jscc_floor floor = {};
    checked(jscc_estimate_floor, code.get(), p, snr_db, &floor);
    std::vector<std::tuple<size_t, size_t, size_t, size_t, double>> sets;
    for (size_t i = 0; i < floor.count; i++) {
        const jscc_weakness &one = floor.weaknesses[i];
        sets.emplace_back(one.source_bits, one.sent_bits, one.open_checks, one.count, one.fer);
    }
    return std::make_tuple(floor.fer, sets, floor.fer_high);
}

static auto recommend(double p, std::optional<size_t> max_k, double rate)
{
    jscc_recommendation best = {};
    checked(jscc_recommend, p, max_k.value_or(SIZE_MAX), rate, &best);
    return std::make_tuple(std::string(best.code), best.snr_db, best.at_most, best.invert,
                           best.thorough_gain_db);
}

static double finite_length_limit(const std::string &model, double p, whole<size_t> k,
                                  whole<size_t> n, double fer)
{
    double snr_db = 0;
    checked(jscc_finite_length_limit, model.c_str(), p, k, n, fer, &snr_db);
    return snr_db;
}

void bind_refine(py::module_ &module)
{
    module.def("refine", refine);
    module.def("estimate_floor", estimate_floor, py::call_guard<gil_release>());
    module.def("recommend", recommend, py::call_guard<gil_release>());
    module.def("finite_length_limit", finite_length_limit);
}

} // namespace gr::jscc
