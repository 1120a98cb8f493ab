/* Code names as users type them: "NAME:K,key=value,...". */
#include "code/spec.h"

#include "base/error.h"
#include "base/names.h"
#include "base/numbers.h"

#include <ctype.h>
#include <jscc/code.h>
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

void jscc_reject_unknown_name(const char *kind, const char *name, jscc_error *error)
{
    const char *nearest = "";
    size_t least = SIZE_MAX;
    jscc_catalogue_entry entry;
    for (size_t i = 0; jscc_catalogue_get(i, &entry); i++) {
        const size_t distance = jscc_name_distance(name, entry.name);
        if (distance < least) {
            least = distance;
            nearest = entry.name;
        }
    }
    const size_t slip = 2; /* edits that are still a slip of the finger */
    if (least > slip && strpbrk(name, "/.")) {
        jscc_reject(error, "no such file");
        jscc_error_prefix(error, name);
    } else {
        jscc_reject(error, "unknown %s \"%.80s\"; did you mean \"%s\"?", kind, name, nearest);
    }
}
