/* Other people's parity-check matrices: telling their formats apart. */
#include "ldpc/files/import.h"

#include "base/error.h"
#include "base/text.h"
#include "ldpc/files/matrix_formats.h"
#include "ldpc/files/table.h"
#include "ldpc/imported.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    jscc_matrix matrix;
    char *roles;      /* NULL if the file does not state them */
    size_t punctured; /* the leading block columns that are then not sent */
    jscc_table table;
} matrix_file;

static bool convert_table(matrix_file *self, size_t circulant, jscc_error *error)
{
    return circulant ? jscc_table_as_shifts(&self->table, circulant, &self->matrix,
                                            &self->punctured, error)
                     : jscc_table_as_bits(&self->table, &self->matrix, error);
}

static bool blame(const jscc_scanner *scanner, const char *format, jscc_error *error)
{
    jscc_blame_line(scanner->line, error);
    jscc_error_prefix(error, format);
    return false;
}

static bool read_matrix_market(matrix_file *self, char *text, jscc_error *error)
{
    char *rest = text;
    const char *banner = jscc_text_next_line(&rest);
    if (!strcasestr(banner, "coordinate") || !strcasestr(banner, "general"))
        return jscc_reject(error,
                           "a Matrix Market file must be \"coordinate\" and \"general\", as a "
                           "sparse matrix is written; save a dense one with numpy.save");
    jscc_scanner scanner = {.rest = rest, .line = 1};
    return jscc_read_matrix_market(&scanner, &self->matrix, error) ||
           blame(&scanner, "as a Matrix Market file", error);
}

/* An alist file starts with two numbers, a QC file with three, and a table with more or with one.
 */
static bool read_text(matrix_file *self, char *text, size_t circulant, jscc_error *error)
{
    const char *banner = "%%MatrixMarket";
    text += strncasecmp(text, "sep=", 4) == 0 ? strcspn(text, "\n") : 0; /* Excel's note */
    char *first = text + strspn(text, " \t\n");
    if (!circulant && strncasecmp(first, banner, strlen(banner)) == 0)
        return read_matrix_market(self, first, error);
    jscc_scanner scanner = {.rest = text};
    const size_t words = jscc_scan_line(&scanner);
    if (!circulant && words == 2)
        return jscc_read_alist(&scanner, &self->matrix, &self->roles, error) ||
               blame(&scanner, "as an alist file", error);
    if (!circulant && words == 3)
        return jscc_read_qc(&scanner, &self->matrix, &self->roles, error) ||
               blame(&scanner, "as a QC file", error);
    if (jscc_table_read_text(&scanner, words, circulant > 0, &self->table, error))
        return convert_table(self, circulant, error);
    jscc_error_prefix(error, circulant
                                 ? "as a table of shifts"
                                 : "not a code: it is no code file, alist or QC file; a protograph "
                                   "needs a length, as in FILE:3200, and a table of shifts a size, "
                                   "as in FILE:z=81; as zeros and ones");
    return false;
}

static bool send_columns(matrix_file *self, jscc_error *error)
{
    self->roles = jscc_allocate(self->matrix.columns + 1, 1, error);
    for (size_t column = 0; self->roles && column < self->matrix.columns; column++)
        self->roles[column] = column < self->punctured ? 'p' : 't';
    return self->roles != NULL;
}

jscc_code *jscc_ldpc_import(const char *name, char *bytes, size_t size, size_t circulant,
                            jscc_error *error)
{
    matrix_file self = {0};
    jscc_npy array;
    const bool ok = jscc_is_npy(bytes, size)
                        ? jscc_npy_parse_matrix(bytes, size, &array, error) &&
                              jscc_table_read_npy(&array, &self.table, error) &&
                              convert_table(&self, circulant, error)
                        : read_text(&self, bytes, circulant, error);
    jscc_code *code = ok && (self.roles || send_columns(&self, error))
                          ? jscc_ldpc_from_matrix(name, &self.matrix, self.roles, error)
                          : NULL;
    jscc_matrix_free(&self.matrix);
    free(self.roles);
    free(self.table.entries);
    return code;
}
