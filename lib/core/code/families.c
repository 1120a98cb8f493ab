/* The table of code families, and their joint catalogue. */
#include "code/families.h"

#include "base/error.h"
#include "base/names.h"
#include "ldpc/catalogue.h"
#include "ldpc/files/load.h"
#include "ldpc/open.h"
#include "polar/open.h"

#include <string.h>

static const jscc_factory factories[] = {
    {"ldpc", jscc_ldpc_catalogue_get, jscc_ldpc_open, jscc_ldpc_load},
    {"polar", jscc_polar_catalogue_get, jscc_polar_open, jscc_polar_load},
};

jscc_factories jscc_all_factories(void)
{
    return (jscc_factories){factories, JSCC_COUNT(factories)};
}

const jscc_factory *jscc_factory_of_entry(const char *name)
{
    jscc_catalogue_entry entry;
    for (size_t i = 0; i < JSCC_COUNT(factories); i++)
        for (size_t own = 0; factories[i].catalogue(own, &entry); own++)
            if (strcmp(entry.name, name) == 0)
                return &factories[i];
    return NULL;
}

bool jscc_catalogue_get(size_t index, jscc_catalogue_entry *entry)
{
    for (size_t i = 0; i < JSCC_COUNT(factories); i++)
        for (size_t own = 0; factories[i].catalogue(own, entry); own++)
            if (index-- == 0)
                return true;
    return false;
}

bool jscc_is_catalogue_name(const char *name)
{
    char entry[64];
    snprintf(entry, sizeof entry, "%.*s", (int)strcspn(name, ":"), name);
    const char *rest = name + strlen(entry);
    return jscc_factory_of_entry(entry) && (!*rest || !strchr(rest, '/'));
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
    const size_t typo = 2; /* the largest edit distance that counts as a typing error */
    if (least > typo && strpbrk(name, "/.")) {
        jscc_reject(error, "no such file");
        jscc_error_prefix(error, name);
    } else {
        jscc_reject(error, "unknown %s \"%.80s\"; did you mean \"%s\"?", kind, name, nearest);
    }
}
