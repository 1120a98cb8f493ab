/* Reading the values of a subcommand's options. */
#include "command.h"

#include "base/numbers.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <omp.h>
#include <string.h>

static size_t find_option(const command *chosen, const char *name)
{
    for (size_t i = 0; i < MAX_OPTIONS && chosen->options[i].name; i++)
        if (strcmp(chosen->options[i].name, name) == 0)
            return i;
    return MAX_OPTIONS;
}

bool has_option(const arguments *given, const char *name)
{
    return find_option(given->command, name) < MAX_OPTIONS;
}

const char *option_text(const arguments *given, const char *name)
{
    const size_t index = find_option(given->command, name);
    return index < MAX_OPTIONS ? given->values[index] : NULL;
}

const char *option_or(const arguments *given, const char *name, const char *fallback)
{
    const char *text = option_text(given, name);
    return text ? text : fallback;
}

bool option_count(const arguments *given, const char *name, uint64_t least, uint64_t most,
                  uint64_t *value, jscc_error *error)
{
    const char *text = option_text(given, name);
    char what[64];
    snprintf(what, sizeof what, "--%s", name);
    if (!text)
        return true;
    if (!jscc_parse_count(what, text, value, error))
        return false;
    if (*value < least || *value > most)
        return jscc_reject(error, "%s %s is out of range: %" PRIu64 " to %" PRIu64, what, text,
                           least, most);
    return true;
}

/* How messages name an option that the command has. */
static void name_option(const arguments *given, const char *name, char *text, size_t size)
{
    const char letter = given->command->options[find_option(given->command, name)].letter;
    if (letter)
        snprintf(text, size, "-%c", letter);
    else
        snprintf(text, size, "--%s", name);
}

bool option_real(const arguments *given, const char *name, double *value, jscc_error *error)
{
    const char *text = option_text(given, name);
    if (!text)
        return true;
    char what[64];
    name_option(given, name, what, sizeof what);
    return jscc_parse_real(what, text, value, error);
}

/* No list has "0" before another number, nor a number such as "04" or "000". */
static bool has_comma_in_number(const char *text)
{
    for (const char *comma = text; (comma = strchr(comma, ',')); comma++) {
        const bool follows_zero =
            comma > text && comma[-1] == '0' && (comma == text + 1 || comma[-2] == ',');
        if (isdigit((unsigned char)comma[1]) &&
            ((follows_zero && comma[2] != '.') ||
             (comma[1] == '0' && isdigit((unsigned char)comma[2]))))
            return true;
    }
    return false;
}

bool option_list(const arguments *given, const char *name, bool (*check)(double, jscc_error *),
                 number_list *list, jscc_error *error)
{
    const char *text = option_text(given, name);
    if (!text)
        return true;
    char what[64];
    char copy[1024];
    name_option(given, name, what, sizeof what);
    if (snprintf(copy, sizeof copy, "%s", text) >= (int)sizeof copy)
        return jscc_reject(error, "%s is too long", what);
    if (has_comma_in_number(text))
        return jscc_reject(error,
                           "%s takes numbers apart by commas, so \"%.80s\" would be misread; write "
                           "a decimal point, and no comma within a number",
                           what, text);
    list->count = 0;
    for (char *rest = copy; rest; list->count++) {
        if (list->count == MAX_VALUES)
            return jscc_reject(error, "%s takes at most %d values", what, MAX_VALUES);
        double *value = &list->values[list->count];
        if (!jscc_parse_real(what, strsep(&rest, ","), value, error) || !check(*value, error))
            return false;
    }
    return true;
}

bool option_range(const arguments *given, const char *name, jscc_range *range, jscc_error *error)
{
    char what[64];
    snprintf(what, sizeof what, "--%s", name);
    return jscc_parse_range(what, option_text(given, name), MAX_POINTS, range, error);
}

double range_at(const jscc_range *range, size_t index)
{
    return round((range->first + (double)index * range->step) * 1e9) / 1e9 + 0.0;
}

bool read_decoder_options(const arguments *given, jscc_decoder_settings *settings, size_t *threads,
                          jscc_error *error)
{
    uint64_t iterations = 0;
    uint64_t list_size = 0;
    uint64_t count = (uint64_t)omp_get_max_threads();
    if (!option_count(given, "iterations", 1, JSCC_MAX_ITERATIONS, &iterations, error) ||
        !option_count(given, "list-size", 1, JSCC_MAX_LIST_SIZE, &list_size, error) ||
        !option_count(given, "threads", 1, JSCC_MAX_THREADS, &count, error))
        return false;
    *settings = jscc_decoder_defaults();
    settings->max_iterations = (int)iterations;
    settings->list_size = (int)list_size;
    settings->algorithm = option_or(given, "decoder", settings->algorithm);
    *threads = (size_t)count;
    return true;
}

void note_default_decoder(const arguments *given, const jscc_decoder_settings *chosen)
{
    if (!option_text(given, "decoder") && strcmp(chosen->algorithm, "list") == 0)
        fputs("jscc: mapping=off makes the list decoder the default; to compare with mapping=on, "
              "give --decoder bp\n",
              stderr);
}
