/**
 * @file
 * A code of any family, which turns frames of k source bits into frames of n channel bits.
 *
 * A code is immutable, so threads may share it. It must outlive whatever is made from it, and the
 * strings that it returns belong to it.
 */
#ifndef JSCC_CODE_H
#define JSCC_CODE_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

JSCC_BEGIN_DECLS

/** Stands for jscc_code_design_p() in place of p, in the settings for packing and refining. */
#define JSCC_P_DESIGN 0.0

/** A joint source-channel code. */
typedef struct jscc_code jscc_code;

/**
 * Opens a code by its name. docs/codes.md lists the forms of names.
 * @param name "NAME:K[,key=value...]", where NAME is in the catalogue or is a protograph's file; or
 *     a file that jscc_code_save() wrote; or a parity-check matrix as alist, QC, Matrix Market,
 *     .npy or text; or "FILE:z=N" for a table of shifts; or "auto:K", which modes.h describes.
 * @param[out] error Receives the cause of a failure.
 * @return A code for jscc_code_destroy(), or NULL.
 */
JSCC_API jscc_code *jscc_code_open(const char *name, jscc_error *error);

/**
 * Frees a code.
 * @param code The code, or NULL.
 */
JSCC_API void jscc_code_destroy(jscc_code *code);

/**
 * Checks whether a name opens what the user is likely to mean. The name opens whatever this
 * returns.
 * @param name The name of a code or of a protograph.
 * @param roles The column roles that the user gave beside the name, or NULL.
 * @param[out] warning Receives a message for the user.
 * @return False if the name hides a file of the same name, or if the roles contradict the file's.
 */
JSCC_API bool jscc_name_is_clear(const char *name, const char *roles, jscc_error *warning);

/**
 * Gives a code's name.
 * @param code The code.
 * @return The name, such as "jc04:3200".
 */
JSCC_API const char *jscc_code_name(const jscc_code *code);

/**
 * Gives a code's family.
 * @param code The code.
 * @return "ldpc", "polar" or "auto".
 */
JSCC_API const char *jscc_code_family(const jscc_code *code);

/**
 * Gives the length of a source frame.
 * @param code The code.
 * @return The number of source bits.
 */
JSCC_API size_t jscc_code_k(const jscc_code *code);

/**
 * Gives the length of a channel frame.
 * @param code The code.
 * @return The number of channel bits.
 */
JSCC_API size_t jscc_code_n(const jscc_code *code);

/**
 * Gives a code's rate.
 * @param code The code.
 * @return k / n, the source bits for each channel bit.
 */
JSCC_API double jscc_code_rate(const jscc_code *code);

/**
 * Gives the number of columns in the exported parity-check matrix.
 * @param code The code.
 * @return The source, punctured and transmitted bits together. For a polar code, which has no such
 *     matrix, it is n.
 */
JSCC_API size_t jscc_code_word_length(const jscc_code *code);

/**
 * Gives the source that a code was designed for.
 * @param code The code.
 * @return The probability that a source bit is 1.
 */
JSCC_API double jscc_code_design_p(const jscc_code *code);

/**
 * Gives a hash of the code. Two ends of a link have the same code if these are equal.
 * @param code The code.
 * @return Sixteen hexadecimal digits.
 */
JSCC_API const char *jscc_code_fingerprint(const jscc_code *code);

/**
 * Describes a code, as `jscc info --json` does.
 * @param code The code.
 * @param[out] error Receives the cause of a failure.
 * @return A JSON object as text, which the caller frees with free(); or NULL.
 */
JSCC_API char *jscc_code_describe(const jscc_code *code, jscc_error *error);

/**
 * Writes a code file, whole or not at all.
 * @param code The code.
 * @param path The file's name, or NULL for standard output.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_code_save(const jscc_code *code, const char *path, jscc_error *error);

/**
 * Writes an LDPC code for other programs.
 * @param code The code.
 * @param format "alist" or "qc" for the parity-check matrix, or "roles" for its columns' roles.
 * @param path The file's name, or NULL for standard output.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_code_export(const jscc_code *code, const char *format, const char *path,
                               jscc_error *error);

/** A name that jscc_code_open() knows. Its strings are static. */
typedef struct {
    const char *name;    /**< The name, without a length. */
    const char *family;  /**< "ldpc" or "polar". */
    const char *summary; /**< A few words for a user. */
    double design_p;     /**< The p that it was designed for. */
} jscc_catalogue_entry;

/**
 * Reads one entry of the catalogue.
 * @param index The entry's number, from 0.
 * @param[out] entry The entry.
 * @return False past the last entry.
 */
JSCC_API bool jscc_catalogue_get(size_t index, jscc_catalogue_entry *entry);

JSCC_END_DECLS
#endif
