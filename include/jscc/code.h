/* A code of any family: it turns k source bits into n channel bits.
 *
 * A code is immutable, so threads may share it. It must outlive whatever is made from it.
 */
#ifndef JSCC_CODE_H
#define JSCC_CODE_H

#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

JSCC_BEGIN_DECLS

/* In place of p, for packing and refining: jscc_code_design_p(). */
#define JSCC_P_DESIGN 0.0

typedef struct jscc_code jscc_code;

/* Opens "NAME:K[,key=value...]", where NAME is in the catalogue or is a protograph's file; or
 * a file that jscc_code_save() wrote; or a parity-check matrix as alist, QC, Matrix Market, .npy or
 * text; or "FILE:z=N" for a table of shifts; or "auto:K", which modes.h describes.
 */
JSCC_API jscc_code *jscc_code_open(const char *name, jscc_error *error);
JSCC_API void jscc_code_destroy(jscc_code *code);

/* Returns false, with a message for the user, if the name of a code or a protograph hides a file of
 * the same name, or if the column roles in it or in `roles` contradict its file's. `roles` may be
 * NULL. The name still opens. */
JSCC_API bool jscc_name_is_clear(const char *name, const char *roles, jscc_error *warning);

JSCC_API const char *jscc_code_name(const jscc_code *code);
JSCC_API const char *jscc_code_family(const jscc_code *code);
JSCC_API size_t jscc_code_k(const jscc_code *code);
JSCC_API size_t jscc_code_n(const jscc_code *code);

/* k / n: source bits per channel bit. */
JSCC_API double jscc_code_rate(const jscc_code *code);

/* The columns of the exported matrix: source, punctured and transmitted bits together. */
JSCC_API size_t jscc_code_word_length(const jscc_code *code);

/* The probability of a one that the code was designed for. */
JSCC_API double jscc_code_design_p(const jscc_code *code);

/* Sixteen hexadecimal digits. Two ends of a link agree on a code if they agree on these. */
JSCC_API const char *jscc_code_fingerprint(const jscc_code *code);

/* A JSON object with all of the above and the family's own details. The caller frees it. */
JSCC_API char *jscc_code_describe(const jscc_code *code, jscc_error *error);

/* Writes a code file. NULL is standard output. */
JSCC_API bool jscc_code_save(const jscc_code *code, const char *path, jscc_error *error);

/* Writes the parity-check matrix as "alist" or "qc", or its columns' "roles". */
JSCC_API bool jscc_code_export(const jscc_code *code, const char *format, const char *path,
                               jscc_error *error);

typedef struct {
    const char *name;
    const char *family;
    const char *summary;
    double design_p;
} jscc_catalogue_entry;

/* Fills `entry` with the catalogue's entry at `index`; false past the last. */
JSCC_API bool jscc_catalogue_get(size_t index, jscc_catalogue_entry *entry);

JSCC_END_DECLS
#endif
