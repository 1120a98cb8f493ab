/* The table of code families, and their joint catalogue. */
#ifndef JSCC_CODE_FAMILIES_H
#define JSCC_CODE_FAMILIES_H

#include "code/family.h"

/* NULL if there is none. */
const jscc_family *jscc_family_named(const char *family);
const jscc_family *jscc_family_of_entry(const char *code_name);

/* The family that builds codes from a user's own design file. */
const jscc_family *jscc_family_of_designs(void);

/* Returns whether a name is NAME or NAME:K of the catalogue, which no file can replace. */
bool jscc_is_catalogue_name(const char *name);

#endif
