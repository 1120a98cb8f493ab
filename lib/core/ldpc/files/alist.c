/* MacKay's alist files: the sizes, the largest degrees, all degrees, and then each column's checks
 * and each check's columns, counted from 1. Zeros that pad the lists are skipped. */
#include "base/error.h"
#include "ldpc/files/matrix_formats.h"
#include "ldpc/imported.h"

#include <stdlib.h>
#include <string.h>

static int by_node(const void *a, const void *b)
{
    const uint32_t first = ((const jscc_edge *)a)->node;
    const uint32_t second = ((const jscc_edge *)b)->node;
    return (first > second) - (first < second);
}

static bool read_degrees(jscc_scanner *scanner, size_t count, size_t others, jscc_matrix *lists,
                         jscc_error *error)
{
    if (!jscc_matrix_init(lists, count, others, 1, 0, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t degree;
        if (!jscc_scan_count(scanner, "a degree", 0, JSCC_MAX_DEGREE, &degree, error))
            return false;
        lists->row_start[i + 1] = lists->row_start[i] + degree;
    }
    if (jscc_matrix_edge_count(lists) > JSCC_IMPORT_MAX_EDGES)
        return jscc_reject(error, "it has %zu edges; the limit is %d",
                           jscc_matrix_edge_count(lists), JSCC_IMPORT_MAX_EDGES);
    free(lists->edges);
    lists->edges = jscc_allocate(jscc_matrix_edge_count(lists), sizeof *lists->edges, error);
    return lists->edges != NULL;
}

static bool read_lists(jscc_scanner *scanner, const jscc_matrix *lists, jscc_error *error)
{
    for (size_t row = 0; row < lists->rows; row++) {
        jscc_edge *edges = jscc_matrix_row(lists, row);
        const size_t degree = jscc_matrix_degree(lists, row);
        for (size_t count = 0; count < degree;) {
            size_t entry;
            if (!jscc_scan_count(scanner, "an entry", 0, lists->columns, &entry, error))
                return false;
            if (entry > 0)
                edges[count++].node = (uint32_t)(entry - 1);
        }
        qsort(edges, degree, sizeof *edges, by_node);
        for (size_t i = 1; i < degree; i++)
            if (edges[i].node == edges[i - 1].node)
                return jscc_reject(error, "list %zu has the entry %u twice", row + 1,
                                   edges[i].node + 1);
    }
    return true;
}

/* Skips padding, and leaves the scanner before whatever else there is. */
static bool is_at_end(jscc_scanner *scanner)
{
    do {
        if (scanner->words && scanner->words[strspn(scanner->words, "0 \t,;\"")])
            return false;
    } while (jscc_scan_line(scanner));
    return true;
}

static bool check_agreement(const jscc_matrix *implied, const jscc_matrix *stated, bool has_lists,
                            jscc_error *error)
{
    for (size_t row = 0; row < stated->rows; row++) {
        const size_t degree = jscc_matrix_degree(stated, row);
        if (degree != jscc_matrix_degree(implied, row) ||
            (has_lists && memcmp(jscc_matrix_row(stated, row), jscc_matrix_row(implied, row),
                                 degree * sizeof(jscc_edge)) != 0))
            return jscc_reject(error, "its two halves disagree about list %zu of the second",
                               row + 1);
    }
    return true;
}

/* `halves` are the first, the second, and the second as the first implies it. */
static bool read_halves(jscc_scanner *scanner, jscc_matrix halves[3], jscc_error *error)
{
    size_t sizes[2];
    size_t largest;
    if (!jscc_scan_count(scanner, "a size", 1, JSCC_IMPORT_MAX_COLUMNS, &sizes[0], error) ||
        !jscc_scan_count(scanner, "a size", 1, JSCC_IMPORT_MAX_COLUMNS, &sizes[1], error) ||
        !jscc_scan_count(scanner, "the largest degree", 1, JSCC_MAX_DEGREE, &largest, error) ||
        !jscc_scan_count(scanner, "the largest degree", 1, JSCC_MAX_DEGREE, &largest, error) ||
        !read_degrees(scanner, sizes[0], sizes[1], &halves[0], error) ||
        !read_degrees(scanner, sizes[1], sizes[0], &halves[1], error) ||
        !read_lists(scanner, &halves[0], error) ||
        !jscc_matrix_transpose(&halves[0], &halves[2], error))
        return false;
    const bool has_lists = !is_at_end(scanner);
    return (!has_lists || read_lists(scanner, &halves[1], error)) &&
           check_agreement(&halves[2], &halves[1], has_lists, error) &&
           (is_at_end(scanner) || jscc_reject(error, "there is more after the last list"));
}

/* Some programs write the checks first. They are the fewer. */
bool jscc_read_alist(jscc_scanner *scanner, jscc_matrix *matrix, char **roles, jscc_error *error)
{
    jscc_matrix halves[3] = {{0}};
    bool ok = read_halves(scanner, halves, error) &&
              jscc_matrix_copy(&halves[halves[0].rows < halves[2].rows ? 0 : 2], matrix, error);
    for (size_t i = 0; i < JSCC_COUNT(halves); i++)
        jscc_matrix_free(&halves[i]);
    *roles = ok ? jscc_allocate(matrix->columns + 1, 1, error) : NULL;
    if (*roles)
        memset(*roles, 't', matrix->columns);
    return *roles != NULL;
}
