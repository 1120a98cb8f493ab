/**
 * @file
 * Searches for protographs with a low channel threshold.
 *
 * Each search fails if it finds nothing, and says which constraint stood in the way. docs/design.md
 * explains the searches and lists their defaults.
 */
#ifndef JSCC_SEARCH_H
#define JSCC_SEARCH_H

#include <jscc/threshold.h>

JSCC_BEGIN_DECLS

/**
 * In place of a limit on entries, edges or degrees, or of `source_rows`, `population` or
 * `generations`, this takes the default of the search.
 */
#define JSCC_USUAL (-1)

/** The most values of p that a search takes beside the first. */
#define JSCC_MAX_OTHER_P 7

/** The most protographs in a result. */
#define JSCC_MAX_FINALISTS 100

/** The most improvements that a result records. */
#define JSCC_MAX_MILESTONES 256

/**
 * What a protograph must satisfy. Limits on degrees apply only to the rows and columns in which the
 * search may change an entry.
 */
typedef struct {
    int max_entry;         /**< The most parallel edges. */
    int max_edges;         /**< The most edges in all. */
    int min_row_degree;    /**< The fewest edges in a row. */
    int max_row_degree;    /**< The most edges in a row. */
    int max_column_degree; /**< The most edges in a column. */
    int min_source_degree; /**< The fewest edges in a source column. */
    int max_degree_one;    /**< The most columns of degree 1. */
    int max_degree_two;    /**< The most columns of degree 2. */

    /** The least source threshold, or 0 for any. */
    double min_source_threshold;

    /** The least typical minimum distance ratio, or 0 for any. */
    double min_distance_ratio;

    /** The highest channel threshold, in dB per source bit. */
    double max_threshold_db;

    /** In jscc_search_fstct(), punctured columns need not have the highest degrees. */
    bool puncture_any;

    /**
     * In jscc_search_link(), the linking matrix may reach every channel column, and not only those
     * that it reaches already.
     */
    bool link_any;

    /** In jscc_search_complexity(), this many of the first channel columns stay as they are. */
    int kept_columns;

    /**
     * The number of leading rows that form a double protograph's source matrix. The default is the
     * rows with an edge to a source column.
     */
    int source_rows;
} jscc_constraints;

/** The state of a running search. */
typedef struct {
    const char *strategy; /**< The strategy's name. */

    /** Whether the search is over, and its finalists are being checked. */
    bool checking;

    /** The share of this stage that is done, from 0 to 1. */
    double done;

    uint64_t candidates; /**< The protographs that were evaluated. */

    /** The lowest threshold so far, in dB per source bit. It is NaN until there is one. */
    double best_db;
} jscc_search_progress;

/** The settings of a search. Start from jscc_search_defaults(). */
typedef struct {
    double p; /**< The probability that a source bit is 1. */

    /** How thresholds are computed. The method is "pexit" or "exact". */
    jscc_analysis analysis;

    /** What the protographs must satisfy. */
    jscc_constraints constraints;

    /**
     * "exhaustive", "differential", "genetic" or "anneal". "auto" is exhaustive if that takes only
     * minutes. jscc_search_anneal() ignores this, and of the others only jscc_search_fstct() takes
     * "anneal".
     */
    const char *strategy;

    /** The members of a population, or the chains of annealing; or JSCC_USUAL. */
    int population;

    /** The steps that each of those takes, or JSCC_USUAL. */
    int generations;

    int finalists; /**< The number of best protographs to report. */

    /** Drops the finalists that density evolution does not confirm. */
    bool check_density;

    uint64_t seed; /**< The seed of the search. */

    /** 0 uses every core. The result does not depend on it. */
    int threads;

    /**
     * The file in which annealing saves its state as it goes, and from which it resumes; or NULL.
     */
    const char *checkpoint;

    /** Is called often, unless it is NULL. Returning false ends the search with the best so far. */
    bool (*progress)(const jscc_search_progress *progress, void *context);

    void *context; /**< Is passed to `progress`. */

    /**
     * Further values of p that the same code must serve, up to the first 0. The search then lowers
     * the largest gap to the Shannon limit among all of them. Its progress and its limit on the
     * threshold count that gap from the Shannon limit of `p`.
     */
    double other_p[JSCC_MAX_OTHER_P];
} jscc_search_settings;

