/**
 * @file
 * Output files that appear whole or not at all.
 *
 * The bytes go to a temporary file, which gets its name only when it is committed.
 */
#ifndef JSCC_OUTPUT_H
#define JSCC_OUTPUT_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stdio.h>

JSCC_BEGIN_DECLS

/** An output file that is being written. */
typedef struct jscc_output jscc_output;

/**
 * Recognises the names of standard output.
 * @param path A file's name, or NULL.
 * @return Whether it is NULL, "-" or "/dev/stdout".
 */
JSCC_API bool jscc_output_is_stdout(const char *path);

/**
 * Starts writing a file. Devices, pipes and standard output are written directly.
 * @param path The file's name, or NULL for standard output.
 * @param[out] error Receives the cause of a failure.
 * @return An output for jscc_output_commit() or jscc_output_discard(), or NULL.
 */
JSCC_API jscc_output *jscc_output_open(const char *path, jscc_error *error);

/**
 * Gives access for fprintf() and the like.
 * @param output The output.
 * @return The stream, which belongs to the output.
 */
JSCC_API FILE *jscc_output_stream(const jscc_output *output);

/**
 * Writes and flushes, so that a reader at the end of a pipe gets the bytes at once.
 * @param output The output.
 * @param bytes The bytes.
 * @param count Their number.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_output_write(jscc_output *output, const void *bytes, size_t count,
                                jscc_error *error);

/**
 * Gives the file its name if every write succeeded.
 * @param output The output, which is freed in either case.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_output_commit(jscc_output *output, jscc_error *error);

/**
 * Frees an output, and leaves any earlier file of its name as it was.
 * @param output The output, or NULL.
 */
JSCC_API void jscc_output_discard(jscc_output *output);

JSCC_END_DECLS
#endif
