/* The one place where text files are read. */
#include "base/text.h"

#include "base/error.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The largest file is ten times the largest code file that lifting writes. */
enum {
    LARGEST_FILE_MIB = 64,

    /* No code has more, and parsing them takes a second. Only a checkpoint may. */
    MOST_JSON_VALUES = 4500000
};

static bool read_all(FILE *file, char **bytes, size_t *size, jscc_error *error)
{
    for (size_t capacity = 1 << 16;; capacity *= 2) {
        char *grown = realloc(*bytes, capacity + 1);
        if (!grown)
            return jscc_fail(error, "out of memory");
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, file);
        grown[*size] = '\0';
        if (ferror(file))
            return jscc_reject(error, "cannot read it: %s", strerror(errno));
        if (*size < capacity)
            return true;
        if (capacity >> 20 >= LARGEST_FILE_MIB)
            return jscc_reject(error, "it is larger than the limit of %d MiB", LARGEST_FILE_MIB);
    }
}

/* Returns the name of the UTF-16 or UTF-32 encoding that the first character shows, be it a
 * byte-order mark or ASCII; or else NULL. */
static const char *wide_encoding(const unsigned char *bytes, size_t size)
{
    if (size < 2)
        return NULL;
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

static bool convert_to_utf8(const char *encoding, char **bytes, size_t *size, jscc_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return jscc_fail(error, "this system cannot convert %s", encoding);
    size_t room = 3 * *size;
    char *text = jscc_allocate(room + 1, 1, error);
    char *in = *bytes;
    char *out = text;
    const bool converted = text && iconv(converter, &in, size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (!text)
        return false;
    free(*bytes);
    *bytes = text;
    *size = (size_t)(out - text);
    return converted || jscc_reject(error, "it is not a text file");
}

static bool is_utf8(const char *bytes, size_t size)
{
    json_t *valid = json_stringn(bytes, size);
    json_decref(valid);
    return valid != NULL;
}

/* Turns every line ending into a newline. It also drops byte-order marks, which files that were
 * joined have in their middle. */
static void unify_line_endings(char *text)
{
    char *to = text;
    for (const char *from = text; *from; from++) {
        if (strncmp(from, "\xEF\xBB\xBF", 3) == 0)
            from += 2;
        else if (*from == '\r' && from[from[1] == '\r' ? 2 : 1] != '\n')
            *to++ = '\n';
        else if (*from != '\r' && (*from != '\x1A' || from[1]))
            *to++ = *from;
    }
    *to = '\0';
}

bool jscc_text_decode(char **bytes, size_t size, jscc_error *error)
{
    if (strncmp(*bytes, "PK\3\4", 4) == 0)
        return jscc_reject(
            error, "it is a ZIP archive, as .xlsx, .ods and .npz files are; save it "
                   "as CSV, with numpy.save, or if it is a sparse matrix with scipy.io.mmwrite");
    const char *encoding = wide_encoding((unsigned char *)*bytes, size);
    if (!encoding && !is_utf8(*bytes, size))
        encoding = "WINDOWS-1252";
    if (encoding && !convert_to_utf8(encoding, bytes, &size, error))
        return false;
    if (strlen(*bytes) != size)
        return jscc_reject(error, "it is not a text file");
    unify_line_endings(*bytes);
    return (*bytes)[strspn(*bytes, " \t\n")] || jscc_reject(error, "the file is empty");
}

char *jscc_bytes_read(const char *path, size_t *size, jscc_error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        jscc_reject(error, "cannot open it: %s", strerror(errno));
        return NULL;
    }
    char *bytes = NULL;
    *size = 0;
    const bool ok = read_all(file, &bytes, size, error);
    fclose(file);
    if (ok)
        return bytes;
    free(bytes);
    return NULL;
}

char *jscc_text_read(const char *path, jscc_error *error)
{
    size_t size;
    char *text = jscc_bytes_read(path, &size, error);
    if (text && jscc_text_decode(&text, size, error))
        return text;
    free(text);
    return NULL;
}

char *jscc_text_next_line(char **rest)
{
    return *rest && **rest ? strsep(rest, "\n") : NULL;
}

bool jscc_is_spreadsheet_error(const char *text)
{
    const size_t name = *text == '#' ? strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") : 0;
    return name > 0 && strspn(text + 1 + name, "!?/") > 0;
}

void jscc_text_cut_comment(char *line, const char *marks)
{
    char *mark = line + strcspn(line, marks);
    if (!jscc_is_spreadsheet_error(mark))
        *mark = '\0';
}

bool jscc_blame_line(size_t line, jscc_error *error)
{
    char place[32];
    snprintf(place, sizeof place, "line %zu", line);
    jscc_error_prefix(error, place);
    return false;
}

void jscc_name_after(const char *path, char *name, size_t size)
{
    const char *slash = strrchr(path, '/');
    snprintf(name, size, "%s", slash ? slash + 1 : path);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    for (char *letter = name; *letter; letter++)
        if (!isascii(*letter))
            *letter = '_';
}

bool jscc_text_is_json(const char *text)
{
    const char *blank = " \t\n";
    text += strspn(text, blank);
    return *text == '{' && !strspn(text + 1 + strspn(text + 1, blank), "{\\0123456789");
}

json_t *jscc_text_parse_json(const char *text, jscc_error *error)
{
    size_t values = 0;
    for (const char *at = text; *at; at++)
        values += *at == ',';
    if (values > MOST_JSON_VALUES && !strstr(text, "checkpoint\"")) {
        jscc_reject(error, "it has more than the limit of %d values of JSON", MOST_JSON_VALUES);
        return NULL;
    }
    json_error_t cause;
    json_t *json = json_loads(text, JSON_REJECT_DUPLICATES, &cause);
    if (!json)
        jscc_reject(error, "line %d: damaged or invalid JSON: %s", cause.line, cause.text);
    return json;
}
