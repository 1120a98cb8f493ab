/* Turns the notations in which people write a matrix into plain rows of cells. Every step keeps the
 * text's length and its lines. */
#include "ldpc/files/notation.h"

#include "base/error.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Returns the end of what it blanked. */
static char *blank(char *text, size_t length)
{
    for (; length > 0 && *text; length--, text++)
        *text = *text == '\n' ? '\n' : ' ';
    return text;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Typeset text has spaces of many widths, its own minus, and pieces of tall brackets. */
static void blank_typesetting(char *text)
{
    static const struct {
        const char *start; /* all but the last byte */
        unsigned char first;
        unsigned char last;
    } blanks[] = {
        {"\xC2", 0xA0, 0xA0},     {"\xE2\x80", 0x80, 0x8F}, {"\xE2\x80", 0xAF, 0xAF},
        {"\xE3\x80", 0x80, 0x80}, {"\xE2\x8E", 0x9B, 0xAE}, {"\xE2\x94", 0x80, 0xBF},
        {"\xEF\xA3", 0xAB, 0xBE}, {"\xE2\x88", 0xA3, 0xA3}, {"\xEF\xBF", 0xBC, 0xBD},
    };
    for (; *text; text++) {
        if ((unsigned char)*text < ' ' && *text != '\n' && *text != '\t')
            *text = ' ';
        if (starts_with(text, "\xE2\x88\x92"))
            *blank(text, 2) = '-';
        for (size_t i = 0; !isascii(*text) && i < JSCC_COUNT(blanks); i++) {
            const size_t length = strlen(blanks[i].start);
            if (starts_with(text, blanks[i].start) &&
                (unsigned char)text[length] >= blanks[i].first &&
                (unsigned char)text[length] <= blanks[i].last)
                blank(text, length + 1);
        }
    }
}

/* A spreadsheet's "#REF!" or "#N/A" is no comment: it stands for a lost entry. */
static void blank_comments(char *text)
{
    while (*(text += strcspn(text, "#%"))) {
        const bool is_lost_entry = jscc_is_spreadsheet_error(text);
        text = is_lost_entry ? text + 1 : blank(text, strcspn(text, "\n"));
    }
}

/* Blanks a group that opens at `text`, if one does. */
static char *blank_group(char *text, char open, char close)
{
    if (*text != open)
        return text;
    int depth = 0;
    do {
        depth += (*text == open) - (*text == close);
        text = blank(text, 1);
    } while (depth > 0 && *text);
    return text;
}

static char *flatten_command(char *text, int *depth)
{
    const size_t length = 1 + strspn(text + 1, LETTERS);
    const bool begins = starts_with(text, "\\begin");
    const bool has_layout =
        starts_with(text, "\\begin{array") || starts_with(text, "\\begin{tabular");
    const bool is_boundary = begins || starts_with(text, "\\end");
    const bool is_row_end = text[1] == '\\' || (length == 3 && starts_with(text, "\\cr"));
    const bool is_aside = starts_with(text, "\\label") || starts_with(text, "\\cline") ||
                          starts_with(text, "\\tag") || starts_with(text, "\\caption");
    if (length >= 5 && starts_with(text + length - 4, "dots"))
        return text + length; /* stands for entries that are left out */
    *depth += begins - (is_boundary && !begins && *depth > 0);
    char *rest = blank(text, length > 1 ? length : 2);
    if (is_boundary || is_aside)
        rest = blank_group(rest, '{', '}');
    if (is_boundary || is_row_end) {
        *text = *JSCC_ROW_END;
        rest = blank_group(rest, '[', ']');
    }
    return has_layout ? blank_group(rest, '{', '}') : rest;
}

static void flatten_latex(char *text)
{
    int depth = 0;
    while (*text) {
        if (*text == '\\') {
            text = flatten_command(text, &depth);
            continue;
        }
        if (*text == '_' || *text == '^') {
            text = text[1] == '{' ? blank_group(blank(text, 1), '{', '}') : blank(text, 2);
            continue;
        }
        if (*text == '&')
            *text = *JSCC_CELL_END;
        else if (*text == '\n' && depth == 0)
            *text = *JSCC_LAST_ROW_END;
        else if (strchr("{}[]()$|~,", *text))
            *text = ' ';
        text++;
    }
}

/* In a spreadsheet's line, semicolons or tabs part single values, and a comma is a decimal one. */
static bool has_single_values(const char *line, size_t length, char separator)
{
    if (!memchr(line, separator, length) || strcspn(line, "[]{}\n") < length)
        return false;
    size_t numbers = 0;
    for (const char *letter = line; letter < line + length; letter++) {
        const bool starts_word = letter == line || strchr(" \t;\"", letter[-1]);
        if (*letter == separator)
            numbers = 0;
        else if (isdigit((unsigned char)*letter) && starts_word)
            numbers += 2;
        else if (*letter == ',' && numbers > 0)
            numbers++;
        if (numbers > 3)
            return false;
    }
    return true;
}

/* The state of brackets and quotes, as in MATLAB, NumPy, Mathematica and CSV. */
typedef struct {
    int depth;
    bool quoted;
    bool in_row; /* the innermost bracket is a row's, which goes on over line endings */
    bool goes_on;
    char separator; /* of a spreadsheet's line, or 0 */
} nesting;

static char flatten_letter(nesting *state, const char *text, bool after_digit)
{
    switch (*text) {
    case '[':
    case '{':
        state->in_row = ++state->depth >= 2;
        return *JSCC_ROW_END;
    case ']':
    case '}':
        state->depth -= state->depth > 0;
        state->in_row = false;
        return *JSCC_ROW_END;
    case '"':
        state->quoted = !state->quoted;
        return ' ';
    case '\'':
    case '|':
    case '\t':
        return ' ';
    case ';':
        return state->separator == ';' ? *JSCC_CELL_END : *JSCC_ROW_END;
    case ',':
        if ((state->quoted || state->separator) && after_digit && text[1] == '0')
            return '.';
        return state->quoted || state->separator ? ',' : *JSCC_CELL_END;
    default:
        return *text;
    }
}

static void flatten_line(nesting *state, char *line, size_t length)
{
    state->separator = has_single_values(line, length, ';')    ? ';'
                       : has_single_values(line, length, '\t') ? '\t'
                                                               : '\0';
    state->quoted = false;
    size_t end = length;
    while (end > 0 && line[end - 1] == ' ')
        end--;
    /* Quotes around a whole line are not a cell's. */
    if (end >= 2 && *line == '"' && memchr(line + 1, '"', end - 1) == line + end - 1)
        *line = line[end - 1] = ' ';
    for (size_t i = 0; i < length; i++)
        line[i] = flatten_letter(state, line + i, i > 0 && isdigit((unsigned char)line[i - 1]));
    /* MATLAB goes on in the next line after three dots. Alone, they stand for rows left out. */
    state->goes_on =
        state->depth == 1 && end > strspn(line, " ") + 3 && starts_with(line + end - 3, "...");
    if (state->goes_on)
        blank(line + end - 3, 3);
}

void jscc_flatten_notation(char *text)
{
    blank_typesetting(text);
    blank_comments(text);
    if (strstr(text, "\\begin{") || (strchr(text, '&') && strstr(text, "\\\\"))) {
        flatten_latex(text);
        return;
    }
    nesting state = {0};
    while (*text) {
        const size_t length = strcspn(text, "\n");
        flatten_line(&state, text, length);
        text += length;
        if (*text)
            *text++ = state.in_row || state.goes_on ? '\n' : *JSCC_LAST_ROW_END;
    }
}
