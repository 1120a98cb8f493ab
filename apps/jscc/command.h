/* What a subcommand is, and what they share. A new one is a file, and a row in main.c. */
#ifndef JSCC_APP_COMMAND_H
#define JSCC_APP_COMMAND_H

#include "base/error.h"
#include "base/numbers.h"

#include <jansson.h>
#include <jscc/jscc.h>

enum {
    MAX_OPTIONS = 32,
    MAX_VALUES = 100,  /* of a list */
    MAX_POINTS = 10000 /* of a range */
};

typedef struct {
    const char *name;  /* long */
    char letter;       /* or 0 */
    const char *value; /* what it takes, for the help; NULL for a switch */
    const char *help;
    bool required;
} command_option;

typedef struct command command;

typedef struct {
    const command *command;
    const char *operand;
    const char *values[MAX_OPTIONS]; /* in the order of the command's options; NULL if absent */
    bool json;
    bool help;
} arguments;

struct command {
    const char *name;    /* with its group's before it, as in "search link" */
    const char *operand; /* what it takes, for the help; NULL if nothing */
    const char *summary;
    command_option options[MAX_OPTIONS];
    bool (*run)(const arguments *given, jscc_error *error);
    const char *format;   /* of its JSON, after "jscc-"; NULL takes the first word of its name */
    bool output_is_extra; /* without -o, that output is left out, and not printed */

    /* A group has these, up to a NULL, in place of options and `run`. */
    const command *const *members;
};

extern const command list_command, info_command, lift_command, export_command, encode_command,
    decode_command, simulate_command, threshold_command, exit_command, distance_command,
    search_command, refine_command, recommend_command, learn_command;

/* `words` starts with the command's name. Every command takes --json and --help. */
bool parse_arguments(const command *chosen, int count, char **words, arguments *given,
                     jscc_error *error);
void print_command_help(const command *chosen);

/* Returns whether the command has an option of this long name. */
bool has_option(const arguments *given, const char *name);

/* Returns the value of an option by its long name: NULL if it is absent, and "" for a switch. */
const char *option_text(const arguments *given, const char *name);

/* Does the same, with `fallback` in place of NULL. */
const char *option_or(const arguments *given, const char *name, const char *fallback);

/* Reads a whole number within limits. This and the next two change nothing if the option is
 * absent. */
bool option_count(const arguments *given, const char *name, uint64_t least, uint64_t most,
                  uint64_t *value, jscc_error *error);

bool option_real(const arguments *given, const char *name, double *value, jscc_error *error);

typedef struct {
    double values[MAX_VALUES];
    size_t count;
} number_list;

/* Reads numbers apart by commas, each of which must pass `check`. */
bool option_list(const arguments *given, const char *name, bool (*check)(double, jscc_error *),
                 number_list *list, jscc_error *error);

/* Reads a number or FROM:TO:STEP from an option that is required. */
bool option_range(const arguments *given, const char *name, jscc_range *range, jscc_error *error);

/* Rounded, so that three steps of 0.1 are 0.3. */
double range_at(const jscc_range *range, size_t index);

/* The options of every command that decodes, and reading them. `threads` defaults to every core. */
// clang-format off
#define THREADS_OPTION {"threads", 0, "N", "threads to use (default: one a core)", false}
#define CHECKPOINT_OPTION \
    {"checkpoint", 0, "FILE", "save the state as it goes; resume from it if it exists", false}
#define DECODER_OPTIONS \
    {"decoder", 0, "NAME", "auto (default); thorough, int8, layered, flooding; polar: bp, separate, list, genie", false}, \
    {"iterations", 0, "N", "the most iterations a frame (default 100; flooding 200; polar 1000 a try)", false}, \
    {"list-size", 0, "N", "the paths of the polar list decoder (default 32)", false}, \
    THREADS_OPTION
// clang-format on
bool read_decoder_options(const arguments *given, jscc_decoder_settings *settings, size_t *threads,
                          jscc_error *error);

/* Says so if an option of the code has changed the decoder, and the user has not named one. */
void note_default_decoder(const arguments *given, const jscc_decoder_settings *chosen);

/* Rejects outputs that would overwrite an input, or each other. */
bool check_outputs(const arguments *given, jscc_error *error);

/* Prints a command's result, with its format and version added, and frees it. */
bool print_json(const arguments *given, json_t *result, jscc_error *error);

/* Returns a JSON object with a code's name, k, n and fingerprint, to start a result from. */
json_t *code_json(const jscc_code *code);

/* Returns a JSON list in which each value that is not finite is null. It returns NULL for NULL. */
json_t *numbers_json(const double *values, size_t count);

/* Prints a space and a table's number, or "none" for NaN. */
void print_cell(double value, int width, int decimals);

/* Says in a heading what the SNR is counted by. */
void print_snr_unit(const char *unit);

/* Returns the Shannon limit in dB per source bit, or NaN if no SNR is enough. */
double shannon_limit_or_nan(const char *channel, double p, double rate);

/* From now on, Ctrl-C and SIGTERM only ask the command to wind up. A second one ends it at once. */
void catch_interrupts(void);
bool is_interrupted(void);

/* Finds out at the start whether a file can be written at the end. NULL passes. */
bool try_output(const char *option, const char *path, jscc_error *error);

/* Returns the seconds since some fixed moment. */
double now(void);

#endif
