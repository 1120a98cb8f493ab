/* The project's own codes. Each name has refined tables at up to three lengths, in codes/. At any
 * other length, or with options, the nearest table's protograph is lifted anew. */
#ifndef JSCC_LDPC_SHIPPED_H
#define JSCC_LDPC_SHIPPED_H

#include "ldpc/protograph.h"

/* Returns the number of names. */
size_t jscc_shipped_count(void);

/* Returns the catalogue entry of the name at `index`, which must be below that number. */
jscc_catalogue_entry jscc_shipped_entry(size_t index);

bool jscc_is_shipped(const char *name);

/* Returns whether the name has a table with exactly k source bits. */
bool jscc_is_shipped_table(const char *name, size_t k);

/* Returns whether the name's table that is nearest to k has a revision, which replaces it. */
bool jscc_is_revised(const char *name, size_t k);

/* Open the table whose length is nearest to k, or its protograph. The name must be shipped. */
jscc_code *jscc_shipped_open(const char *name, size_t k, jscc_error *error);
jscc_protograph *jscc_shipped_protograph(const char *name, size_t k, jscc_error *error);

#endif
