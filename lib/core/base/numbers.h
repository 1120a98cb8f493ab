/* Reading and checking the numbers that users give. */
#ifndef JSCC_BASE_NUMBERS_H
#define JSCC_BASE_NUMBERS_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reads all of `text` as a whole number. `what` names it in the error. */
bool jscc_parse_count(const char *what, const char *text, uint64_t *value, jscc_error *error);

/* Reads all of `text` as a finite number, with a decimal point whatever the locale. */
bool jscc_parse_real(const char *what, const char *text, double *value, jscc_error *error);

typedef struct {
    double first;
    double step;
    size_t count;
} jscc_range;

/* Reads a number or FROM:TO:STEP, which may have up to `most` points. */
bool jscc_parse_range(const char *what, const char *text, size_t most, jscc_range *range,
                      jscc_error *error);

/* Accepts a probability that leaves both bits possible. */
bool jscc_check_p(double p, jscc_error *error);

bool jscc_check_iterations(int limit, jscc_error *error);

/* Computes the number of threads to use, where `asked` may be 0 for one on each core. */
bool jscc_count_threads(int asked, size_t *threads, jscc_error *error);

/* Returns the LLR of a bit that is 1 with probability p. */
float jscc_prior(double p);

#endif
