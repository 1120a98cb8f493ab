/* A protograph's matrix among titles, headings, labels and notes. Whatever might be an entry is
 * either read or refused, and never skipped. */
#include "base/error.h"
#include "base/numbers.h"
#include "base/text.h"
#include "ldpc/files/entries.h"
#include "ldpc/files/notation.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n"
#define ROW_ENDS JSCC_ROW_END JSCC_LAST_ROW_END

enum {
    MOST_CELLS = JSCC_MAX_PROTOGRAPH_COLUMNS + 1, /* with a row's number */
    MOST_ROWS = JSCC_MAX_PROTOGRAPH_ROWS + 1      /* with the columns' numbers */
};

typedef struct {
    size_t line;
    size_t count;
    double values[MOST_CELLS];
} number_row;

typedef struct {
    number_row *numbers;
    size_t words;
    size_t letters;     /* in all those words */
    size_t labels;      /* the words before any number */
    const char *remark; /* the first word after a number */
    size_t leading;     /* the numbers before that */
    char fault[100];    /* what stands between two numbers */
    char roles[MOST_CELLS + 1];
    size_t lost; /* cells that stand for lost or omitted entries */
    bool is_total;
} scanned_row;

typedef struct {
    number_row rows[MOST_ROWS + 1];
    size_t count;
    size_t labelled;
    size_t note_line; /* of the first note after a row of the matrix */
} table;

static bool is_one_of(const char *word, const char *const *list)
{
    while (*list && strcasecmp(word, *list) != 0)
        list++;
    return *list != NULL;
}

/* Such as "(20)" beside an equation, or what closes "array(". */
static bool is_decoration(const char *word)
{
    const size_t length = strlen(word);
    return (word[0] == '(' && word[length - 1] == ')' && length > 2) ||
           (strspn(word, "().:") == length && !strstr(word, ".."));
}

static void take_word(scanned_row *row, const char *word, bool after_gap)
{
    static const char *const lost[] = {"nan", "inf", "...", "\xE2\x80\xA6", "through", NULL};
    static const char *const totals[] = {"total", "totals", "sum", "degree", "degrees", NULL};
    number_row *numbers = row->numbers;
    double value;
    const bool is_number = jscc_parse_real("", word, &value, NULL);
    if (is_number && numbers->count > 0 && !*row->fault && (row->remark || after_gap))
        snprintf(row->fault, sizeof row->fault,
                 row->remark ? "\"%.40s\" is not a number" : "a cell is empty; write 0 in it",
                 row->remark);
    if (!is_number && numbers->count > 0 && !row->remark)
        row->remark = word;
    row->leading += is_number && !row->remark;
    if (is_number && numbers->count < MOST_CELLS)
        numbers->values[numbers->count] = value;
    numbers->count += is_number;
    if (is_number)
        return;
    if (word[1] == '\0' && strchr("sptbSPTB", *word) && strlen(row->roles) < MOST_CELLS)
        row->roles[strlen(row->roles)] = *word;
    row->words++;
    row->letters += strlen(word);
    row->labels += numbers->count == 0;
    row->lost += *word == '#' || *word == '\\' || is_one_of(word, lost);
    row->is_total |= is_one_of(word, totals);
}

/* What stands before an equals sign is the matrix's name. */
static void scan_row(char *text, scanned_row *row)
{
    char *equals = strrchr(text, '=');
    char *cells = equals ? equals + 1 : text;
    bool after_gap = false;
    for (char *cell; (cell = strsep(&cells, JSCC_CELL_END));) {
        const bool is_empty = cell[strspn(cell, BLANKS)] == '\0';
        for (char *word; (word = strsep(&cell, BLANKS));)
            if (*word && !is_decoration(word))
                take_word(row, word, after_gap);
        after_gap = is_empty;
    }
}

/* A title may hold numbers, but more words. A row has a short label at most, and any remark. */
static bool is_matrix_row(const scanned_row *row)
{
    return (row->numbers->count >= 2 && row->numbers->count > row->words) ||
           (row->leading >= 3 && row->labels <= 1);
}

