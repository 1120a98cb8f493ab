/* What the subcommands that analyse protographs share. */
#ifndef JSCC_APP_ANALYSIS_H
#define JSCC_APP_ANALYSIS_H

#include "command.h"

// clang-format off
#define COLUMNS_OPTION \
    {"columns", 0, "ROLES", "a letter a column: s source, p punctured, t sent, b s and t", false}
#define CHANNEL_OPTIONS \
    {"channel", 0, "MODEL", "awgn (default), or rayleigh with known gains", false}, \
    {"snr-per", 0, "UNIT", "source (default), symbol or compressed", false}
#define METHOD_OPTION \
    {"method", 0, "METHOD", "pexit (default), exact (its true J function) or density", false}
#define TARGET_OPTION(usual) \
    {"target", 0, "X|all", "a source bit's equivocation at that limit; all: every column converges by then (default " usual ")", false}
// clang-format on

/* Opens the operand, with --columns. */
jscc_protograph *open_protograph(const arguments *given, jscc_error *error);

/* Analysis works on any graph, but the figures of one that cannot encode are not a code's. This
 * says so on standard error, and returns whether it can. */
bool warn_unless_encodable(const jscc_protograph *protograph);

/* Returns the default analysis, changed by --method and --channel. */
jscc_analysis read_analysis(const arguments *given);

/* Reads --target, which is a number or "all". */
bool read_target(const arguments *given, jscc_analysis *analysis, jscc_error *error);

/* What --snr-per names, and what takes an SNR from that unit to the SNR per source bit. */
typedef struct {
    const char *name;
    double offset_db;
} snr_unit;

bool read_snr_unit(const arguments *given, const jscc_protograph *protograph, snr_unit *unit,
                   jscc_error *error);

/* Returns a JSON object with the keys "method", "channel" and "snr_per". */
json_t *analysis_json(const jscc_analysis *analysis, snr_unit unit);

/* Prints those as a table's heading, after `name`, and then an empty line. */
void print_analysis(const char *name, const jscc_protograph *protograph,
                    const jscc_analysis *analysis, snr_unit unit);

#endif
