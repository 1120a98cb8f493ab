/* Which positions of the word hold the k source bits, and which n are sent. */
#include "ldpc/layout.h"

#include "base/bits.h"
#include "base/error.h"
#include "ldpc/protograph.h"

#include <stdlib.h>
#include <string.h>

static bool is_zero(char role)
{
    return role == 'z';
}

static bool is_only_sent(char role)
{
    return role == 't';
}

/* A change of role for `count` positions that pass `test`, in columns of at least `degree`. */
typedef struct {
    bool (*test)(char role);
    size_t degree;
    size_t count;
    char new_role;
} reassignment;

/* Takes the positions from the ends of the blocks, evenly over the block columns. */
static void reassign(char *roles, const jscc_matrix *by_column, reassignment change)
{
    const size_t circulant = by_column->circulant;
    for (size_t lane = circulant; lane-- > 0 && change.count > 0;) {
        size_t eligible = 0;
        for (size_t column = 0; column < by_column->rows; column++)
            eligible += change.test(roles[column * circulant + lane]) &&
                        jscc_matrix_degree(by_column, column) >= change.degree;
        const size_t taken = jscc_min(change.count, eligible);
        size_t credit = 0;
        for (size_t column = 0; column < by_column->rows; column++) {
            char *role = &roles[column * circulant + lane];
            if (!change.test(*role) || jscc_matrix_degree(by_column, column) < change.degree)
                continue;
            credit += taken;
            if (credit >= eligible) {
                credit -= eligible;
                *role = change.new_role;
            }
        }
        change.count -= taken;
    }
}

static bool assign_roles(char *positions, const jscc_matrix *by_column, const char *roles,
                         const jscc_solver *solver, size_t k, jscc_error *error)
{
    const size_t circulant = by_column->circulant;
    for (size_t column = 0; column < by_column->rows; column++)
        memset(positions + column * circulant, roles[column], circulant);
    for (size_t i = 0; i < solver->balance_count; i++) {
        char *role = &positions[(solver->balance_columns[i] + 1) * circulant - 1];
        *role = *role == 'b' ? 't' : 'p';
    }
    const size_t room = jscc_roles_count(positions, jscc_role_is_source);
    if (room < k)
        return jscc_reject(error, "its matrix has room for %zu source bits, not %zu", room, k);
    reassign(positions, by_column, (reassignment){jscc_role_is_source, 0, room - k, 'z'});

    const size_t sent = jscc_roles_count(positions, jscc_role_is_sent);
    const size_t wanted = jscc_divide_up(k * jscc_roles_count(roles, jscc_role_is_sent),
                                         jscc_roles_count(roles, jscc_role_is_source));
    const size_t punctured = jscc_min(sent - jscc_min(sent, wanted), sent / JSCC_PUNCTURED_ONE_IN);
    /* Puncturing a bit of degree 1 would make its only check useless. */
    reassign(positions, by_column, (reassignment){is_only_sent, 2, punctured, 'p'});
    return true;
}

static bool starts_run(const char *roles, size_t position, size_t circulant, bool (*test)(char))
{
    return test(roles[position]) && (position % circulant == 0 || !test(roles[position - 1]));
}

static bool find_runs(jscc_runs *found, const char *roles, size_t circulant, bool (*test)(char),
                      jscc_error *error)
{
    size_t count = 0;
    for (size_t i = 0; roles[i]; i++)
        count += starts_run(roles, i, circulant, test);
    found->runs = jscc_allocate(count, sizeof *found->runs, error);
    if (!found->runs)
        return false;
    for (size_t i = 0; roles[i]; i++) {
        if (starts_run(roles, i, circulant, test))
            found->runs[found->count++] = (jscc_run){.column = (uint32_t)(i / circulant),
                                                     .lane = (uint32_t)(i % circulant),
                                                     .offset = (uint32_t)found->positions};
        if (test(roles[i])) {
            found->runs[found->count - 1].length++;
            found->positions++;
        }
    }
    return true;
}

static bool find_all_runs(jscc_layout *layout, size_t circulant, jscc_error *error)
{
    return find_runs(&layout->source, layout->roles, circulant, jscc_role_is_source, error) &&
           find_runs(&layout->sent, layout->roles, circulant, jscc_role_is_sent, error) &&
           find_runs(&layout->shortened, layout->roles, circulant, is_zero, error);
}

bool jscc_layout_init(jscc_layout *layout, const jscc_matrix *matrix, const char *roles,
                      const jscc_solver *solver, size_t k, jscc_error *error)
{
    const size_t circulant = matrix->circulant;
    *layout = (jscc_layout){.roles = jscc_allocate(matrix->columns * circulant + 1, 1, error)};
    jscc_matrix by_column = {0};
    const bool ok = layout->roles && jscc_matrix_transpose(matrix, &by_column, error) &&
                    assign_roles(layout->roles, &by_column, roles, solver, k, error);
    jscc_matrix_free(&by_column);
    return ok && find_all_runs(layout, circulant, error);
}

bool jscc_layout_of_roles(jscc_layout *layout, const char *positions, size_t circulant,
                          jscc_error *error)
{
    const size_t size = strlen(positions) + 1;
    *layout = (jscc_layout){.roles = jscc_allocate(size, 1, error)};
    if (!layout->roles)
        return false;
    memcpy(layout->roles, positions, size);
    return find_all_runs(layout, circulant, error);
}

void jscc_layout_free(jscc_layout *layout)
{
    free(layout->roles);
    free(layout->source.runs);
    free(layout->sent.runs);
    free(layout->shortened.runs);
}
