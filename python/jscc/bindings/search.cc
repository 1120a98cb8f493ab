/* The searches. search.py makes them pleasant to call. */
#include "callback.h"

#include <optional>

namespace gr::jscc {

using owned_result = std::unique_ptr<jscc_search_result, destroyer<jscc_search_result_destroy>>;

namespace {

using probabilities = std::vector<double>;

/* Reads the fields of a search.SearchOptions, and runs one search with them. */
class search_call {
public:
    search_call(const probabilities &p, const py::object &options)
        : d_options(options), d_report(options.attr("_report")),
          d_checkpoint(options.attr("checkpoint"))
    {
        if (p.empty() || p.size() > 1 + JSCC_MAX_OTHER_P || std::count(p.begin() + 1, p.end(), 0.0))
            throw std::invalid_argument("a search takes 1 to " +
                                        std::to_string(1 + JSCC_MAX_OTHER_P) +
                                        " values of p, each between 0 and 1");
        d_settings.p = p[0];
        std::copy(p.begin() + 1, p.end(), d_settings.other_p);
        read("method", d_method);
        read("model", d_model);
        read("strategy", d_strategy);
        d_settings.analysis.method = d_method.c_str();
        d_settings.analysis.channel = d_model.c_str();
        d_settings.strategy = d_strategy.c_str();
        read("iterations", d_settings.analysis.max_iterations);
        d_settings.analysis.target = target_from(options.attr("target"));
        read("population", d_settings.population);
        read("generations", d_settings.generations);
        read("finalists", d_settings.finalists);
        read("check_density", d_settings.check_density);
        read("seed", d_settings.seed);
        read("threads", d_settings.threads);
        d_settings.checkpoint = d_checkpoint.get();
        read_constraints(d_settings.constraints);
        d_settings.progress = report;
        d_settings.context = this;
    }

    template <class Search, class... Arguments>
    py::tuple run(Search search, Arguments... arguments)
    {
        owned_result result;
        d_report.run(result, [&] { return checked(search, arguments..., &d_settings); });
        py::list best;
        for (size_t i = 0; i < result->count; i++) {
            jscc_finalist &one = result->best[i];
            best.append(py::make_tuple(own(std::exchange(one.protograph, nullptr)),
                                       one.channel_threshold_db, one.density_threshold_db,
                                       one.source_threshold, one.tmdr, one.largest_gap_db));
        }
        return py::make_tuple(best, result->strategy, result->candidates, result->interrupted);
    }

private:
    /* None keeps the default. */
    template <class Value>
    void read(const char *name, Value &value) const
    {
        try {
            value = d_options.attr(name).cast<std::optional<Value>>().value_or(value);
        } catch (const py::cast_error &) {
            throw std::invalid_argument(std::string(name) + " cannot be " +
                                        std::string(py::repr(d_options.attr(name))));
        }
    }

    void read_constraints(jscc_constraints &limits) const
    {
        read("max_entry", limits.max_entry);
        read("max_edges", limits.max_edges);
        read("min_row_degree", limits.min_row_degree);
        read("max_row_degree", limits.max_row_degree);
        read("min_source_degree", limits.min_source_degree);
        read("max_column_degree", limits.max_column_degree);
        read("max_degree_one", limits.max_degree_one);
        read("max_degree_two", limits.max_degree_two);
        read("min_source_threshold", limits.min_source_threshold);
        read("min_distance_ratio", limits.min_distance_ratio);
        read("max_threshold_db", limits.max_threshold_db);
        read("puncture_any", limits.puncture_any);
        read("link_any", limits.link_any);
        read("keep_columns", limits.kept_columns);
        read("source_rows", limits.source_rows);
    }

    static bool report(const jscc_search_progress *progress, void *context)
    {
        return static_cast<search_call *>(context)->d_report(
            progress->checking, progress->done, progress->candidates, progress->best_db);
    }

    py::object d_options;
    callback d_report;
    optional_path d_checkpoint;
    jscc_search_settings d_settings = jscc_search_defaults();
    std::string d_method;
    std::string d_model;
    std::string d_strategy;
};

} // namespace

void bind_search(py::module_ &module)
{
    module.def("search_fstct", [](whole<size_t> rows, const std::string &roles,
                                  const probabilities &p, const py::object &options) {
        return search_call(p, options).run(jscc_search_fstct, rows, roles.c_str());
    });
    module.def("search_anneal",
               [](const std::string &roles, const probabilities &p, const py::object &options) {
                   return search_call(p, options).run(jscc_search_anneal, roles.c_str());
               });
    module.def("search_link", [](const native_protograph &given, const probabilities &p,
                                 const py::object &options) {
        return search_call(p, options).run(jscc_search_link, given.get());
    });
    module.def("search_complexity", [](const native_protograph &given, const probabilities &p,
                                       const py::object &options) {
        return search_call(p, options).run(jscc_search_complexity, given.get());
    });
}

} // namespace gr::jscc
