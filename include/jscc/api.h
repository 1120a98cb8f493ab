/* Macros and limits shared by the public headers, and the library's version. */
#ifndef JSCC_API_H
#define JSCC_API_H

#define JSCC_API __attribute__((visibility("default")))

#ifdef __cplusplus
#define JSCC_BEGIN_DECLS extern "C" {
#define JSCC_END_DECLS }
#else
#define JSCC_BEGIN_DECLS
#define JSCC_END_DECLS
#endif

#define JSCC_MAX_ITERATIONS 100000
#define JSCC_MAX_THREADS 1024

JSCC_BEGIN_DECLS

/* The release, as "MAJOR.MINOR.PATCH". */
JSCC_API const char *jscc_version(void);

JSCC_END_DECLS
#endif
