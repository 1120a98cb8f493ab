/* The forms in which people keep bits and LLRs. */
#include "formats.h"

#include "base/npy.h"

#include <ctype.h>
#include <string.h>

static const char *const names[] = {"auto", "npy",     "text",    "csv",  "bytes", "packed",
                                    "pbm",  "float32", "float64", "int8", "int16"};

static bool serves(value_format format, value_kind kind)
{
    return format < FORMAT_BYTES || (format < FORMAT_FLOAT32) == (kind == BITS);
}

static value_format usual_format(value_kind kind)
{
    return kind == BITS ? FORMAT_BYTES : FORMAT_FLOAT32;
}

const char *format_name(value_format format)
{
    return names[format];
}

bool option_format(const arguments *given, const char *name, value_kind kind, value_format *format,
                   jscc_error *error)
{
    const char *text = option_or(given, name, "auto");
    for (*format = 0; *format < JSCC_COUNT(names); ++*format)
        if (strcmp(text, names[*format]) == 0 && serves(*format, kind))
            return true;
    return jscc_reject(error, "--%s must be %s, not \"%.40s\"", name,
                       kind == BITS ? BIT_FORMATS : LLR_FORMATS, text);
}

value_format format_of_name(const char *path, value_kind kind)
{
    static const struct {
        const char *ending;
        value_format format;
    } endings[] = {
        {".npy", FORMAT_NPY}, {".txt", FORMAT_TEXT}, {".csv", FORMAT_CSV}, {".pbm", FORMAT_PBM}};
    const char *ending = path ? strrchr(path, '.') : NULL;
    for (size_t i = 0; ending && i < JSCC_COUNT(endings); i++)
        if (strcasecmp(ending, endings[i].ending) == 0 && serves(endings[i].format, kind))
            return endings[i].format;
    return usual_format(kind);
}

/* Text is printable, or else begins with a byte-order mark. UTF-16 has zeros between its letters.
 */
static bool looks_like_text(const unsigned char *bytes, size_t size)
{
    const bool has_mark = size >= 2 && (bytes[0] << 8 | bytes[1]) >= 0xFEFF && bytes[0] != bytes[1];
    const bool is_wide = has_mark || (size >= 8 && !(bytes[1] | bytes[3]) && isgraph(bytes[0]));
    size_t digits = 0;
    size_t others = 0;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] < ' ' && !isspace(bytes[i]) && bytes[i] != 0x1A && (bytes[i] || !is_wide))
            return false;
        digits += isalnum(bytes[i]) != 0;
        others += bytes[i] > '~';
    }
    return digits > 0 && 2 * others <= digits + 6;
}

value_format format_of_content(const char *bytes, size_t size, value_kind kind)
{
    if (jscc_is_npy(bytes, size))
        return FORMAT_NPY;
    if (kind == BITS && size > 2 && bytes[0] == 'P' && (bytes[1] == '1' || bytes[1] == '4') &&
        (isspace((unsigned char)bytes[2]) || bytes[2] == '#'))
        return FORMAT_PBM;
    /* Spreadsheets and .npz files are ZIP archives, which the reader of text explains. */
    if ((size >= 4 && memcmp(bytes, "PK\3\4", 4) == 0) ||
        looks_like_text((const unsigned char *)bytes, size))
        return FORMAT_TEXT;
    return usual_format(kind);
}

size_t raw_item_bytes(value_format format)
{
    switch (format) {
    case FORMAT_BYTES:
    case FORMAT_PACKED:
    case FORMAT_INT8:
        return 1;
    case FORMAT_INT16:
        return sizeof(int16_t);
    case FORMAT_FLOAT32:
        return sizeof(float);
    case FORMAT_FLOAT64:
        return sizeof(double);
    default:
        return 0;
    }
}

static float convert_llr(value_format format, const char *item)
{
    union {
        double real;
        int16_t integer;
    } value;
    memcpy(&value, item, raw_item_bytes(format));
    return format == FORMAT_FLOAT64 ? (float)value.real
           : format == FORMAT_INT16 ? (float)value.integer
                                    : (float)(int8_t)*item;
}

size_t convert_raw(value_format format, const char *bytes, size_t items, void *values)
{
    const size_t size = raw_item_bytes(format);
    if (format == FORMAT_PACKED) {
        for (size_t i = 0; i < 8 * items; i++)
            ((uint8_t *)values)[i] = (uint8_t)bytes[i / 8] >> (7 - i % 8) & 1;
        return 8 * items;
    }
    if (format == FORMAT_BYTES || format == FORMAT_FLOAT32)
        memcpy(values, bytes, items * size);
    else
        for (size_t i = 0; i < items; i++)
            ((float *)values)[i] = convert_llr(format, bytes + i * size);
    return items;
}
