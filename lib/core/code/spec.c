/* Code names as users type them: "NAME:K,key=value,...". */
#include "code/spec.h"

#include "base/error.h"
#include "base/names.h"
#include "base/numbers.h"

#include <ctype.h>
#include <string.h>

bool jscc_spec_parse_arguments(char *text, jscc_spec *spec, jscc_error *error)
{
    uint64_t k;
    if (!jscc_parse_count("the length k", strsep(&text, ","), &k, error))
        return false;
    spec->k = k < SIZE_MAX ? (size_t)k : SIZE_MAX;
    spec->option_count = 0;
    while (text) {
        char *value = strsep(&text, ",");
        const char *key = strsep(&value, "=");
        if (!value)
            return jscc_reject(error, "the option \"%.80s\" must have the form key=value%s", key,
                               isdigit((unsigned char)*key)
                                   ? "; write a decimal point, and no commas, in a number"
                                   : "");
        if (spec->option_count == JSCC_SPEC_MAX_OPTIONS)
            return jscc_reject(error, "a code takes at most %d options", JSCC_SPEC_MAX_OPTIONS);
        spec->options[spec->option_count++] = (jscc_spec_option){key, value};
    }
    return true;
}

bool jscc_spec_options(const jscc_spec *spec, const char *const *keys, size_t count,
                       const char **values, jscc_error *error)
{
    for (size_t i = 0; i < count; i++)
        values[i] = NULL;
    for (size_t i = 0; i < spec->option_count; i++) {
        size_t index;
        if (!jscc_name_find("code option", spec->options[i].key, keys, count, &index, error))
            return false;
        if (values[index])
            return jscc_reject(error, "the option \"%s\" is given twice", keys[index]);
        values[index] = spec->options[i].value;
    }
    return true;
}
