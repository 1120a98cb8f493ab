/* Parses the formats that must be read as a whole. */
#include "parsing.h"

#include "base/npy.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Round brackets are not among these, since a spreadsheet may put them around a negative number. */
#define BLANKS " \t\"'[]{}"
#define SEPARATORS BLANKS ";"
#define MINUS_SIGN "\u2212"

static bool reserve(value_list *list, size_t more, jscc_error *error)
{
    char *values = jscc_reserve(list->values, &list->capacity, list->count + more,
                                value_bytes(list->kind), error);
    if (values)
        list->values = values;
    return values != NULL;
}

static bool append(value_list *list, double value, jscc_error *error)
{
    if (list->kind == BITS && value != 0 && value != 1)
        return jscc_reject(error, "value %zu is %g, but bits are 0 or 1", list->count, value);
    if (!reserve(list, 1, error))
        return false;
    if (list->kind == BITS)
        list->values[list->count++] = (char)value;
    else
        ((float *)list->values)[list->count++] = (float)value;
    return true;
}

static bool parse_npy(const char *bytes, size_t size, value_list *list, jscc_error *error)
{
    jscc_npy array;
    if (!jscc_npy_parse(bytes, size, &array, error))
        return false;
    if (list->kind == LLRS && (array.kind == 'b' || array.kind == 'u'))
        return jscc_reject(error, "its array has no signs, so it holds no LLRs");
    for (size_t i = 0; i < array.count; i++)
        if (!append(list, jscc_npy_at(&array, i), error))
            return false;
    return true;
}

static bool parse_word(char *word, value_list *list, jscc_error *error)
{
    if (list->kind == BITS && !word[strspn(word, "01")]) {
        for (; *word; word++)
            if (!append(list, *word - '0', error))
                return false;
        return true;
    }
    if (list->kind == BITS && (strcasecmp(word, "true") == 0 || strcasecmp(word, "false") == 0))
        return append(list, tolower(*word) == 't', error);
    if (strncmp(word, MINUS_SIGN, strlen(MINUS_SIGN)) == 0)
        *(word += strlen(MINUS_SIGN) - 1) = '-';
    char *end;
    const double value = strtod(word, &end);
    if (*end)
        return jscc_reject(error, "\"%.40s\" is no %s; remove any headings", word,
                           list->kind == BITS ? "bit" : "number");
    return append(list, value, error);
}

/* A comma is a decimal mark if no number has a point, and something else parts the numbers. */
static bool has_decimal_commas(const char *text, value_kind kind)
{
    bool has_several = false; /* commas in one word */
    bool has_other_separator = false;
    bool in_word = false; /* after a comma */
    for (const char *letter = text; *letter; letter++) {
        if (*letter == '#')
            letter += strcspn(letter, "\n") - 1;
        if (*letter == '.' ||
            (*letter == ',' && !isdigit((unsigned char)letter[1]) && letter[1] != '"'))
            return false;
        has_several |= in_word && *letter == ',' && letter[-1] != '"';
        in_word = *letter == ',' ? letter[1] != '"' : in_word && !strchr(SEPARATORS "\n", *letter);
        has_other_separator |= *letter == ';' || *letter == '\t';
    }
    return !has_several && (kind == LLRS || has_other_separator);
}

/* An empty cell would move all later values. Only a margin at the left, which every line has alike,
 * may be empty. `margin` is SIZE_MAX before the first line. */
static bool check_cells(const char *line, size_t *margin, jscc_error *error)
{
    size_t separators = 0; /* since the last value */
    bool is_first = true;
    for (const char *letter = line; *letter; letter++) {
        separators += *letter == ';';
        if (strchr(SEPARATORS, *letter))
            continue;
        if (is_first && *margin == SIZE_MAX)
            *margin = separators;
        if (is_first ? separators != *margin : separators > 1)
            return jscc_reject(error, "it or a line before it has an empty cell");
        separators = 0;
        is_first = false;
    }
    return true;
}

static bool parse_text(char *text, value_list *list, jscc_error *error)
{
    if (strncasecmp(text, "sep=", 4) == 0) /* Excel's note of the separator */
        *text = '#';
    const bool decimal_commas = has_decimal_commas(text, list->kind);
    size_t margin = SIZE_MAX;
    char *line;
    for (size_t number = 1; (line = jscc_text_next_line(&text)); number++) {
        jscc_text_cut_comment(line, "#");
        for (char *comma = line; (comma = strchr(comma, ',')); comma++)
            *comma = decimal_commas && isdigit((unsigned char)comma[1]) ? '.' : ';';
        if (!check_cells(line, &margin, error))
            return jscc_blame_line(number, error);
        for (char *word; (word = strsep(&line, SEPARATORS));)
            if (*word && !parse_word(word, list, error))
                return jscc_blame_line(number, error);
    }
    return true;
}

/* Reads a size from a PBM header, and moves on. Returns 0 if there is none. */
static size_t read_size(char **rest)
{
    while (*(*rest += strspn(*rest, " \t\r\n")) == '#')
        *rest += strcspn(*rest, "\r\n");
    return isdigit((unsigned char)**rest) ? strtoul(*rest, rest, 10) : 0;
}

/* Black is 1. The bits that fill up each row of a binary picture are left out. */
static bool parse_pbm(char *bytes, size_t size, value_list *list, jscc_error *error)
{
    if (bytes[0] != 'P' || (bytes[1] != '1' && bytes[1] != '4'))
        return jscc_reject(error, "it does not begin as a PBM picture does, with P1 or P4");
    char *rest = bytes + 2;
    const size_t width = read_size(&rest);
    const size_t height = read_size(&rest);
    if (width == 0 || height == 0 || width > 8 * size || height > size || !*rest)
        return jscc_reject(error, "its PBM header is damaged, or the picture is cut short");
    if (bytes[1] == '1') {
        for (char *letter = rest; (letter = strchr(letter, '\r')); letter++)
            *letter = '\n';
        return parse_text(rest, list, error) &&
               (list->count == width * height ||
                jscc_reject(error, "it has %zu pixels, and not %zu by %zu", list->count, width,
                            height));
    }
    const size_t row_bytes = (width + 7) / 8;
    const size_t present = size - (size_t)(++rest - bytes);
    if (present != row_bytes * height)
        return jscc_reject(error,
                           "it has %zu bytes of pixels, but one picture of %zu by %zu has %zu",
                           present, width, height, row_bytes * height);
    if (!reserve(list, 8 * present, error))
        return false;
    for (size_t row = 0; row < height; row++, rest += row_bytes, list->count += width)
        convert_raw(FORMAT_PACKED, rest, row_bytes, list->values + list->count);
    return true;
}

bool parse_values(value_format format, char **bytes, size_t size, value_list *list,
                  jscc_error *error)
{
    if (format == FORMAT_NPY)
        return parse_npy(*bytes, size, list, error);
    if (format == FORMAT_PBM)
        return parse_pbm(*bytes, size, list, error);
    return jscc_text_decode(bytes, size, error) && parse_text(*bytes, list, error);
}
