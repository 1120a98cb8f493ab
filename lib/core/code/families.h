/* The table of code families, and their joint catalogue. */
#ifndef JSCC_CODE_FAMILIES_H
#define JSCC_CODE_FAMILIES_H

#include "code/factory.h"

/* Returns the factories of all families. */
jscc_factories jscc_all_factories(void);

/* Returns the factory whose catalogue has an entry called `name`, or NULL. */
const jscc_factory *jscc_factory_of_entry(const char *name);

/* Returns whether a name is NAME or NAME:K of the catalogue, which no file can replace. */
bool jscc_is_catalogue_name(const char *name);

/* Rejects a name that is neither in the catalogue nor a file, and suggests the nearest entry. */
void jscc_reject_unknown_name(const char *kind, const char *name, jscc_error *error);

#endif