static bool take_note(table *self, const scanned_row *row, jscc_protograph *protograph,
                      jscc_error *error)
{
    if (row->lost && (self->count > 0 || row->numbers->count > 0 || row->lost > 1))
        return jscc_reject(error, "entries are lost or left out here, or go on in another block");
    if (row->words == 0 && row->numbers->count == 1 && row->numbers->values[0] >= 100)
        return jscc_reject(error, "its entries must be apart, by spaces or commas");
    if (row->numbers->count > 0 && row->words > 1 && row->letters == row->words)
        return jscc_reject(error, "this looks like a row with letters in place of numbers");
    if (self->count == 0 && strlen(row->roles) >= 2 && strlen(row->roles) + 1 >= row->words)
        snprintf(protograph->roles, sizeof protograph->roles, "%.*s", JSCC_MAX_PROTOGRAPH_COLUMNS,
                 row->roles);
    if (self->count > 0 && !self->note_line && row->words + row->numbers->count > 0)
        self->note_line = row->numbers->line;
    return true;
}

static bool take_row(table *self, const scanned_row *row, jscc_error *error)
{
    if (*row->fault)
        return jscc_reject(error, "%s", row->fault);
    if (row->lost)
        return jscc_reject(error, "an entry is lost or left out here");
    if (row->is_total)
        return jscc_reject(error, "this looks like a row of sums; remove it");
    if (self->note_line)
        return jscc_reject(error,
                           "the matrix goes on after the text in line %zu, or a second begins",
                           self->note_line);
    if (self->count == MOST_ROWS || row->numbers->count > MOST_CELLS)
        return jscc_reject_large_matrix(error);
    self->labelled += row->labels > 0;
    self->count++;
    return true;
}

static bool scan_rows(table *self, char *text, jscc_protograph *protograph, jscc_error *error)
{
    for (size_t line = 1; *text;) {
        const size_t length = strcspn(text, ROW_ENDS);
        const char end = text[length];
        const size_t indent = strspn(text, BLANKS);
        scanned_row row = {.numbers = &self->rows[self->count]};
        row.numbers->count = 0;
        for (size_t i = 0; i <= length; i++) {
            if (i == indent)
                row.numbers->line = line;
            line += text[i] == '\n' || text[i] == *JSCC_LAST_ROW_END;
        }
        text[length] = '\0';
        scan_row(text, &row);
        if (!(is_matrix_row(&row) ? take_row(self, &row, error)
                                  : take_note(self, &row, protograph, error)))
            return jscc_blame_line(row.numbers->line, error);
        text += length + (end != '\0');
    }
    return self->count > 0 ||
           jscc_reject(error, "it holds no matrix: no line has two or more numbers as its entries");
}

/* Returns whether `count` values, `stride` bytes apart, are 0, 1, 2... or 1, 2, 3... */
static bool counts_up(const double *first, size_t count, size_t stride)
{
    for (size_t i = 0; i < count; i++)
        if (*(const double *)((const char *)first + i * stride) != (double)i + (*first == 1))
            return false;
    return true;
}

/* Spreadsheets and pandas number the rows and the columns. The roles tell those from entries: they
 * give the width, and the number of rows that a code has. */
static bool copy_entries(const table *self, const char *roles, jscc_protograph *protograph,
                         jscc_error *error)
{
    const size_t width = strlen(roles);
    const size_t height = width - jscc_roles_count(roles, jscc_role_is_source);
    const number_row *top = self->rows;
    const bool has_heading = self->count > 1 && self->count != height && top->count == width &&
                             width >= 3 && counts_up(top->values, width, sizeof(double));
    top += has_heading;
    const size_t rows = self->count - has_heading;
    const size_t first = top->count == width + 1 && rows > 1 && self->labelled <= has_heading &&
                         counts_up(top->values, rows, sizeof *top);
    if (self->labelled > has_heading && self->labelled < rows)
        return jscc_reject(error,
                           "only %zu of its %zu rows have a label; is one a title, or a typo?",
                           self->labelled, rows);
    for (const number_row *row = top; row < top + rows; row++) {
        bool ok = true;
        for (size_t i = first; ok && i < row->count; i++)
            ok = jscc_set_entry(protograph, i - first, row->values[i], error);
        if (!ok || !jscc_end_row(protograph, row->count - first, error))
            return jscc_blame_line(row->line, error);
    }
    return true;
}

bool jscc_read_typed(jscc_protograph *protograph, char *text, const char *roles, jscc_error *error)
{
    table *self = jscc_allocate(1, sizeof *self, error);
    jscc_flatten_notation(text);
    const bool ok = self && scan_rows(self, text, protograph, error) &&
                    copy_entries(self, roles ? roles : protograph->roles, protograph, error);
    free(self);
    return ok;
}
