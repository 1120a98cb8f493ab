/* Keeps a subcommand's outputs from overwriting its inputs, or each other. */
#include "command.h"

#include <limits.h>
#include <string.h>
#include <sys/stat.h>

static bool is_same_file(const char *one, const char *other)
{
    struct stat first;
    struct stat second;
    return one && other && stat(one, &first) == 0 && stat(other, &second) == 0 &&
           S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool try_output(const char *option, const char *path, jscc_error *error)
{
    if (path && jscc_output_is_stdout(path))
        return jscc_reject(error, "%s needs a file, since the result uses standard output", option);
    /* Opening a pipe would wait for its reader, and then leave that with nothing. */
    struct stat status;
    if (!path || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)))
        return true;
    jscc_output *trial = jscc_output_open(path, error);
    const bool ok = trial != NULL;
    jscc_output_discard(trial);
    return ok;
}

bool check_outputs(const arguments *given, jscc_error *error)
{
    const char *output = option_text(given, "output");
    const char *soft = option_text(given, "soft");
    if (given->json && has_option(given, "output") && !given->command->output_is_extra &&
        jscc_output_is_stdout(output))
        return jscc_reject(error, "--json needs -o FILE, since both would use standard output");
    if (soft && (jscc_output_is_stdout(soft) || is_same_file(soft, output) ||
                 (output && strcmp(soft, output) == 0)))
        return jscc_reject(error, "--soft needs a file of its own");
    const char *csv = option_text(given, "csv");
    const char *checkpoint = option_text(given, "checkpoint");
    const char *other = csv ? csv : output;
    if (other && checkpoint && (strcmp(other, checkpoint) == 0 || is_same_file(other, checkpoint)))
        return jscc_reject(error, "--checkpoint needs a file of its own");
    char before_length[PATH_MAX] = ""; /* the FILE of FILE:K */
    const char *length = given->operand ? strrchr(given->operand, ':') : NULL;
    if (length)
        snprintf(before_length, sizeof before_length, "%.*s", (int)(length - given->operand),
                 given->operand);
    const char *inputs[] = {given->operand, before_length, option_text(given, "input"),
                            option_text(given, "priors")};
    for (size_t i = 0; i < JSCC_COUNT(inputs); i++)
        if (is_same_file(inputs[i], output) || is_same_file(inputs[i], soft) ||
            is_same_file(inputs[i], csv))
            return jscc_reject(error, "%.300s is an input, and would be overwritten", inputs[i]);
    return true;
}
