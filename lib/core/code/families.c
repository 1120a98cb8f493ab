/* The table of code families, and their joint catalogue. */
#include "code/families.h"

#include "base/error.h"
#include "ldpc/ldpc.h"
#include "polar/polar.h"

#include <string.h>

static const jscc_family *const families[] = {&jscc_ldpc_family, &jscc_polar_family};

const jscc_family *jscc_family_named(const char *family)
{
    for (size_t i = 0; i < JSCC_COUNT(families); i++)
        if (strcmp(families[i]->name, family) == 0)
            return families[i];
    return NULL;
}

const jscc_family *jscc_family_of_entry(const char *code_name)
{
    jscc_catalogue_entry entry;
    for (size_t i = 0; jscc_catalogue_get(i, &entry); i++)
        if (strcmp(entry.name, code_name) == 0)
            return jscc_family_named(entry.family);
    return NULL;
}

const jscc_family *jscc_family_of_designs(void)
{
    return &jscc_ldpc_family;
}

bool jscc_catalogue_get(size_t index, jscc_catalogue_entry *entry)
{
    for (size_t i = 0; i < JSCC_COUNT(families); i++)
        for (size_t own = 0; families[i]->catalogue(own, entry); own++)
            if (index-- == 0)
                return true;
    return false;
}
