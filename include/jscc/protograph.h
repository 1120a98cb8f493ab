/* Protographs, and lifting them into LDPC codes. */
#ifndef JSCC_PROTOGRAPH_H
#define JSCC_PROTOGRAPH_H

#include <jscc/code.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

typedef struct jscc_protograph jscc_protograph;

/* Opens a catalogue name, a JSON file, the winner in a search's result, or a plain matrix file.
 * `roles` has a letter a column: s source, p punctured, t transmitted, b both source and
 * transmitted. A plain matrix needs it; for the others it may be NULL, or replaces their own. */
JSCC_API jscc_protograph *jscc_protograph_open(const char *name, const char *roles,
                                               jscc_error *error);

/* From the entries of a matrix, row after row. `design_p` is what its codes are meant for. */
JSCC_API jscc_protograph *jscc_protograph_create(const double *entries, size_t rows, size_t columns,
                                                 const char *roles, double design_p,
                                                 jscc_error *error);

/* The protograph that an LDPC code is a lifting of. */
JSCC_API jscc_protograph *jscc_protograph_of_code(const jscc_code *code, jscc_error *error);

JSCC_API void jscc_protograph_destroy(jscc_protograph *protograph);

/* Writes a JSON file. NULL is standard output. */
JSCC_API bool jscc_protograph_save(const jscc_protograph *protograph, const char *path,
                                   jscc_error *error);

JSCC_API const char *jscc_protograph_name(const jscc_protograph *protograph);
JSCC_API const char *jscc_protograph_roles(const jscc_protograph *protograph);
JSCC_API double jscc_protograph_design_p(const jscc_protograph *protograph);
JSCC_API size_t jscc_protograph_rows(const jscc_protograph *protograph);

/* The edges between a row and a column, both counted from 0. */
JSCC_API unsigned jscc_protograph_entry(const jscc_protograph *protograph, size_t row,
                                        size_t column);

/* Source columns for each transmitted one. */
JSCC_API double jscc_protograph_rate(const jscc_protograph *protograph);
JSCC_API double jscc_protograph_edges_per_source_bit(const jscc_protograph *protograph);

/* As jscc_snr_per_source_bit() does for a code. */
JSCC_API bool jscc_protograph_snr_per_source_bit(const jscc_protograph *protograph, double snr_db,
                                                 const char *unit, double *source_snr_db,
                                                 jscc_error *error);

typedef struct {
    const char *method; /* "qc": circulants, for the 8-bit decoder; "peg": the papers' */
    uint64_t seed;
} jscc_lifting_settings;

JSCC_API jscc_lifting_settings jscc_lifting_defaults(void);

/* Builds a code with k source bits. The same arguments give the same code on every machine. */
JSCC_API jscc_code *jscc_protograph_lift(const jscc_protograph *protograph, size_t k,
                                         const jscc_lifting_settings *settings, jscc_error *error);

JSCC_END_DECLS
#endif
