/* Reading times, whatever the locale and the local zone. */
#include "base/times.h"

#include <stdbool.h>
#include <string.h>
#include <time.h>

#define DIGITS "0123456789"

size_t jscc_scan_decimal(const char *text, double *value)
{
    size_t length = strspn(text, DIGITS);
    *value = 0;
    for (size_t i = 0; i < length; i++)
        *value = 10 * *value + (text[i] - '0');
    if (length == 0 || text[length] != '.')
        return length;
    const char *fraction = text + length + 1;
    double part = 0;
    for (size_t i = strspn(fraction, DIGITS); i-- > 0;)
        part = (part + (fraction[i] - '0')) / 10;
    *value += part;
    return length + 1 + strspn(fraction, DIGITS);
}

/* Takes one of the `before` characters unless there are none, and then so many digits. */
static bool take_field(const char **text, const char *before, size_t digits, int *value)
{
    const char *start = *text + (*before != 0);
    if ((*before && !(**text && strchr(before, **text))) || strspn(start, DIGITS) < digits)
        return false;
    *value = 0;
    for (size_t i = 0; i < digits; i++)
        *value = 10 * *value + (start[i] - '0');
    *text = start + digits;
    return true;
}

/* Takes a zone if there is one, and returns how many seconds it is ahead of UTC. */
static int take_zone(const char **text)
{
    const int sign = **text == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    if (**text == 'Z' || strncmp(*text, " UTC", 4) == 0)
        *text += **text == 'Z' ? 1 : 4;
    else if (take_field(text, "+-", 2, &hours) && !take_field(text, ":", 2, &minutes))
        take_field(text, "", 2, &minutes);
    return sign * 60 * (60 * hours + minutes);
}

size_t jscc_scan_date(const char *text, double *seconds)
{
    const char *rest = text;
    struct tm date = {0};
    double second = 0;
    if (!take_field(&rest, "", 4, &date.tm_year) || !take_field(&rest, "-/", 2, &date.tm_mon) ||
        !take_field(&rest, "-/", 2, &date.tm_mday) || !take_field(&rest, "T ", 2, &date.tm_hour) ||
        !take_field(&rest, ":", 2, &date.tm_min))
        return 0;
    if (*rest == ':')
        rest += 1 + jscc_scan_decimal(rest + 1, &second);
    date.tm_year -= 1900;
    date.tm_mon -= 1;
    const struct tm given = date;
    *seconds = (double)timegm(&date) + second - take_zone(&rest);
    /* timegm() carries a field that is out of its range over into the next. */
    const bool exists = date.tm_mon == given.tm_mon && date.tm_mday == given.tm_mday &&
                        date.tm_hour == given.tm_hour && second < 61;
    return exists ? (size_t)(rest - text) : 0;
}
