/* The one place where text files are read. */
#ifndef JSCC_BASE_TEXT_H
#define JSCC_BASE_TEXT_H

#include <jansson.h>
#include <jscc/error.h>
#include <stdbool.h>
#include <stddef.h>

/* Reads a file as UTF-8 without a byte-order mark, and with "\n" for every line ending. It converts
 * UTF-16 and UTF-32, and takes what is none of those for Windows-1252. The caller frees it. The
 * error does not name the path. */
char *jscc_text_read(const char *path, jscc_error *error);

/* These do the same in two steps, for a file that may be binary. A NUL follows the bytes. Decoding
 * replaces them, and the caller frees them even after a failure. */
char *jscc_bytes_read(const char *path, size_t *size, jscc_error *error);
bool jscc_text_decode(char **bytes, size_t size, jscc_error *error);

/* Ends the line at `*rest`, returns it, and moves on to the next. Returns NULL after the last. */
char *jscc_text_next_line(char **rest);

/* Returns whether the text begins with a spreadsheet's mark of a lost value, such as #REF!. */
bool jscc_is_spreadsheet_error(const char *text);

/* Ends the line at the first of these comment marks, unless that begins a spreadsheet's error. */
void jscc_text_cut_comment(char *line, const char *marks);

/* Puts "line N" before the error's message, and returns false. */
bool jscc_blame_line(size_t line, jscc_error *error);

/* Writes the file's name without folder or extension, in ASCII so that it is always valid in JSON.
 */
void jscc_name_after(const char *path, char *name, size_t size);

/* Returns whether the text opens as a JSON object does, and not as a matrix in braces. */
bool jscc_text_is_json(const char *text);

/* Parses a JSON object. The error names the line. */
json_t *jscc_text_parse_json(const char *text, jscc_error *error);

#endif
