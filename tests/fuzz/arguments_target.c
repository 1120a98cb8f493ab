/* The words of a command: options, numbers, lists, ranges, and the names of codes. */
#include "target.h"

#include "base/numbers.h"

/* Long codes only take long, and a path could lead out of this target's folder. */
static bool is_worth_opening(const char *name)
{
    const char *length = strrchr(name, ':');
    const unsigned long long k = length ? strtoull(length + 1, NULL, 10) : 0;
    return !strchr(name, '/') && (k <= 300 || k > 1 << 20);
}

static void read_values(const arguments *given)
{
    jscc_error error;
    jscc_range range;
    number_list list;
    jscc_decoder_settings settings;
    size_t threads;
    if (option_range(given, "snr", &range, &error))
        REQUIRE(range.count >= 1 && range.count <= MAX_POINTS);
    if (option_list(given, "probability", jscc_check_p, &list, &error))
        REQUIRE(list.count >= 1 && list.count <= MAX_VALUES);
    if (!read_decoder_options(given, &settings, &threads, &error))
        require_a_cause(&error);
    if (!is_worth_opening(given->operand))
        return;
    jscc_code *code = jscc_code_open(given->operand, &error);
    if (code)
        carry_a_frame(code);
    else
        require_a_cause(&error);
    jscc_code_destroy(code);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    arguments given;
    jscc_error error;
    REQUIRE(text);
    if (!parse_words(&simulate_command, text, &given, &error))
        require_a_cause(&error);
    else if (!given.help)
        read_values(&given);
    free(text);
    return 0;
}
