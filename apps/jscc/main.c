/* The jscc command: picks a subcommand, and turns its outcome into an exit status. */
#include "command.h"

#include "base/names.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

enum {
    EXIT_FAILED = 1,
    EXIT_BAD_INPUT = 2
};

enum {
    MAX_MEMBERS = 32
};

static const command *const commands[] = {&learn_command,     &list_command,
                                          &recommend_command, &info_command,
                                          &lift_command,      &export_command,
                                          &encode_command,    &decode_command,
                                          &simulate_command,  &threshold_command,
                                          &exit_command,      &distance_command,
                                          &search_command,    NULL};

static const command root = {
    .name = "",
    .summary = "Joint source-channel codes. A CODE is NAME:K, such as jc04:3200, or a file with a "
               "code or\n"
               "a matrix. A PROTOGRAPH is a name, such as ar4ja, or a JSON or matrix file",
    .members = commands,
};

static const char *last_word(const char *name)
{
    const char *space = strrchr(name, ' ');
    return space ? space + 1 : name;
}

static void print_group_help(const command *group, FILE *stream)
{
    const char *gap = *group->name ? " " : "";
    fprintf(stream, "usage: jscc%s%s COMMAND [options]\n\n%s.\n\n", gap, group->name,
            group->summary);
    for (const command *const *member = group->members; *member; member++)
        fprintf(stream, "  %-11s %s\n", last_word((*member)->name), (*member)->summary);
    fprintf(stream, "\n\"jscc%s%s COMMAND --help\" lists a command's options.\n", gap, group->name);
}

/* `words` starts with the chosen command's name. */
static bool dispatch(const command *chosen, int count, char **words, jscc_error *error)
{
    if (chosen->run) {
        arguments given;
        if (!parse_arguments(chosen, count, words, &given, error))
            return false;
        if (given.help)
            print_command_help(chosen);
        jscc_error warning;
        if (!given.help && given.operand &&
            !jscc_name_is_clear(given.operand, option_text(&given, "columns"), &warning))
            fprintf(stderr, "jscc: %s\n", warning.message);
        return given.help || (check_outputs(&given, error) && chosen->run(&given, error));
    }
    if (count < 2) {
        print_group_help(chosen, stderr);
        return jscc_reject(error, "COMMAND is missing");
    }
    const char *word = words[1];
    if (strcmp(word, "--version") == 0) {
        printf("jscc %s\n", jscc_version());
        return true;
    }
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_group_help(chosen, stdout);
        return true;
    }
    const char *names[MAX_MEMBERS];
    size_t members = 0;
    for (; chosen->members[members]; members++)
        names[members] = last_word(chosen->members[members]->name);
    size_t index;
    return jscc_name_find("command", word, names, members, &index, error) &&
           dispatch(chosen->members[index], count - 1, words + 1, error);
}

/* The next file to be opened would take the place of a closed standard stream. Standard output is
 * opened for reading and standard input for writing, so that using them still fails. */
static void hold_standard_streams(void)
{
    for (int descriptor = 0; descriptor <= 2; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == 1 ? O_RDONLY : O_WRONLY);
}

int main(int count, char **words)
{
    hold_standard_streams();
    jscc_error error;
    bool ok = dispatch(&root, count, words, &error);
    if (ok && (fflush(stdout) != 0 || ferror(stdout)))
        ok = jscc_fail(&error, "standard output: cannot write it: %s", strerror(errno));
    if (ok)
        return 0;
    if (*error.message) /* an MPI job has printed it already */
        fprintf(stderr, "jscc: %s\n", error.message);
    return error.status == JSCC_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_FAILED;
}
