/* What the subcommands that analyse protographs share. */
#include "analysis.h"

#include <string.h>

jscc_protograph *open_protograph(const arguments *given, jscc_error *error)
{
    return jscc_protograph_open(given->operand, option_text(given, "columns"), error);
}

bool warn_unless_encodable(const jscc_protograph *protograph)
{
    jscc_error cause;
    if (jscc_protograph_check_encodable(protograph, &cause))
        return true;
    fprintf(stderr, "jscc: warning: no code has these figures, since %s\n", cause.message);
    return false;
}

jscc_analysis read_analysis(const arguments *given)
{
    jscc_analysis analysis = jscc_analysis_defaults();
    analysis.method = option_or(given, "method", analysis.method);
    analysis.channel = option_or(given, "channel", analysis.channel);
    return analysis;
}

bool read_target(const arguments *given, jscc_analysis *analysis, jscc_error *error)
{
    const char *text = option_text(given, "target");
    if (text && strcmp(text, "all") == 0)
        analysis->target = JSCC_TARGET_ALL;
    else if (text &&
             (!option_real(given, "target", &analysis->target, NULL) || !(analysis->target > 0)))
        return jscc_reject(error, "--target must be a number above 0, or all; not \"%.80s\"", text);
    return true;
}

bool read_snr_unit(const arguments *given, const jscc_protograph *protograph, snr_unit *unit,
                   jscc_error *error)
{
    unit->name = option_or(given, "snr-per", "source");
    return jscc_protograph_snr_per_source_bit(protograph, 0, unit->name, &unit->offset_db, error);
}

json_t *analysis_json(const jscc_analysis *analysis, snr_unit unit)
{
    return json_pack("{ss ss ss}", "method", analysis->method, "channel", analysis->channel,
                     "snr_per", unit.name);
}

void print_analysis(const char *name, const jscc_protograph *protograph,
                    const jscc_analysis *analysis, snr_unit unit)
{
    printf("%s, rate %g, %s, method %s; ", name, jscc_protograph_rate(protograph),
           analysis->channel, analysis->method);
    print_snr_unit(unit.name);
    puts("\n");
}
