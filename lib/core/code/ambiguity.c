/* Warns of names that open something other than the user may expect. */
#include "base/error.h"
#include "code/families.h"
#include "code/rate_adaptive.h"

#include <jscc/protograph.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* A pipe cannot be read twice. */
static bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

static bool check_roles(const char *path, const char *roles, jscc_error *warning)
{
    jscc_protograph *protograph = is_file(path) ? jscc_protograph_open(path, NULL, NULL) : NULL;
    const bool agree = !protograph || strcmp(jscc_protograph_roles(protograph), roles) == 0;
    if (!agree)
        jscc_reject(warning, "%.200s states the columns %.100s, but %.100s was given, and is used",
                    path, jscc_protograph_roles(protograph), roles);
    jscc_protograph_destroy(protograph);
    return agree;
}

bool jscc_name_is_clear(const char *name, const char *roles, jscc_error *warning)
{
    if (jscc_is_auto_name(name) || jscc_is_catalogue_name(name))
        return !is_file(name) ||
               jscc_reject(warning,
                           "%.100s is taken from the catalogue; ./%.100s is the file of that name",
                           name, name);
    const char *length = strrchr(name, ':');
    const char *option = length ? strstr(length, ",columns=") : NULL;
    if (!option)
        return !roles || check_roles(name, roles, warning);
    char path[PATH_MAX];
    char letters[PATH_MAX];
    option += strlen(",columns=");
    snprintf(path, sizeof path, "%.*s", (int)(length - name), name);
    snprintf(letters, sizeof letters, "%.*s", (int)strcspn(option, ","), option);
    return check_roles(path, letters, warning);
}
