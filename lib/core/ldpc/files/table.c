/* Parity-check matrices as tables: of zeros and ones, or of circulant shifts. */
#include "ldpc/files/table.h"

#include "base/error.h"
#include "base/numbers.h"
#include "base/text.h"
#include "ldpc/imported.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    EMPTY = -1,

    /* 3GPP TS 38.212 lists a shift for each of so many sets of circulant sizes. */
    NR_SETS = 8,
    NR_ROWS = 46,
    NR_COLUMNS = 68,
    NR_PUNCTURED_COLUMNS = 2
};

static bool append(jscc_table *table, double value, jscc_error *error)
{
    if (!(value >= EMPTY && value <= INT32_MAX && value == floor(value)))
        return jscc_reject(error, "an entry must be a whole number from -1 up, and not %g", value);
    int32_t *entries =
        jscc_reserve(table->entries, &table->capacity, table->count + 1, sizeof *entries, error);
    if (!entries)
        return false;
    table->entries = entries;
    table->entries[table->count++] = (int32_t)value;
    return true;
}

static bool append_word(jscc_table *table, const char *word, jscc_error *error)
{
    /* Standards print a hyphen, an en dash or a minus sign for an empty block. */
    static const char *const blanks[] = {"-", "\u2013", "\u2212", "\u20131", "\u22121"};
    for (size_t i = 0; i < JSCC_COUNT(blanks); i++)
        if (strcmp(word, blanks[i]) == 0)
            return append(table, EMPTY, error);
    double value = strcasecmp(word, "true") == 0;
    const bool is_boolean = value == 1 || strcasecmp(word, "false") == 0;
    return (is_boolean || jscc_parse_real("an entry", word, &value, error)) &&
           append(table, value, error);
}

/* A row of zeros and ones may also be one word. */
static bool append_line(jscc_table *table, jscc_scanner *scanner, size_t words, jscc_error *error)
{
    for (const char *word; (word = jscc_scan_word(scanner));) {
        const bool is_row = words == 1 && !word[strspn(word, "01")];
        for (; is_row && *word; word++)
            if (!append(table, *word - '0', error))
                return false;
        if (!is_row && !append_word(table, word, error))
            return false;
    }
    return true;
}

/* A heading's numbers are just those of 5G's sets; or it begins with a word, and is not mostly
 * numbers, as a row with one spoilt entry is. */
static bool is_heading(const jscc_scanner *scanner, size_t words)
{
    const char *first = scanner->words + strspn(scanner->words, JSCC_SEPARATORS);
    size_t numbers = 0;
    bool names_sets = true;
    for (const char *word = first; *word; word += strspn(word, JSCC_SEPARATORS)) {
        const size_t length = strcspn(word, JSCC_SEPARATORS);
        if (strspn(word, "-0123456789") == length) {
            names_sets &= length == 1 && *word == '0' + (int)numbers;
            numbers++;
        }
        word += length;
    }
    return (names_sets && numbers == NR_SETS) ||
           (isalpha((unsigned char)*first) && 2 * numbers <= words);
}

bool jscc_table_read_text(jscc_scanner *scanner, size_t words, bool has_shifts, jscc_table *table,
                          jscc_error *error)
{
    while (has_shifts && words > 0 && is_heading(scanner, words))
        words = jscc_scan_line(scanner);
    for (; words > 0; words = jscc_scan_line(scanner), table->rows++) {
        const size_t first = table->count;
        /* 5G's list states a row's number only on its first line. */
        const bool continues = has_shifts && table->columns == NR_SETS + 2 && words == NR_SETS + 1;
        table->is_nr_list |= continues;
        if ((continues && !append(table, table->entries[first - table->columns], error)) ||
            !append_line(table, scanner, words, error))
            return jscc_blame_line(scanner->line, error);
        if (table->rows > 0 && table->count - first != table->columns)
            return jscc_reject(error, "line %zu has %zu entries, and the first row has %zu",
                               scanner->line, table->count - first, table->columns);
        table->columns = table->count - first;
    }
    return table->rows > 0 || jscc_reject(error, "it has no row of numbers");
}

bool jscc_table_read_npy(const jscc_npy *array, jscc_table *table, jscc_error *error)
{
    table->rows = array->shape[0];
    table->columns = array->shape[1];
    for (size_t i = 0; i < array->count; i++)
        if (!append(table, jscc_npy_at(array, i), error))
            return false;
    return true;
}

