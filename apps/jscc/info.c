/* jscc info: describes a code. */
#include "command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LABEL_WIDTH = 17,
    COLUMN_WIDTH = 12,
    MOST_ROWS = 10
};

static void print_scalar(const json_t *value)
{
    if (json_is_string(value))
        fputs(json_string_value(value), stdout);
    else
        json_dumpf(value, stdout, JSON_ENCODE_ANY | JSON_REAL_PRECISION(6));
}

/* Prints a list of objects as a table, under their keys. */
static void print_table(const char *label, const json_t *rows)
{
    const char *key;
    json_t *value;
    printf("%-*s", LABEL_WIDTH, label);
    json_object_foreach (json_array_get(rows, 0), key, value)
        printf("%*s", COLUMN_WIDTH, key);
    for (size_t row = 0; row < json_array_size(rows); row++) {
        printf("\n%*s", LABEL_WIDTH, "");
        json_object_foreach (json_array_get(rows, row), key, value) {
            if (json_is_string(value))
                printf("%*s", COLUMN_WIDTH, json_string_value(value));
            else
                printf("%*g", COLUMN_WIDTH, json_number_value(value));
        }
    }
    putchar('\n');
}

/* A list of lists is a matrix, and takes a line a row. */
static void print_field(const char *key, const json_t *value)
{
    char label[64];
    snprintf(label, sizeof label, "%s", key);
    for (char *gap = strchr(label, '_'); gap; gap = strchr(gap, '_'))
        *gap = ' ';
    if (json_is_object(json_array_get(value, 0))) {
        print_table(label, value);
        return;
    }
    const size_t rows = json_is_array(json_array_get(value, 0)) ? json_array_size(value) : 0;
    for (size_t row = 0; row < rows || row == 0; row++) {
        printf("%-*s", LABEL_WIDTH, row == 0 ? label : "");
        print_scalar(rows ? json_array_get(value, row) : value);
        putchar('\n');
    }
}

/* A field that the enclosing object has already shown is left out. */
static void print_fields(json_t *object, const json_t *enclosing)
{
    const char *key;
    json_t *value;
    json_object_foreach (object, key, value) {
        if (json_is_object(value))
            print_fields(value, object);
        else if (strcmp(key, "format") != 0 && strcmp(key, "version") != 0 &&
                 !json_equal(value, json_object_get(enclosing, key)))
            print_field(key, value);
    }
}

static json_t *floor_json(const jscc_floor *floor, double p, double snr_db)
{
    json_t *sets = json_array();
    for (const jscc_weakness *one = floor->weaknesses; one < floor->weaknesses + floor->count;
         one++)
        json_array_append_new(sets, json_pack("{sI sI sI sI sf}", "source_bits",
                                              (json_int_t)one->source_bits, "sent_bits",
                                              (json_int_t)one->sent_bits, "open_checks",
                                              (json_int_t)one->open_checks, "count",
                                              (json_int_t)one->count, "fer", one->fer));
    return json_pack("{sf sf sf sf so}", "p", p, "snr_db", snr_db, "fer", floor->fer, "fer_high",
                     floor->fer_high, "sets", sets);
}

static void print_floor(const jscc_floor *floor, double p, double snr_db)
{
    printf("\nWeak sets at p = %g and %.2f dB per source bit: ", p, snr_db);
    if (floor->count == 0) {
        puts("the search found none");
        return;
    }
    printf("a floor from FER %.1e up, and usually below %.1e.\nThe sets below explain the first "
           "figure. The search misses some, so simulations count up to %g times as many errors,\n"
           "and up to 100 times for a code that was refined until this search found little.\n\n",
           floor->fer, floor->fer_high, JSCC_FLOOR_UNCERTAINTY);
    printf("%-13s %11s %9s %11s %7s %8s\n", "kind", "source bits", "sent bits", "open checks",
           "count", "FER");
    for (size_t i = 0; i < floor->count && i < MOST_ROWS; i++) {
        const jscc_weakness *one = &floor->weaknesses[i];
        printf("%-13s %11zu %9zu %11zu %7zu %8.1e\n",
               one->open_checks ? "trapping set" : "codeword", one->source_bits, one->sent_bits,
               one->open_checks, one->count, one->fer);
    }
}

static bool describe(const arguments *given, const jscc_code *code, jscc_error *error)
{
    const bool wants_floor = option_text(given, "floor");
    double p = jscc_code_design_p(code);
    double snr_db = 0;
    jscc_floor floor;
    if (!wants_floor && option_text(given, "probability"))
        return jscc_reject(error, "-p goes with --floor");
    if (!option_real(given, "probability", &p, error) ||
        !option_real(given, "floor", &snr_db, error) ||
        (wants_floor && !jscc_estimate_floor(code, p, snr_db, &floor, error)))
        return false;
    char *text = jscc_code_describe(code, error);
    if (!text)
        return false;
    json_t *description = json_loads(text, 0, NULL);
    free(text);
    if (given->json && wants_floor)
        json_object_set_new(description, "floor", floor_json(&floor, p, snr_db));
    if (given->json || !description)
        return print_json(given, description, error);
    print_fields(description, NULL);
    if (wants_floor)
        print_floor(&floor, p, snr_db);
    json_decref(description);
    return true;
}

static bool run(const arguments *given, jscc_error *error)
{
    jscc_code *code = jscc_code_open(given->operand, error);
    const bool ok = code && describe(given, code, error);
    jscc_code_destroy(code);
    return ok;
}

const command info_command = {
    .name = "info",
    .operand = "CODE",
    .summary = "Describe a code",
    .options =
        {
            {"floor", 0, "DB", "search for weak sets, and estimate the floor at this SNR", false},
            {"probability", 'p', "P", "for --floor (default: the code's design p)", false},
        },
    .run = run,
};
