/* The project's own codes. Each name has a refined table at three lengths, in codes/. At any other
 * length, or with options, the nearest table's protograph is lifted anew. */
#ifndef JSCC_LDPC_SHIPPED_H
#define JSCC_LDPC_SHIPPED_H

#include "ldpc/protograph.h"

enum {
    JSCC_SHIPPED_NAMES = 7
};

extern const jscc_catalogue_entry jscc_shipped_entries[JSCC_SHIPPED_NAMES];

bool jscc_is_shipped(const char *name);
bool jscc_is_shipped_table(const char *name, size_t k);

/* The table whose length is nearest to k. */
jscc_code *jscc_shipped_open(const char *name, size_t k, jscc_error *error);

/* The longest table's. */
jscc_protograph *jscc_shipped_protograph(const char *name, jscc_error *error);

#endif
