/* The protographs of the papers, by name. */
#ifndef JSCC_LDPC_CATALOGUE_H
#define JSCC_LDPC_CATALOGUE_H

#include "ldpc/protograph.h"

/* Fills a zeroed `protograph`; false if there is none of that name. */
bool jscc_ldpc_catalogue_find(const char *name, jscc_protograph *protograph);

/* This is the `catalogue` of the family's jscc_factory. The project's own codes come first. */
bool jscc_ldpc_catalogue_get(size_t index, jscc_catalogue_entry *entry);

#endif
