/* Reads a protograph from a file or an array. */
#include "ldpc/files/protograph_file.h"

#include "base/error.h"
#include "base/names.h"
#include "base/npy.h"
#include "base/numbers.h"
#include "base/text.h"
#include "ldpc/files/entries.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool read_json_row(jscc_protograph *protograph, const json_t *row, jscc_error *error)
{
    for (size_t column = 0; column < json_array_size(row); column++) {
        const json_t *entry = json_array_get(row, column);
        if (!json_is_number(entry))
            return jscc_reject(error, "row %zu, column %zu is not a number", protograph->rows + 1,
                               column + 1);
        if (!jscc_set_entry(protograph, column, json_number_value(entry), error))
            return false;
    }
    return jscc_end_row(protograph, json_array_size(row), error);
}

/* Other keys are the user's own, but one that looks like "design_p" must not go unnoticed. */
static bool read_design_p(jscc_protograph *protograph, json_t *json, jscc_error *error)
{
    const char *key;
    json_t *value;
    json_object_foreach (json, key, value) {
        if (strcmp(key, "p") != 0 && jscc_name_distance(key, "design_p") > 2)
            continue;
        if (strcmp(key, "design_p") != 0)
            return jscc_reject(error, "unknown key \"%s\"; did you mean \"design_p\"?", key);
        if (!json_is_number(value))
            return jscc_reject(error, "\"design_p\" is not a number");
        protograph->design_p = json_number_value(value);
    }
    return jscc_check_p(protograph->design_p, error);
}

static bool read_json(jscc_protograph *protograph, json_t *json, const char *roles,
                      jscc_error *error)
{
    if (json_object_get(json, "fingerprint"))
        return jscc_reject(error, "this is a code, not a protograph; its length is fixed");
    const json_t *version = json_object_get(json, "version");
    if (version && json_number_value(version) != JSCC_PROTOGRAPH_FILE_VERSION)
        return jscc_reject(error, "this release reads protographs of \"version\" %d",
                           JSCC_PROTOGRAPH_FILE_VERSION);
    json_t *winner = json_array_get(json_object_get(json, "best"), 0);
    if (winner)
        json = winner;
    const json_t *matrix = json_object_get(json, "matrix");
    if (json_array_size(matrix) == 0)
        return jscc_reject(error, "a protograph needs a \"matrix\": a list of rows");
    for (size_t row = 0; row < json_array_size(matrix); row++)
        if (!read_json_row(protograph, json_array_get(matrix, row), error))
            return false;
    if (!roles)
        roles = json_string_value(json_object_get(json, "columns"));
    return read_design_p(protograph, json, error) &&
           jscc_protograph_set_roles(protograph, roles, error);
}

bool jscc_protograph_read_json(jscc_protograph *protograph, const char *text, const char *roles,
                               jscc_error *error)
{
    json_t *json = jscc_text_parse_json(text, error);
    const bool ok = json && read_json(protograph, json, roles, error);
    json_decref(json);
    return ok;
}

static bool read_text(jscc_protograph *protograph, char *text, const char *roles, jscc_error *error)
{
    if (jscc_text_is_json(text))
        return jscc_protograph_read_json(protograph, text, roles, error);
    if (strstr(text, "\"matrix\":"))
        return jscc_reject(error,
                           "it looks like JSON, which must start with {; remove what is before");
    if (!jscc_read_typed(protograph, text, roles, error))
        return false;
    char heading[sizeof protograph->roles];
    memcpy(heading, protograph->roles, sizeof heading);
    return jscc_protograph_set_roles(protograph, roles || !*heading ? roles : heading, error);
}

static bool read_npy(jscc_protograph *protograph, const char *bytes, size_t size, jscc_error *error)
{
    jscc_npy array;
    if (!jscc_npy_parse_matrix(bytes, size, &array, error))
        return false;
    const size_t columns = array.shape[1];
    for (size_t i = 0; i < array.count; i++)
        if (!jscc_set_entry(protograph, i % columns, jscc_npy_at(&array, i), error) ||
            ((i + 1) % columns == 0 && !jscc_end_row(protograph, columns, error)))
            return false;
    return true;
}

bool jscc_protograph_read_file(jscc_protograph *protograph, const char *path, const char *roles,
                               jscc_error *error)
{
    jscc_name_after(path, protograph->name, sizeof protograph->name);
    protograph->design_p = JSCC_USUAL_P;
    size_t size;
    char *bytes = jscc_bytes_read(path, &size, error);
    bool ok = bytes != NULL;
    if (ok && jscc_is_npy(bytes, size))
        ok = read_npy(protograph, bytes, size, error) &&
             jscc_protograph_set_roles(protograph, roles, error);
    else if (ok)
        ok = jscc_text_decode(&bytes, size, error) && read_text(protograph, bytes, roles, error);
    free(bytes);
    ok = ok && jscc_protograph_check_graph(protograph, error);
    if (!ok)
        jscc_error_prefix(error, path);
    return ok;
}

jscc_protograph *jscc_protograph_create(const double *entries, size_t rows, size_t columns,
                                        const char *roles, double design_p, jscc_error *error)
{
    jscc_protograph *protograph = jscc_allocate(1, sizeof *protograph, error);
    if (!protograph)
        return NULL;
    strcpy(protograph->name, "protograph");
    protograph->design_p = design_p;
    bool ok = jscc_check_p(design_p, error);
    for (size_t row = 0; ok && row < rows; row++) {
        for (size_t column = 0; ok && column < columns; column++)
            ok = jscc_set_entry(protograph, column, *entries++, error);
        ok = ok && jscc_end_row(protograph, columns, error);
    }
    if (ok && jscc_protograph_set_roles(protograph, roles, error) &&
        jscc_protograph_check_graph(protograph, error))
        return protograph;
    free(protograph);
    return NULL;
}