/* Keeps the entries that are not EMPTY, as shifts. */
static bool build_matrix(const jscc_table *table, size_t circulant, jscc_matrix *matrix,
                         jscc_error *error)
{
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++)
        count += table->entries[i] != EMPTY;
    if (table->rows >= table->columns)
        return jscc_reject(error,
                           "it has %zu rows and %zu columns, but a parity-check matrix has "
                           "a row for each check, and more columns than rows; transpose it",
                           table->rows, table->columns);
    if (!jscc_matrix_init(matrix, table->rows, table->columns, circulant, count, error))
        return false;
    count = 0;
    for (size_t row = 0; row < table->rows; row++) {
        for (size_t column = 0; column < table->columns; column++) {
            const int32_t shift = table->entries[row * table->columns + column];
            if (shift != EMPTY)
                matrix->edges[count++] =
                    (jscc_edge){(uint32_t)column, (uint32_t)((size_t)shift % circulant)};
        }
        matrix->row_start[row + 1] = count;
    }
    return true;
}

bool jscc_table_as_bits(jscc_table *table, jscc_matrix *matrix, jscc_error *error)
{
    for (size_t i = 0; i < table->count; i++) {
        if (table->entries[i] != 0 && table->entries[i] != 1)
            return jscc_reject(
                error,
                "row %zu, column %zu is %d, so it is no matrix of zeros and ones. "
                "Remove any numbered headings; give a protograph a length, as in "
                "FILE:3200, and a table of shifts its circulant size, as in FILE:z=81",
                i / table->columns + 1, i % table->columns + 1, table->entries[i]);
        table->entries[i]--;
    }
    return build_matrix(table, 1, matrix, error);
}

/* A size belongs to the set of its odd factor. Powers of two have the first. */
static bool find_nr_set(size_t circulant, size_t *set, jscc_error *error)
{
    size_t odd = circulant;
    while (odd % 2 == 0)
        odd /= 2;
    *set = odd / 2;
    return (*set < NR_SETS && circulant >= 2 && circulant <= 384) ||
           jscc_reject(error, "z=%zu is not one of 5G's sizes, such as 384, 352 or 320", circulant);
}

/* Each line of the list has a block's row and column, and then its shift in each set. */
static bool nr_list_as_shifts(const jscc_table *list, size_t circulant, jscc_matrix *matrix,
                              jscc_error *error)
{
    size_t set;
    int32_t entries[NR_ROWS * NR_COLUMNS] = {0};
    jscc_table table = {.entries = entries};
    if (!find_nr_set(circulant, &set, error))
        return false;
    for (const int32_t *line = list->entries; line < list->entries + list->count;
         line += list->columns) {
        if (line[0] < 0 || line[0] >= NR_ROWS || line[1] < 0 || line[1] >= NR_COLUMNS)
            return jscc_reject(error, "5G has no block in row %d and column %d", line[0], line[1]);
        table.rows = (size_t)line[0] >= table.rows ? (size_t)line[0] + 1 : table.rows;
        table.columns = (size_t)line[1] >= table.columns ? (size_t)line[1] + 1 : table.columns;
    }
    table.count = table.rows * table.columns;
    for (size_t i = 0; i < table.count; i++)
        entries[i] = EMPTY;
    for (const int32_t *line = list->entries; line < list->entries + list->count;
         line += list->columns)
        entries[(size_t)line[0] * table.columns + (size_t)line[1]] = line[2 + set];
    return build_matrix(&table, circulant, matrix, error);
}

bool jscc_table_as_shifts(const jscc_table *table, size_t circulant, jscc_matrix *matrix,
                          size_t *punctured, jscc_error *error)
{
    const bool is_list =
        table->is_nr_list || (table->columns == NR_SETS + 2 && table->rows >= table->columns);
    if (!(is_list ? nr_list_as_shifts : build_matrix)(table, circulant, matrix, error))
        return false;
    const bool is_nr = is_list || (matrix->rows == NR_ROWS && matrix->columns == NR_COLUMNS) ||
                       (matrix->rows == 42 && matrix->columns == 52);
    *punctured = is_nr ? NR_PUNCTURED_COLUMNS : 0;
    return true;
}
