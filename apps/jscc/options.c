/* Matching a subcommand's arguments to its options, and printing its help. */
#include "command.h"

#include "base/names.h"

#include <getopt.h>
#include <string.h>

/* What getopt returns: a letter, or one of these. */
enum {
    OPERAND = 1,
    JSON = 256,
    FIRST_OPTION
};

static size_t count_options(const command *chosen)
{
    size_t count = 0;
    while (count < MAX_OPTIONS && chosen->options[count].name)
        count++;
    return count;
}

static int code_of(const command *chosen, size_t index)
{
    const char letter = chosen->options[index].letter;
    return letter ? letter : FIRST_OPTION + (int)index;
}

static void build_tables(const command *chosen, char *letters, struct option *names)
{
    /* Operands come back in place, and a missing value as ':'. */
    letters = stpcpy(letters, "-:h");
    for (size_t i = 0; i < count_options(chosen); i++) {
        const command_option *option = &chosen->options[i];
        *names++ = (struct option){option->name, option->value ? required_argument : no_argument,
                                   NULL, code_of(chosen, i)};
        if (option->letter)
            *letters++ = option->letter;
        if (option->letter && option->value)
            *letters++ = ':';
    }
    *names++ = (struct option){"json", no_argument, NULL, JSON};
    *names = (struct option){"help", no_argument, NULL, 'h'};
}

static bool reject_option(const command *chosen, const char *word, jscc_error *error)
{
    if (optopt > 0 && optopt < JSON && word[1] != '-')
        return jscc_reject(error, "unknown option -%c; see \"jscc %s --help\"", optopt,
                           chosen->name);
    char typed[64];
    word += strspn(word, "-");
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    if (optopt)
        return jscc_reject(error, "--%s takes no value", typed);
    const char *nearest = "json";
    for (size_t i = 0; i < count_options(chosen); i++)
        if (jscc_name_distance(typed, chosen->options[i].name) < jscc_name_distance(typed, nearest))
            nearest = chosen->options[i].name;
    return jscc_reject(error, "unknown option --%s; did you mean --%s?", typed, nearest);
}

static bool take_operand(arguments *given, const char *word, jscc_error *error)
{
    if (given->operand || !given->command->operand)
        return jscc_reject(error, "unexpected argument \"%.80s\"; see \"jscc %s --help\"", word,
                           given->command->name);
    given->operand = word;
    return true;
}

/* A script may override a setting by giving it again. A file that was dropped would be a loss. */
static bool allow_second_value(const command_option *option, const char *first, jscc_error *error)
{
    if (strcmp(option->value, "FILE") == 0)
        return jscc_reject(error, "--%s is given twice; give only one of %.40s and %.40s",
                           option->name, first, optarg);
    fprintf(stderr, "jscc: warning: --%s is given twice; %s takes the place of %s\n", option->name,
            optarg, first);
    return true;
}

static bool take(arguments *given, int code, const char *word, jscc_error *error)
{
    if (code == OPERAND)
        return take_operand(given, optarg, error);
    if (code == ':')
        return jscc_reject(error, "%.80s needs a value", word);
    if (code == '?')
        return reject_option(given->command, word, error);
    given->json |= code == JSON;
    given->help |= code == 'h';
    for (size_t i = 0; i < count_options(given->command); i++) {
        const char *name = given->command->options[i].name;
        if (code != code_of(given->command, i))
            continue;
        if (optarg && !*optarg)
            return jscc_reject(error, "--%s needs a value, and has an empty one", name);
        if (optarg && given->values[i] && strcmp(optarg, given->values[i]) != 0 &&
            !allow_second_value(&given->command->options[i], given->values[i], error))
            return false;
        given->values[i] = optarg ? optarg : "";
    }
    return true;
}

/* An option as it is best typed: "-p P" or "--snr DB". */
static void spell(const command_option *option, char *text, size_t size)
{
    if (option->letter)
        snprintf(text, size, "-%c %s", option->letter, option->value);
    else
        snprintf(text, size, "--%s %s", option->name, option->value);
}

static bool check_complete(const arguments *given, jscc_error *error)
{
    const command *chosen = given->command;
    char missing[64] = "";
    for (size_t i = count_options(chosen); i-- > 0;)
        if (chosen->options[i].required && !given->values[i])
            spell(&chosen->options[i], missing, sizeof missing);
    if (chosen->operand && !given->operand)
        snprintf(missing, sizeof missing, "%s", chosen->operand);
    if (*missing)
        return jscc_reject(error, "%s is missing; see \"jscc %s --help\"", missing, chosen->name);
    return true;
}

bool parse_arguments(const command *chosen, int count, char **words, arguments *given,
                     jscc_error *error)
{
    char letters[4 + 2 * MAX_OPTIONS] = "";
    struct option names[MAX_OPTIONS + 3] = {{0}};
    build_tables(chosen, letters, names);
    *given = (arguments){.command = chosen};
    for (int code; (code = getopt_long(count, words, letters, names, NULL)) != -1;)
        if (!take(given, code, words[optind - 1], error))
            return false;
    for (int i = optind; i < count; i++)
        if (!take_operand(given, words[i], error))
            return false;
    return given->help || check_complete(given, error);
}

static void print_option_help(const command_option *option)
{
    char letter[] = "   ";
    char spelling[64];
    if (option->letter)
        snprintf(letter, sizeof letter, "-%c,", option->letter);
    snprintf(spelling, sizeof spelling, "%s --%s %s", letter, option->name,
             option->value ? option->value : "");
    printf("  %-30s %s\n", spelling, option->help);
}

void print_command_help(const command *chosen)
{
    printf("usage: jscc %s", chosen->name);
    if (chosen->operand)
        printf(" %s", chosen->operand);
    for (size_t i = 0; i < count_options(chosen); i++) {
        char spelling[64];
        if (!chosen->options[i].required)
            continue;
        spell(&chosen->options[i], spelling, sizeof spelling);
        printf(" %s", spelling);
    }
    printf(" [options]\n\n%s.\n\n", chosen->summary);
    for (size_t i = 0; i < count_options(chosen); i++)
        print_option_help(&chosen->options[i]);
    print_option_help(&(command_option){.name = "json", .help = "print one JSON object"});
    print_option_help(&(command_option){.name = "help", .letter = 'h', .help = "print this"});
}
