/* Doppler files. docs/formats.md has the format. */
#include <jscc/doppler.h>

#include "base/error.h"
#include "base/numbers.h"
#include "base/text.h"
#include "base/times.h"

#include <ctype.h>
#include <gsl/gsl_interp.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SEPARATORS " \t,;|\""

/* A value beyond this many Hz is a frequency, and no shift. */
#define LARGEST_SHIFT 5e6

struct jscc_doppler_table {
    size_t count;
    double *times;
    double *shifts;
    gsl_interp *spline;
};

static bool read_time(char **text, double *time, jscc_error *error)
{
    size_t length = jscc_scan_date(*text, time);
    if (length > 0) {
        *text += length;
        return true;
    }
    length = strcspn(*text, SEPARATORS);
    char *word = *text;
    *text += length + (word[length] != 0);
    word[length] = 0;
    if (!jscc_parse_real("the time", word, time, NULL))
        return jscc_reject(
            error, "\"%.40s\" is neither seconds nor a time such as 2025-06-01T12:00:00Z", word);
    *time /= *time > JSCC_LATEST_SECONDS ? 1000 : 1;
    return true;
}

static bool read_line(jscc_doppler_table *self, char *line, jscc_error *error)
{
    double *time = &self->times[self->count];
    double *shift = &self->shifts[self->count];
    if (!read_time(&line, time, error))
        return false;
    line += strspn(line, SEPARATORS);
    char *rest = line + strcspn(line, SEPARATORS);
    const char *unit = rest + strspn(rest, SEPARATORS);
    unit += strncasecmp(unit, "Hz", 2) == 0 ? 2 : 0;
    if (unit[strspn(unit, SEPARATORS)])
        return jscc_reject(error, "it has more than a time and a shift in Hz; a decimal comma must "
                                  "be a point");
    *rest = 0;
    if (!jscc_parse_real("the shift", line, shift, error))
        return false;
    if (fabs(*shift) > LARGEST_SHIFT)
        return jscc_reject(error, "%g Hz is a frequency; give the shift from the carrier", *shift);
    if (self->count > 0 && !(*time > time[-1]))
        return jscc_reject(error, "its time is out of order: it is not after the line before");
    if (self->count > 0 && (*time < JSCC_RELATIVE_TIMES) != (time[-1] < JSCC_RELATIVE_TIMES))
        return jscc_reject(error,
                           "it has a date, and the line before seconds from the first sample");
    self->count++;
    return true;
}

static bool read_text(jscc_doppler_table *self, char *text, jscc_error *error)
{
    size_t lines = 1;
    for (const char *letter = text; *letter; letter++)
        lines += *letter == '\n';
    self->times = jscc_allocate(lines, sizeof(double), error);
    self->shifts = self->times ? jscc_allocate(lines, sizeof(double), error) : NULL;
    if (!self->shifts)
        return false;
    bool may_be_heading = true;
    char *line;
    for (size_t number = 1; (line = jscc_text_next_line(&text)); number++) {
        jscc_text_cut_comment(line, "#");
        line += strspn(line, SEPARATORS);
        const bool is_heading = may_be_heading && isalpha((unsigned char)*line);
        if (is_heading && (strcasestr(line, "kHz") || strcasestr(line, "MHz")))
            return jscc_reject(error, "line %zu: the shifts must be in Hz", number);
        may_be_heading &= !*line;
        if (*line && !is_heading && !read_line(self, line, error))
            return jscc_blame_line(number, error);
    }
    return self->count >= 2 ||
           jscc_reject(error, "it needs at least two lines of a time and a shift in Hz");
}

jscc_doppler_table *jscc_doppler_table_load(const char *path, jscc_error *error)
{
    char *text = jscc_text_read(path, error);
    jscc_doppler_table *self = text ? jscc_allocate(1, sizeof *self, error) : NULL;
    if (self && read_text(self, text, error)) {
        self->spline =
            gsl_interp_alloc(self->count > 2 ? gsl_interp_cspline : gsl_interp_linear, self->count);
        gsl_interp_init(self->spline, self->times, self->shifts, self->count);
    } else {
        jscc_error_prefix(error, path);
        jscc_doppler_table_destroy(self);
        self = NULL;
    }
    free(text);
    return self;
}

void jscc_doppler_table_destroy(jscc_doppler_table *table)
{
    if (!table)
        return;
    gsl_interp_free(table->spline);
    free(table->times);
    free(table->shifts);
    free(table);
}

jscc_doppler_extent jscc_doppler_table_extent(const jscc_doppler_table *table)
{
    jscc_doppler_extent extent = {table->times[0], table->times[table->count - 1], 0};
    for (size_t i = 0; i < table->count; i++)
        extent.largest_shift = fmax(extent.largest_shift, fabs(table->shifts[i]));
    return extent;
}

double jscc_doppler_table_shift(const jscc_doppler_table *table, double time)
{
    const double within = fmin(fmax(time, table->times[0]), table->times[table->count - 1]);
    return gsl_interp_eval(table->spline, table->times, table->shifts, within, NULL);
}
