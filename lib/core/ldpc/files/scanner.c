/* Splits the text of a matrix file into lines and words, and leaves out its comments. */
#include "ldpc/files/scanner.h"

#include "base/error.h"
#include "base/numbers.h"
#include "base/text.h"

#include <string.h>

size_t jscc_scan_line(jscc_scanner *scanner)
{
    size_t count = 0;
    while (count == 0 && (scanner->words = jscc_text_next_line(&scanner->rest))) {
        scanner->line++;
        jscc_text_cut_comment(scanner->words, "#%");
        for (const char *word = scanner->words; *(word += strspn(word, JSCC_SEPARATORS)); count++)
            word += strcspn(word, JSCC_SEPARATORS);
    }
    return count;
}

char *jscc_scan_word(jscc_scanner *scanner)
{
    char *word;
    do
        word = strsep(&scanner->words, JSCC_SEPARATORS);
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
