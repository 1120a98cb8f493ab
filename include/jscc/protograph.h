/**
 * @file
 * Protographs, and lifting them into low-density parity-check (LDPC) codes.
 *
 * A protograph is a small matrix whose entries count the edges between checks (rows) and bits
 * (columns). Each column has a role letter: s for source, p for punctured, t for transmitted, and b
 * for both source and transmitted. The strings that a protograph returns belong to it.
 */
#ifndef JSCC_PROTOGRAPH_H
#define JSCC_PROTOGRAPH_H

#include <jscc/code.h>
#include <stdint.h>

JSCC_BEGIN_DECLS

/** The most edges that a row or a column may have. */
#define JSCC_MAX_DEGREE 255

/** The design p of a protograph that states none. */
#define JSCC_USUAL_P 0.04

/** A protograph with its column roles. It is immutable, so threads may share it. */
typedef struct jscc_protograph jscc_protograph;

/**
 * Opens a protograph by its name.
 * @param name A catalogue name, a JSON file, a search's result (for its best protograph), or a
 *     plain matrix file.
 * @param roles A letter for each column. A plain matrix needs them, unless it has a heading of role
 *     letters. For the others it may be NULL, or replaces their own.
 * @param[out] error Receives the cause of a failure.
 * @return A protograph for jscc_protograph_destroy(), or NULL.
 */
JSCC_API jscc_protograph *jscc_protograph_open(const char *name, const char *roles,
                                               jscc_error *error);

/**
 * Makes a protograph from a matrix.
 * @param entries The numbers of edges, row after row. They are copied.
 * @param rows The number of rows.
 * @param columns The number of columns.
 * @param roles A letter for each column.
 * @param design_p The probability of a one that its codes are meant for.
 * @param[out] error Receives the cause of a failure.
 * @return A protograph for jscc_protograph_destroy(), or NULL.
 */
JSCC_API jscc_protograph *jscc_protograph_create(const double *entries, size_t rows, size_t columns,
                                                 const char *roles, double design_p,
                                                 jscc_error *error);

/**
 * Finds the protograph that a code is a lifting of.
 * @param code An LDPC code that was not imported.
 * @param[out] error Receives the cause of a failure.
 * @return A protograph for jscc_protograph_destroy(), or NULL.
 */
JSCC_API jscc_protograph *jscc_protograph_of_code(const jscc_code *code, jscc_error *error);

/**
 * Frees a protograph.
 * @param protograph The protograph, or NULL.
 */
JSCC_API void jscc_protograph_destroy(jscc_protograph *protograph);

/**
 * Writes a protograph as JSON, whole or not at all.
 * @param protograph The protograph.
 * @param path The file's name, or NULL for standard output.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_protograph_save(const jscc_protograph *protograph, const char *path,
                                   jscc_error *error);

/**
 * Gives a protograph's name.
 * @param protograph The protograph.
 * @return Its name in the catalogue, one after its file, "protograph" for a matrix, or "found" for
 *     a search's.
 */
JSCC_API const char *jscc_protograph_name(const jscc_protograph *protograph);

/**
 * Gives the column roles.
 * @param protograph The protograph.
 * @return A letter for each column.
 */
JSCC_API const char *jscc_protograph_roles(const jscc_protograph *protograph);

/**
 * Gives the source that its codes are meant for.
 * @param protograph The protograph.
 * @return The probability that a source bit is 1.
 */
JSCC_API double jscc_protograph_design_p(const jscc_protograph *protograph);

/**
 * Gives the height of the matrix.
 * @param protograph The protograph.
 * @return The number of rows.
 */
JSCC_API size_t jscc_protograph_rows(const jscc_protograph *protograph);

/**
 * Gives the width of the matrix.
 * @param protograph The protograph.
 * @return The number of columns.
 */
JSCC_API size_t jscc_protograph_columns(const jscc_protograph *protograph);

/**
 * Reads one entry of the matrix.
 * @param protograph The protograph.
 * @param row The row, from 0.
 * @param column The column, from 0.
 * @return The number of edges between the two, which is 0 outside the matrix.
 */
JSCC_API unsigned jscc_protograph_entry(const jscc_protograph *protograph, size_t row,
                                        size_t column);

/**
 * Adds up the matrix.
 * @param protograph The protograph.
 * @return The number of edges.
 */
JSCC_API size_t jscc_protograph_edge_count(const jscc_protograph *protograph);

/**
 * Gives the rate of its codes.
 * @param protograph The protograph.
 * @return The number of source columns, divided by that of the transmitted ones.
 */
JSCC_API double jscc_protograph_rate(const jscc_protograph *protograph);

/**
 * Measures the work of one decoder iteration.
 * @param protograph The protograph.
 * @return The number of edges, divided by that of the source columns.
 */
JSCC_API double jscc_protograph_edges_per_source_bit(const jscc_protograph *protograph);

/**
 * Checks the condition that lifting needs, and that analysis does not.
 * @param protograph The protograph.
 * @param[out] error Receives the cause of a failure.
 * @return Whether there are as many non-source columns as rows, and each row can be solved for one
 *     of its own.
 */
JSCC_API bool jscc_protograph_check_encodable(const jscc_protograph *protograph, jscc_error *error);

/**
 * Converts an SNR, as jscc_snr_per_source_bit() does for a code.
 * @param protograph The protograph.
 * @param snr_db The SNR in dB.
 * @param unit What that SNR counts the energy of: "source", "symbol" or "compressed".
 * @param[out] source_snr_db The SNR per source bit, in dB.
 * @param[out] error Receives the cause of a failure.
 * @return Whether it succeeded.
 */
JSCC_API bool jscc_protograph_snr_per_source_bit(const jscc_protograph *protograph, double snr_db,
                                                 const char *unit, double *source_snr_db,
                                                 jscc_error *error);

/** How to lift a protograph. */
typedef struct {
    /**
     * "qc" lifts with circulants, which the 8-bit decoder needs. "peg" is the papers' progressive
     * edge growth.
     */
    const char *method;

    uint64_t seed; /**< Each seed gives another code. */
} jscc_lifting_settings;

/**
 * Gives settings to start from.
 * @return The method "qc", with the seed 0.
 */
JSCC_API jscc_lifting_settings jscc_lifting_defaults(void);

/**
 * Lifts a protograph into a code. The same arguments give the same code on every machine.
 * @param protograph The protograph.
 * @param k The number of source bits in a frame.
 * @param settings The method and the seed.
 * @param[out] error Receives the cause of a failure.
 * @return A code for jscc_code_destroy(), or NULL.
 */
JSCC_API jscc_code *jscc_protograph_lift(const jscc_protograph *protograph, size_t k,
                                         const jscc_lifting_settings *settings, jscc_error *error);

/**
 * Opens a protograph and lifts it, as "NAME:K" does.
 *
 * The project's own names have several protographs, and k picks one. Without roles and settings,
 * they give their refined table if they have one of that length.
 * @param name As for jscc_protograph_open().
 * @param roles As for jscc_protograph_open().
 * @param k The number of source bits in a frame.
 * @param settings The method and the seed, or NULL.
 * @param[out] error Receives the cause of a failure.
 * @return A code for jscc_code_destroy(), or NULL.
 */
JSCC_API jscc_code *jscc_code_lift(const char *name, const char *roles, size_t k,
                                   const jscc_lifting_settings *settings, jscc_error *error);

JSCC_END_DECLS
#endif
