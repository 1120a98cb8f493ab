/* Searching for protographs with a low channel threshold. */
#ifndef JSCC_SEARCH_H
#define JSCC_SEARCH_H

#include <jscc/threshold.h>

JSCC_BEGIN_DECLS

/* In place of a whole-number constraint: what is usual for the search. docs/design.md lists them.
 */
#define JSCC_USUAL (-1)

#define JSCC_MAX_FINALISTS 100
#define JSCC_MAX_MILESTONES 256

/* Limits on degrees apply to the rows and columns in which the search may change an entry. */
typedef struct {
    int max_entry;
    int max_edges;
    int min_row_degree;
    int max_row_degree;
    int max_column_degree;
    int min_source_degree; /* of a source column */
    int max_degree_one;    /* columns of that degree */
    int max_degree_two;
    double min_source_threshold; /* 0 asks for none, here and in the next */
    double min_distance_ratio;
    double max_threshold_db; /* per source bit */

    bool puncture_any; /* fstct: punctured columns need not have the highest degrees */
    bool link_any;     /* link: it may reach every channel column, and not only those it does */
    int kept_columns;  /* complexity: so many of the first channel columns stay as they are */
    int source_rows;   /* link, complexity: the first rows; usually those with a source edge */
} jscc_constraints;

typedef struct {
    const char *strategy;
    bool checking; /* the search is over, and its finalists are being checked */
    double done;   /* the share of this stage, from 0 to 1 */
    uint64_t candidates;
    double best_db; /* NaN until there is one */
} jscc_search_progress;

typedef struct {
    double p;
    jscc_analysis analysis; /* "pexit" or "exact" */
    jscc_constraints constraints;

    /* "exhaustive", "differential", "genetic" or "anneal"; "auto" is exhaustive if that takes
     * minutes. */
    const char *strategy;
    int population; /* this and the next may be JSCC_USUAL */
    int generations;
    int finalists;
    bool check_density; /* drops the finalists that density evolution does not confirm */
    uint64_t seed;
    int threads; /* 0 uses every core; the result does not depend on it */

    /* Annealing saves its state in this file as it goes, and resumes from it. NULL for none. */
    const char *checkpoint;

    /* Called often, unless NULL. Returning false ends the search with the best so far. */
    bool (*progress)(const jscc_search_progress *progress, void *context);
    void *context;
} jscc_search_settings;

JSCC_API jscc_search_settings jscc_search_defaults(void);

/* A protograph that has been lifted, and encodes. Thresholds are per source bit. */
typedef struct {
    jscc_protograph *protograph;
    double channel_threshold_db;
    double density_threshold_db; /* to 0.01 dB; NaN if it was not checked */
    double source_threshold;
    double tmdr; /* NaN unless min_distance_ratio asks for it */
} jscc_finalist;

/* A moment at which the best threshold fell. */
typedef struct {
    uint64_t candidates;
    double channel_threshold_db;
} jscc_milestone;

typedef struct {
    const char *strategy;
    bool interrupted;
    uint64_t candidates;
    size_t count;
    jscc_finalist best[JSCC_MAX_FINALISTS]; /* best first */
    size_t milestone_count;
    jscc_milestone milestones[JSCC_MAX_MILESTONES];
} jscc_search_result;

/* Each fails if it finds nothing, and says which constraint stood in the way. */

/* Generic protographs, by Zhan and Lau's rule: first the source threshold, then the channel's. */
JSCC_API jscc_search_result *jscc_search_fstct(size_t rows, const char *roles,
                                               const jscc_search_settings *settings,
                                               jscc_error *error);

/* Large protographs, by annealing, with few constraints. */
JSCC_API jscc_search_result *
jscc_search_anneal(const char *roles, const jscc_search_settings *settings, jscc_error *error);

/* The linking matrix of a double protograph: its source rows' entries in channel columns. */
JSCC_API jscc_search_result *jscc_search_link(const jscc_protograph *protograph,
                                              const jscc_search_settings *settings,
                                              jscc_error *error);

/* The channel matrix of a double protograph, for analysis.max_iterations and a budget of edges. */
JSCC_API jscc_search_result *jscc_search_complexity(const jscc_protograph *protograph,
                                                    const jscc_search_settings *settings,
                                                    jscc_error *error);

/* Also destroys the finalists' protographs. */
JSCC_API void jscc_search_result_destroy(jscc_search_result *result);

JSCC_END_DECLS
#endif
