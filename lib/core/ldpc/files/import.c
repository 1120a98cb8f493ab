/* Other people's parity-check matrices: scanning their files, and telling the formats apart. */
#include "ldpc/files/import.h"

#include "base/error.h"
#include "base/numbers.h"
#include "base/text.h"
#include "ldpc/imported.h"

#include <stdlib.h>
#include <string.h>

#define SEPARATORS " \t,;\""

size_t jscc_scan_line(jscc_scanner *scanner)
{
    size_t count = 0;
    while (count == 0 && (scanner->words = jscc_text_next_line(&scanner->rest))) {
        scanner->line++;
        scanner->words[strcspn(scanner->words, "#%")] = '\0';
        for (const char *word = scanner->words; *(word += strspn(word, SEPARATORS)); count++)
            word += strcspn(word, SEPARATORS);
    }
    return count;
}

char *jscc_scan_word(jscc_scanner *scanner)
{
    char *word;
    do
        word = strsep(&scanner->words, SEPARATORS);
    while (word && !*word);
    return word;
}

bool jscc_scan_count(jscc_scanner *scanner, const char *what, size_t least, size_t most,
                     size_t *value, jscc_error *error)
{
    const char *word = jscc_scan_word(scanner);
    if (!word && jscc_scan_line(scanner))
        word = jscc_scan_word(scanner);
    if (!word)
        return jscc_reject(error, "the file ends where %s should be", what);
    uint64_t number;
    if (!jscc_parse_count(what, word, &number, error))
        return false;
    *value = (size_t)number;
    return (number >= least && number <= most) ||
           jscc_reject(error, "%s is %.30s, and must be from %zu to %zu", what, word, least, most);
}

jscc_code *jscc_ldpc_import(const char *name, char *text, jscc_error *error)
{
    jscc_scanner scanner = {.rest = text};
    const size_t sizes = jscc_scan_line(&scanner);
    if (sizes != 2 && sizes != 3) {
        jscc_reject(error,
                    "not a code: a code file is a JSON object, an alist file starts with two "
                    "numbers, and a QC file with three; a protograph needs a length, as in "
                    "FILE:3200");
        return NULL;
    }
    jscc_matrix matrix = {0};
    char *roles = NULL;
    jscc_code *code = NULL;
    if ((sizes == 2 ? jscc_read_alist : jscc_read_qc)(&scanner, &matrix, &roles, error)) {
        code = jscc_ldpc_adopt(name, &matrix, roles, error);
    } else {
        jscc_blame_line(scanner.line, error);
        jscc_error_prefix(error, sizes == 2 ? "as an alist file" : "as a QC file");
    }
    jscc_matrix_free(&matrix);
    free(roles);
    return code;
}
