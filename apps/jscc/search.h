/* Running a search from the command line. */
#ifndef JSCC_APP_SEARCH_H
#define JSCC_APP_SEARCH_H

#include "analysis.h"

typedef struct {
    const arguments *given;
    jscc_search_settings settings;
    snr_unit unit;
    double started;
    double last_shown;
} search_job;

/* Returns whether it is time for another line of progress on standard error. A terminal redraws its
 * one. */
bool progress_is_due(double *last_shown);
void end_progress_line(void);
void clear_progress_line(void);

/* Tries the output file, and has the settings show progress and end the search on Ctrl-C. */
bool begin_search(search_job *job, jscc_error *error);

/* Prints, saves and frees the result. NULL stands for a search that failed. */
bool end_search(search_job *job, jscc_search_result *result, jscc_error *error);

#endif
