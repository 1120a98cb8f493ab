/* One line of a log in hex: an optional time, and then the packet. */
#include "link/transport/logs/hex.h"

#include "base/error.h"
#include "base/text.h"
#include "base/times.h"

#include <math.h>
#include <string.h>

#define BLANKS " \t\"'"
#define DELIMITERS "|,;"
#define HEX_DIGITS "0123456789abcdefABCDEF"

/* Takes a time and its delimiter, if the line begins with them. Digits alone could be a packet's
 * first bytes, so they need a point, or the 10 or 13 digits of today's seconds or milliseconds. */
static char *take_time(char *text, double *time)
{
    size_t length = jscc_scan_date(text, time);
    const bool is_date = length > 0;
    length = is_date ? length : jscc_scan_decimal(text, time);
    char *rest = text + length + strspn(text + length, BLANKS);
    const bool has_delimiter = *rest && strchr(DELIMITERS, *rest);
    const bool is_followed = has_delimiter || (rest > text + length && *rest);
    const bool is_unix =
        (length == 10 || length == 13) && (has_delimiter || strspn(rest, HEX_DIGITS) != length);
    if (!is_date && !(is_followed && (memchr(text, '.', length) || is_unix || *rest == '|'))) {
        *time = NAN;
        return text;
    }
    *time /= *time > JSCC_LATEST_SECONDS ? 1000 : 1;
    /* SatNOGS adds further columns behind the packet. */
    if (*rest == '|')
        rest[1 + strcspn(rest + 1, "|")] = 0;
    return rest + has_delimiter;
}

static unsigned value_of(char digit)
{
    return (unsigned)(digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10);
}

static bool reject_character(char character, jscc_error *error)
{
    return character > ' ' && character < 127
               ? jscc_reject(error, "\"%c\" is no hex digit", character)
               : jscc_reject(error, "the byte %02x is no hex digit", (unsigned char)character);
}

bool jscc_parse_hex_line(char *line, jscc_logged_packet *packet, jscc_error *error)
{
    jscc_text_cut_comment(line, "#");
    uint8_t *bytes = (uint8_t *)line;
    char *rest = take_time(line + strspn(line, BLANKS), &packet->time);
    size_t longest_group = 0;
    bool has_columns = false;
    packet->length = 0;
    for (;;) {
        const size_t gap = strspn(rest, BLANKS DELIMITERS ":-");
        if (!rest[gap])
            break;
        has_columns |= packet->length > 0 && strcspn(rest, DELIMITERS ":-") < gap;
        rest += gap + (rest[gap] == '0' && (rest[gap + 1] | 0x20) == 'x' ? 2 : 0);
        const size_t digits = strspn(rest, HEX_DIGITS);
        if (rest[digits] && !strchr(BLANKS DELIMITERS ":-", rest[digits]))
            return reject_character(rest[digits], error);
        if (digits % 2 == 1 || digits == 0)
            return jscc_reject(error, "a group of %zu hex digits is not whole bytes", digits);
        longest_group = digits > longest_group ? digits : longest_group;
        for (size_t i = 0; i < digits; i += 2, rest += 2)
            bytes[packet->length++] = (uint8_t)(value_of(rest[0]) << 4 | value_of(rest[1]));
    }
    packet->bytes = packet->length > 0 || !isnan(packet->time) ? bytes : NULL;
    return !(has_columns && longest_group > 2) ||
           jscc_reject(error, "it has more columns than a time and a packet");
}
