/* Reading the times that other programs write. */
#ifndef JSCC_BASE_TIMES_H
#define JSCC_BASE_TIMES_H

#include <stddef.h>

/* A UNIX time above this counts milliseconds. */
#define JSCC_LATEST_SECONDS 1e11

/* Reads an ISO 8601 date and time from the start of `text`, as seconds since 1970. A space may
 * stand for its T, and slashes for its hyphens. Without a zone it is UTC. Returns the number of
 * characters that it took, which is 0 if there is no such time. */
size_t jscc_scan_date(const char *text, double *seconds);

/* Does the same for decimal digits, with or without a fraction after a point. */
size_t jscc_scan_decimal(const char *text, double *value);

#endif