/**
 * Gives settings to start from.
 * @return The strategy "auto", with the default constraints of each search.
 */
JSCC_API jscc_search_settings jscc_search_defaults(void);

/** One of the best protographs. A trial lifting of it has encoded. */
typedef struct {
    /** The protograph, which belongs to the result. */
    jscc_protograph *protograph;

    /** Its channel threshold, in dB per source bit. */
    double channel_threshold_db;

    /** The same by density evolution, to 0.01 dB. It is NaN if it was not checked. */
    double density_threshold_db;

    double source_threshold; /**< As jscc_source_threshold() gives it. */

    /** Its typical minimum distance ratio. It is NaN unless min_distance_ratio asks for it. */
    double tmdr;

    /** Its threshold's largest gap to the Shannon limit among the search's values of p, in dB. */
    double largest_gap_db;
} jscc_finalist;

/** A moment at which the best threshold fell. */
typedef struct {
    uint64_t candidates; /**< The protographs evaluated until then. */

    /** The new threshold, in dB per source bit. */
    double channel_threshold_db;
} jscc_milestone;

/** What a search has found. */
typedef struct {
    /** The static name of the strategy that ran. */
    const char *strategy;

    bool interrupted;    /**< Whether `progress` ended the search. */
    uint64_t candidates; /**< The protographs that were evaluated. */
    size_t count;        /**< The number of entries in `best`. */

    /** The finalists, the best first. */
    jscc_finalist best[JSCC_MAX_FINALISTS];

    size_t milestone_count; /**< The number of entries in `milestones`. */

    /** The improvements, in order of time. */
    jscc_milestone milestones[JSCC_MAX_MILESTONES];
} jscc_search_result;

/**
 * Searches small generic protographs by Zhan and Lau's rule: first the source threshold, then the
 * channel threshold (FSTCT).
 * @param rows The number of rows.
 * @param roles A role letter for each column; see protograph.h.
 * @param settings The settings.
 * @param[out] error Receives the cause of a failure.
 * @return A result for jscc_search_result_destroy(), or NULL.
 */
JSCC_API jscc_search_result *jscc_search_fstct(size_t rows, const char *roles,
                                               const jscc_search_settings *settings,
                                               jscc_error *error);

/**
 * Searches large protographs by simulated annealing, with few constraints.
 * @param roles A role letter for each column; see protograph.h.
 * @param settings The settings.
 * @param[out] error Receives the cause of a failure.
 * @return A result for jscc_search_result_destroy(), or NULL.
 */
JSCC_API jscc_search_result *
jscc_search_anneal(const char *roles, const jscc_search_settings *settings, jscc_error *error);

/**
 * Searches the linking matrix of a double protograph, which is its source rows' entries in the
 * channel columns.
 * @param protograph The double protograph, whose other entries stay as they are.
 * @param settings The settings.
 * @param[out] error Receives the cause of a failure.
 * @return A result for jscc_search_result_destroy(), or NULL.
 */
JSCC_API jscc_search_result *jscc_search_link(const jscc_protograph *protograph,
                                              const jscc_search_settings *settings,
                                              jscc_error *error);

/**
 * Searches the channel matrix of a double protograph, for a decoder with analysis.max_iterations
 * iterations and a budget of edges.
 * @param protograph The double protograph, whose source rows stay as they are.
 * @param settings The settings.
 * @param[out] error Receives the cause of a failure.
 * @return A result for jscc_search_result_destroy(), or NULL.
 */
JSCC_API jscc_search_result *jscc_search_complexity(const jscc_protograph *protograph,
                                                    const jscc_search_settings *settings,
                                                    jscc_error *error);

/**
 * Frees a result and its finalists' protographs.
 * @param result The result, or NULL.
 */
JSCC_API void jscc_search_result_destroy(jscc_search_result *result);

JSCC_END_DECLS
#endif
