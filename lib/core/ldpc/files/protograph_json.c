/* Writing a protograph as JSON. */
#include "base/error.h"
#include "ldpc/protograph.h"

#include <jscc/output.h>

json_t *jscc_protograph_matrix_json(const jscc_protograph *protograph)
{
    json_t *rows = json_array();
    int faults = 0;
    for (size_t row = 0; row < protograph->rows; row++) {
        json_t *entries = json_array();
        for (size_t column = 0; column < protograph->columns; column++)
            faults |= json_array_append_new(entries, json_integer(protograph->edges[row][column]));
        faults |= json_array_append_new(rows, entries);
    }
    if (!faults)
        return rows;
    json_decref(rows);
    return NULL;
}

/* A row a line, which Jansson cannot do, so that people can edit it. */
static bool print(const jscc_protograph *protograph, FILE *file)
{
    json_t *matrix = jscc_protograph_matrix_json(protograph);
    json_t *p = json_real(protograph->design_p);
    fprintf(file, "{\"format\": \"jscc-protograph\", \"version\": %d, \"design_p\": ",
            JSCC_PROTOGRAPH_FILE_VERSION);
    json_dumpf(p, file, JSON_ENCODE_ANY | JSON_REAL_PRECISION(12));
    fprintf(file, ",\n \"columns\": \"%s\",\n \"matrix\": [", protograph->roles);
    for (size_t row = 0; row < json_array_size(matrix); row++) {
        fputs(row ? ",\n            " : "", file);
        json_dumpf(json_array_get(matrix, row), file, 0);
    }
    fputs("]}\n", file);
    const bool ok = matrix && p;
    json_decref(matrix);
    json_decref(p);
    return ok;
}

bool jscc_protograph_save(const jscc_protograph *protograph, const char *path, jscc_error *error)
{
    jscc_output *output = jscc_output_open(path, error);
    if (!output)
        return false;
    if (print(protograph, jscc_output_stream(output)))
        return jscc_output_commit(output, error);
    jscc_output_discard(output);
    return jscc_fail(error, "out of memory");
}
