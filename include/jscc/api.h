/**
 * @file
 * Macros and limits that the public headers share, and the library's version.
 */
#ifndef JSCC_API_H
#define JSCC_API_H

/** Marks what the shared libraries export. */
#define JSCC_API __attribute__((visibility("default")))

/** @cond */
#ifdef __cplusplus
#define JSCC_BEGIN_DECLS extern "C" {
#define JSCC_END_DECLS }
#else
#define JSCC_BEGIN_DECLS
#define JSCC_END_DECLS
#endif
/** @endcond */

/** The highest iteration limit of a decoder or an analysis. */
#define JSCC_MAX_ITERATIONS 100000

/** The most threads that a function can be asked to use. */
#define JSCC_MAX_THREADS 1024

JSCC_BEGIN_DECLS

/**
 * Gives the library's version.
 * @return A static string of the form "MAJOR.MINOR.PATCH".
 */
JSCC_API const char *jscc_version(void);

JSCC_END_DECLS
#endif
